"""The command that compares solvers."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from boundbook.catalog.cli.common import (
    ExperimentOption,
    Format,
    FormatOption,
    GraphsOption,
    ProblemOption,
    SolversOption,
    WhereOption,
    database_of,
    print_rows,
    say,
)
from boundbook.catalog.common.errors import UsageError

commands = typer.Typer()


class TimeTo(StrEnum):
    PROOF = "proof"
    TARGET = "target"


@commands.command()
def compare(
    context: typer.Context,
    experiment: ExperimentOption = None,
    problem: ProblemOption = None,
    patterns: GraphsOption = None,
    where: WhereOption = None,
    solvers: SolversOption = None,
    baseline: Annotated[
        str | None,
        typer.Option(metavar="CONFIG", help="Wins and tests are against it. [default: the first]"),
    ] = None,
    by: Annotated[
        list[str] | None,
        typer.Option(
            metavar="GROUPING",
            help="A feature such as density_class, or EXPRESSION:WIDTH such as p/n:0.1;"
            " may be repeated.",
        ),
    ] = None,
    time_to: Annotated[
        TimeTo | None,
        typer.Option(help="What decides wins. [default: target with a heuristic, else proof]"),
    ] = None,
    shift: Annotated[
        float, typer.Option(metavar="SECONDS", help="The shift of geometric means.")
    ] = 1.0,
    per_instance: Annotated[
        bool, typer.Option("--per-instance", help="A row for each instance and config.")
    ] = False,
    plot: Annotated[
        str | None,
        typer.Option(
            metavar="KIND",
            help="profile, cactus, scatter, bounds-over-time or bounds-by-parameter.",
        ),
    ] = None,
    to: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Save the plot (.svg, .pdf, .png) or the table (.tex, .md, .csv, .parquet).",
        ),
    ] = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """Compare solvers on the instances that all of them ran."""
    from boundbook.catalog.warehouse import Warehouse
    from boundbook.catalog.warehouse import compare as comparing
    from boundbook.catalog.warehouse.output.export import save_rows
    from boundbook.catalog.warehouse.selection import Selection

    if plot is not None:
        from boundbook.catalog.warehouse import charts

        charts.check_kind(plot)
        if to is None:
            raise UsageError("--plot needs --to FILE, such as --to profile.pdf.")
        charts.format_of(to)
    warehouse = Warehouse(database_of(context))
    selection = Selection(problem, patterns or (), where, experiment, solvers or ())
    options: dict[str, Any] = {"baseline": baseline, "by": by, "shift": shift}
    options["measure"] = time_to and comparing.MEASURES[time_to]
    if plot is not None or per_instance:
        comparison = comparing.compare(warehouse, selection, **options)
        rows, notes = comparison.cells, comparison.notes
    else:
        rows, notes = comparing.compare_each_problem(warehouse, selection, **options)
    for note in notes:
        say(note)
    if to is None:
        print_rows(rows, output)
    elif plot is None:
        save_rows(rows, to)
    else:
        charts.save(charts.figure(plot, warehouse, comparison), to)
