"""Commands on whole databases."""

from typing import Annotated

import typer

from boundbook.catalog.cli.common import database_of, say

commands = typer.Typer()


@commands.command()
def merge(
    context: typer.Context,
    other: Annotated[str, typer.Argument(help="A database's path or URL. It is not changed.")],
) -> None:
    """Copy another database into this one, verifying each solution."""
    from boundbook.catalog.merge import merge as merge_into

    summary = merge_into(database_of(context), other)
    for line in [*summary.rejected, str(summary)]:
        say(line)
    if summary.rejected:
        raise typer.Exit(1)


@commands.command()
def upgrade(context: typer.Context) -> None:
    """Back up and upgrade an older database. Any command that opens one does the same."""
    from boundbook.catalog.storage.revisions import known_revisions

    say(f"{database_of(context)}: is at revision {known_revisions()[-1]}, the latest.")
