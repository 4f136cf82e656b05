"""The `boundbook` command, and the groups of commands in it."""

from typing import Annotated

import typer

from boundbook.catalog.cli import (
    catalogue,
    comparing,
    dashboard,
    databases,
    demo,
    listings,
    literature,
    running,
    solutions,
    solving,
)

app = typer.Typer(
    help="A catalogue of graph instances and a warehouse of verified solver results.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"boundbook {version('boundbook')}")
        raise typer.Exit


@app.callback()
def _options(
    context: typer.Context,
    db: Annotated[
        str | None,
        typer.Option(
            metavar="PATH_OR_URL", help="The database. [default: $BOUNDBOOK_DB, else boundbook.db]"
        ),
    ] = None,
    _version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    context.obj = db


for _group in (
    demo,
    solving,
    catalogue,
    running,
    solutions,
    listings,
    comparing,
    literature,
    databases,
    dashboard,
):
    app.add_typer(_group.commands)
