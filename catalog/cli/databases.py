"""Commands on whole databases."""

from pathlib import Path
from typing import Annotated

import typer

from boundbook.catalog.cli.common import (
    ExperimentOption,
    GraphsOption,
    OwnProblemsOption,
    ProblemOption,
    SolversOption,
    WhereOption,
    database_of,
    existing_database,
    say,
    selection_of,
)
from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.text import counted

commands = typer.Typer()


@commands.command()
def merge(
    context: typer.Context,
    other: Annotated[
        str, typer.Argument(help="A database's path or URL, or a bundle. It is not changed.")
    ],
    problems: OwnProblemsOption = None,
) -> None:
    """Copy another database into this one, verifying each solution and certificate."""
    from boundbook.catalog.merge import merge as merge_into
    from boundbook.catalog.problems.named import find_problem

    for problem in problems or []:
        find_problem(problem)
    summary = merge_into(database_of(context, creating=True), other)
    for line in [*summary.rejected, *summary.notes, str(summary)]:
        say(line)
    if summary.rejected:
        raise typer.Exit(1)


@commands.command()
def upgrade(context: typer.Context) -> None:
    """Back up and upgrade an older database. Any command that opens one does the same."""
    from boundbook.catalog.storage.revisions import known_revisions

    database = database_of(context, creating=True)
    if database.read_only:
        raise BoundbookError(f"{database}: is read-only, and is read as it is.")
    say(f"{database}: is at revision {known_revisions()[-1]}, the latest.")


@commands.command()
def backup(
    context: typer.Context,
    to: Annotated[Path, typer.Option(metavar="FILE", help="A new SQLite file.")],
) -> None:
    """Copy the whole database into one file. That is safe during a campaign."""
    from boundbook.catalog.storage.backup import back_up

    back_up(existing_database(context), to)
    print(to)


@commands.command()
def bundle(
    context: typer.Context,
    to: Annotated[Path, typer.Option(metavar="FILE.zip", help="The bundle to write.")],
    problem: ProblemOption = None,
    patterns: GraphsOption = None,
    where: WhereOption = None,
    experiment: ExperimentOption = None,
    solvers: SolversOption = None,
) -> None:
    """Write graphs, solutions, runs, certificates and their checker, as for a referee."""
    from boundbook.catalog.bundle import write_bundle

    selection = selection_of(problem, patterns or (), where, experiment, solvers or ())
    count = write_bundle(existing_database(context), selection, to)
    print(f"{to}: {counted(count, 'run')}.")
