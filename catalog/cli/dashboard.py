"""`boundbook dashboard`."""

from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from boundbook.catalog.storage.database import Database

commands = typer.Typer()

LOOPBACK = "127.0.0.1"


@commands.command()
def dashboard(
    context: typer.Context,
    port: Annotated[
        int | None,
        typer.Option(
            min=1, max=65535, metavar="N", help="The port. [default: the first free one from 8501]"
        ),
    ] = None,
    host: Annotated[
        str,
        typer.Option(
            metavar="ADDRESS",
            help="The address to listen on. Whoever can reach it can read the whole database.",
        ),
    ] = LOOPBACK,
) -> None:
    """Browse graphs, runs, comparisons and bounds in a web browser."""
    from boundbook.catalog.storage.opening import open_without_creating

    # Not `database_of`, which marks vanished runs as lost: the dashboard changes no row.
    with open_without_creating(context.obj) as database:
        serve(database, port, host)


def serve(database: "Database", port: int | None = None, host: str = LOOPBACK) -> None:
    """Serve the pages from this process until it is ended."""
    from pkgutil import resolve_name

    # The dashboard is built on this package, which therefore knows it by name alone.
    resolve_name("boundbook.dashboard.server:serve")(database, port, host)
