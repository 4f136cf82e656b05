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
    VersionsOption,
    WhereOption,
    database_of,
    print_rows,
    say,
    selection_of,
)
from boundbook.catalog.common.errors import BoundbookError, UsageError

commands = typer.Typer()


class TimeTo(StrEnum):
    PROOF = "proof"
    TARGET = "target"


class Layout(StrEnum):
    SUMMARY = "summary"
    INSTANCES = "instances"


@commands.command()
def compare(
    context: typer.Context,
    experiment: ExperimentOption = None,
    problem: ProblemOption = None,
    patterns: GraphsOption = None,
    where: WhereOption = None,
    solvers: SolversOption = None,
    versions: VersionsOption = None,
    all_versions: Annotated[
        bool, typer.Option("--all-versions", help="Also an experiment's older versions.")
    ] = False,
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
    layout: Annotated[
        Layout, typer.Option(help="`instances` is a paper's table, with a row for each instance.")
    ] = Layout.SUMMARY,
    columns: Annotated[
        list[str] | None,
        typer.Option(metavar="A,B", help="Of that table, such as n,best_known,best,hits,time."),
    ] = None,
    published: Annotated[
        list[str] | None,
        typer.Option(metavar="METHOD", help="Add this method of the claims to that table."),
    ] = None,
    fail_on_regression: Annotated[
        bool,
        typer.Option(
            "--fail-on-regression",
            help="Exit with 1 if a config is significantly worse than the baseline, or loses"
            " a proof.",
        ),
    ] = False,
    plot: Annotated[
        str | None,
        typer.Option(
            metavar="KIND",
            help="profile, cactus, scatter, bounds-over-time, bounds-by-parameter, seeds or"
            " quality-by-setting.",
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

    if plot is not None:
        from boundbook.catalog.warehouse import charts

        charts.check_kind(plot)
        if to is None:
            raise UsageError("--plot needs --to FILE, such as --to profile.pdf.")
        charts.format_of(to)
    if per_instance and layout != Layout.SUMMARY:
        raise UsageError("choose one of --per-instance and --layout instances.")
    warehouse = Warehouse(database_of(context))
    chosen = patterns or (), where, experiment, solvers or ()
    all_versions |= fail_on_regression  # where the baseline is often an older version
    selection = selection_of(problem, *chosen, versions=versions or (), all_versions=all_versions)
    options: dict[str, Any] = {"baseline": baseline, "by": by, "shift": shift}
    options["measure"] = time_to and comparing.MEASURES[time_to]
    if plot is not None and to is not None:
        with_seeds = plot in charts.NEEDS_SEEDS
        comparison = comparing.compare(warehouse, selection, with_seeds=with_seeds, **options)
        notes, regressions = comparison.notes, comparison.regressions
        charts.save(charts.figure(plot, warehouse, comparison), to)
    else:
        shape = "cells" if per_instance else layout.value, columns or (), published or ()
        rows, notes, regressions = comparing.comparison_table(
            warehouse, selection, *shape, **options
        )
    for note in notes:
        say(note)
    if plot is None and to is not None:
        save_rows(rows, to)
    elif plot is None:
        print_rows(rows, output)
    if fail_on_regression:
        if regressions is None:
            raise BoundbookError("--fail-on-regression needs a baseline and another config.")
        for regression in regressions:
            say(f"Regression: {regression}")
        raise typer.Exit(1 if regressions else 0)
