"""Commands that show what the database holds."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from boundbook.catalog.cli.common import (
    ExperimentOption,
    Format,
    FormatOption,
    GraphsOption,
    ProblemOption,
    SolversOption,
    VersionsOption,
    WhereOption,
    database_of,
    print_rows,
    selection_of,
)

commands = typer.Typer()


@commands.command()
def graphs(
    context: typer.Context,
    patterns: GraphsOption = None,
    where: WhereOption = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """List the graphs and their features."""
    from boundbook.catalog.warehouse import Warehouse
    from boundbook.catalog.warehouse.listings import list_graphs
    from boundbook.catalog.warehouse.selection import Selection

    selection = Selection(graphs=patterns or (), where=where)
    print_rows(list_graphs(Warehouse(database_of(context)), selection), output)


@commands.command()
def runs(
    context: typer.Context,
    problem: ProblemOption = None,
    patterns: GraphsOption = None,
    where: WhereOption = None,
    experiment: ExperimentOption = None,
    solvers: SolversOption = None,
    versions: VersionsOption = None,
    statuses: Annotated[
        list[str] | None,
        typer.Option("--status", metavar="STATUS", help="Only this status; may be repeated."),
    ] = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """List the runs, oldest first."""
    from boundbook.catalog.warehouse import Warehouse
    from boundbook.catalog.warehouse.listings import list_runs

    chosen = patterns or (), where, experiment, solvers or (), statuses or ()
    selection = selection_of(problem, *chosen, versions=versions or ())
    print_rows(list_runs(Warehouse(database_of(context)), selection), output)


@commands.command()
def bounds(
    context: typer.Context,
    problem: ProblemOption = None,
    patterns: GraphsOption = None,
    where: WhereOption = None,
    experiment: ExperimentOption = None,
    only_open: Annotated[
        bool, typer.Option("--open", help="Only instances whose optimum is unknown.")
    ] = False,
    published: Annotated[
        bool, typer.Option("--published", help="The literature alone, for graphs not here too.")
    ] = False,
    output: FormatOption = Format.TABLE,
) -> None:
    """List each instance's best bounds, beside the published ones."""
    from boundbook.catalog.warehouse import Warehouse
    from boundbook.catalog.warehouse.listings import list_bounds, list_published

    listing = list_published if published else list_bounds
    selection = selection_of(problem, patterns or (), where, experiment)
    print_rows(listing(Warehouse(database_of(context)), selection, only_open), output)


@commands.command()
def show(
    context: typer.Context,
    run_id: Annotated[str, typer.Argument(metavar="RUN_ID", help="A run's id, or its start.")],
    solution: Annotated[
        bool, typer.Option("--solution", help="Print the solution, in the graph's own labels.")
    ] = False,
    output: FormatOption = Format.TABLE,
) -> None:
    """Show one run's config, bounds and log, or its solution."""
    from boundbook.catalog.warehouse.detail import render_detail, run_detail, run_solution

    database = database_of(context)
    if solution:
        print_rows(run_solution(database, run_id).rows(), output)
    else:
        sys.stdout.write(render_detail(run_detail(database, run_id), output.value))


@commands.command()
def sql(
    context: typer.Context,
    query: Annotated[str, typer.Argument(metavar="QUERY", help="One SELECT in DuckDB's SQL.")],
    to: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Save the rows as .csv, .parquet, .json, .md or .tex."),
    ] = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """Query the views, such as graphs, runs and best_bounds. Nothing can be changed."""
    from boundbook.catalog.warehouse import Warehouse
    from boundbook.catalog.warehouse.output.export import save_rows

    rows = Warehouse(database_of(context)).query(query)
    if to is None:
        print_rows(rows, output)
    else:
        save_rows(rows, to)


@commands.command()
def dump(
    context: typer.Context,
    to: Annotated[Path, typer.Option(metavar="FILE", help="A .csv, .parquet or .duckdb file.")],
    view: Annotated[str | None, typer.Argument(metavar="[VIEW]", help="Such as runs.")] = None,
) -> None:
    """Save a view to a file, or all of them to a DuckDB file."""
    from boundbook.catalog.warehouse import Warehouse
    from boundbook.catalog.warehouse.output.export import save_views

    save_views(Warehouse(database_of(context)), view, to)
