"""Commands for published bounds, and for contradictions."""

from enum import StrEnum
from functools import cache, partial
from pathlib import Path
from typing import Annotated

import typer

from boundbook.catalog.cli.common import (
    Format,
    FormatOption,
    GraphsOption,
    OwnProblemsOption,
    ParamOption,
    ProblemOption,
    database_of,
    existing_database,
    print_rows,
    say,
    selection_of,
)
from boundbook.catalog.cli.shared_options import IntoExperimentOption

commands = typer.Typer()
claims = typer.Typer(help="Bounds from the literature.", no_args_is_help=True)
commands.add_typer(claims, name="claims")
results = typer.Typer(help="Old and rival results, from tables.", no_args_is_help=True)
commands.add_typer(results, name="results")


class Decimal(StrEnum):
    POINT = "point"
    COMMA = "comma"


_MARKS = {None: None, Decimal.POINT: ".", Decimal.COMMA: ","}
DecimalOption = Annotated[
    Decimal | None, typer.Option(help="The decimal mark, where the file leaves it in doubt.")
]
InCollectionOption = Annotated[
    str | None, typer.Option(metavar="NAME", help="Look for the graphs in this collection alone.")
]


@claims.command("import")
def import_claims(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A CSV of published bounds.")],
    problem: ProblemOption = None,
    citation: Annotated[
        str | None, typer.Option(metavar="TEXT", help="For the rows that have none.")
    ] = None,
    decimal: DecimalOption = None,
    solver_columns: Annotated[
        list[str] | None,
        typer.Option(
            "--solver-column",
            metavar="TITLE",
            help="A column with the values that one method found; may be repeated.",
        ),
    ] = None,
    collection: InCollectionOption = None,
) -> None:
    """Read a CSV with the columns graph, lower, upper, and perhaps vertices and edges."""
    from boundbook.catalog.literature.graph_lookup import GraphLookup
    from boundbook.catalog.literature.reader import read_claims
    from boundbook.catalog.literature.store import add_claims
    from boundbook.catalog.problems.named import key_for_reading
    from boundbook.catalog.problems.stored import problem_to_describe
    from boundbook.catalog.storage.opening import open_without_creating

    with open_without_creating(context.obj) as before:
        read = read_claims(
            *(file, problem, citation, _MARKS[decimal]),
            solver_columns=solver_columns or (),
            catalogue=GraphLookup(before, collection),
            describe=cache(partial(problem_to_describe, before)),
        )
    add_claims(database_of(context, creating=True), read, key_for_reading(problem) or "")


@results.command("import")
def import_results(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A CSV with a row for each run.")],
    problem: Annotated[str, typer.Option(metavar="P", help="The problem that the runs solve.")],
    solver: Annotated[
        str | None, typer.Option(metavar="NAME", help="For the rows that name none.")
    ] = None,
    param: ParamOption = None,
    time_limit: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="For the rows that have none.")
    ] = None,
    experiment: IntoExperimentOption = None,
    collection: InCollectionOption = None,
    decimal: DecimalOption = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """Record unverified runs from rows of instance, solver, seed, value, bound, time, limit."""
    from boundbook.catalog.common.options import assignments
    from boundbook.catalog.literature.graph_lookup import GraphLookup
    from boundbook.catalog.literature.old_results import read_results, store_results
    from boundbook.catalog.problems.stored import problem_to_describe
    from boundbook.catalog.warehouse import run_rows

    database = database_of(context)
    solved = problem_to_describe(database, problem)
    given = {"solver": solver, "time_limit": time_limit, "decimal": _MARKS[decimal]}
    params = {"params": assignments("--param", param or [])}
    read = read_results(file, solved, GraphLookup(database, collection), given | params)
    rows = run_rows(database, store_results(database, solved, read, experiment))
    print_rows(rows, output)
    for result, other in zip(read, rows["refuted_by"].to_pylist(), strict=True):
        if other:
            say(f"Warning: {result.source}: is ruled out by run {other}, and is marked as refuted.")


@claims.command("list")
def list_claims(
    context: typer.Context,
    problem: ProblemOption = None,
    patterns: GraphsOption = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """List the claims, and whether each has found its graph."""
    from boundbook.catalog.warehouse import Warehouse, listings

    selection = selection_of(problem, patterns or ())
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
def audit_all(
    context: typer.Context, problems: OwnProblemsOption = None, output: FormatOption = Format.TABLE
) -> None:
    """Verify every solution and certificate again, and list each contradiction."""
    from boundbook.catalog.literature.audit import audit
    from boundbook.catalog.problems.named import find_problem

    for problem in problems or []:
        find_problem(problem)
    result = audit(existing_database(context))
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
