"""Commands for published bounds, and for contradictions."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from boundbook.catalog.cli.common import (
    Format,
    FormatOption,
    GraphsOption,
    ProblemOption,
    database_of,
    print_rows,
    say,
)

commands = typer.Typer()
claims = typer.Typer(help="Bounds from the literature.", no_args_is_help=True)
commands.add_typer(claims, name="claims")


class Decimal(StrEnum):
    POINT = "point"
    COMMA = "comma"


_MARKS = {None: None, Decimal.POINT: ".", Decimal.COMMA: ","}


@claims.command("import")
def import_claims(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A CSV of published bounds.")],
    problem: ProblemOption = None,
    citation: Annotated[
        str | None, typer.Option(metavar="TEXT", help="For the rows that have none.")
    ] = None,
    decimal: Annotated[
        Decimal | None, typer.Option(help="The decimal mark, where the file leaves it in doubt.")
    ] = None,
) -> None:
    """Read a CSV with the columns graph, vertices, edges, lower, upper."""
    from boundbook.catalog.literature.reader import read_claims
    from boundbook.catalog.literature.store import add_claims

    read = read_claims(file, problem, citation, _MARKS[decimal])
    add_claims(database_of(context), read)


@claims.command("list")
def list_claims(
    context: typer.Context,
    problem: ProblemOption = None,
    patterns: GraphsOption = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """List the claims, and whether each has found its graph."""
    from boundbook.catalog.warehouse import Warehouse, listings
    from boundbook.catalog.warehouse.selection import Selection

    selection = Selection(problem, patterns or ())
    print_rows(listings.list_claims(Warehouse(database_of(context)), selection), output)


@claims.command("remove")
def remove_claims(
    context: typer.Context,
    citation: Annotated[str, typer.Option(metavar="TEXT", help="As `claims list` shows it.")],
) -> None:
    """Remove the imported claims with one citation."""
    from boundbook.catalog.literature import store

    store.remove_claims(database_of(context), citation)


@commands.command("audit")
def audit_all(context: typer.Context, output: FormatOption = Format.TABLE) -> None:
    """Verify every solution again, and list each contradiction."""
    from boundbook.catalog.literature.audit import audit

    result = audit(database_of(context))
    if result.findings.num_rows or output != Format.TABLE:
        print_rows(result.findings, output)
    say(
        f"Runs verified again: {result.verified}. Contradictions among runs: {result.among_runs};"
        f" with the literature: {result.findings.num_rows - result.among_runs}."
    )
    for line in result.advice:
        say(line)
    if result.among_runs:
        raise typer.Exit(1)
