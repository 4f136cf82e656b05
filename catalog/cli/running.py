"""Commands that run solvers."""

import sys
from collections.abc import Sequence
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from boundbook.catalog.cli.common import (
    Format,
    FormatOption,
    GraphsOption,
    ParamOption,
    ProblemOption,
    SetOption,
    WhereOption,
    database_of,
    print_records,
    print_rows,
    say,
)
from boundbook.catalog.cli.progress import progress_display
from boundbook.catalog.common.errors import UsageError
from boundbook.catalog.common.status import FAILED

if TYPE_CHECKING:
    import pyarrow

    from boundbook.catalog.storage.database import Database

commands = typer.Typer()


@commands.command()
def run(
    context: typer.Context,
    file: Annotated[
        Path | None, typer.Argument(metavar="[FILE.toml]", help="An experiment file.")
    ] = None,
    problem: ProblemOption = None,
    graphs: GraphsOption = None,
    where: WhereOption = None,
    param: ParamOption = None,
    solver: Annotated[
        list[str] | None,
        typer.Option(
            metavar="S",
            help="A name, FILE.py:FUNCTION or PROGRAM.toml; may be repeated. [default: auto]",
        ),
    ] = None,
    settings: SetOption = None,
    seed: Annotated[
        list[int] | None, typer.Option(metavar="N", help="May be repeated. [default: 0]")
    ] = None,
    time_limit: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="For each run. [default: 60]")
    ] = None,
    memory_limit: Annotated[
        str | None, typer.Option(metavar="SIZE", help="For each run, such as 4G.")
    ] = None,
    threads: Annotated[
        int | None, typer.Option(metavar="N", help="For each run. [default: 1]")
    ] = None,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Runs at a time. [default: 1]")
    ] = None,
    experiment: Annotated[
        str | None, typer.Option(metavar="NAME", help="Put the runs into this experiment.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="tcp://HOST:PORT", help="Run on this Dask cluster.")
    ] = None,
    data: Annotated[
        Path | None,
        typer.Option(exists=True, file_okay=False, help="Local copies of a file's sources."),
    ] = None,
    quick: Annotated[bool, typer.Option("--quick", help="Use a file's quick size.")] = False,
    table: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help="Print this table of a file, or all, not the runs; may be repeated.",
        ),
    ] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Only count the runs.")] = False,
    rerun: Annotated[bool, typer.Option("--rerun", help="Repeat runs that are done.")] = False,
    output: FormatOption = Format.TABLE,
) -> None:
    """Run what has not been run, and print each requested run."""
    from boundbook.catalog.common.options import assignments
    from boundbook.catalog.runs.execution.campaign import done_runs, run_campaign
    from boundbook.catalog.runs.execution.choice import choose_executor
    from boundbook.catalog.runs.execution.dry_run import forecast, scratch_catalogue
    from boundbook.catalog.runs.planning.order import Order, order_of

    effort = {"time_limit": time_limit, "memory_limit": memory_limit, "threads": threads}
    order: Order
    tables = None
    if file is not None:
        from boundbook.catalog.runs.experiments.experiment import Experiment
        from boundbook.catalog.runs.experiments.tables import ExperimentTables

        if problem or graphs or where or param or solver or settings:
            raise UsageError(f"{file} chooses the problem, graphs, parameters and solvers itself.")
        order = Experiment(file, {**effort, "seeds": seed or None}, quick, data)
        tables = ExperimentTables(file, order.file.tables, table) if table else None
    elif quick or data or table:
        raise UsageError("--quick, --data and --table go with an experiment file.")
    elif problem and (graphs or where):
        params, sets = assignments("--param", param or []), assignments("--set", settings or [])
        order = order_of(
            problem, graphs or [], where, solver or [], params, sets, seed or [], **effort
        )
    else:
        raise UsageError("give --problem and --graphs, or an experiment file.")
    database = database_of(context)
    if tables:
        tables.check(database)
    if dry_run:
        with scratch_catalogue(database) if order.adds_graphs else nullcontext(database) as scratch:
            plan = order.plan(scratch)
        if tables:
            done = {key: attempt.run_id for key, attempt in done_runs(database, plan).items()}
            say(f"The tables cover the {len(done)} of {len(plan)} runs that are done.")
            sys.stdout.write(tables.render(database, plan, done, output.value))
        else:
            print_records([forecast(database, plan, jobs or order.jobs, rerun)], output)
        return
    plan = order.plan(database)
    executor = partial(choose_executor, plan, jobs or order.jobs, scheduler, order.slurm)
    name = order.name if experiment is None else experiment
    with progress_display() as progress:
        run_ids = run_campaign(database, plan, executor, name, rerun, progress)
    if tables:
        from boundbook.catalog.warehouse import run_rows

        ended = {request.key: run_id for request, run_id in zip(plan, run_ids, strict=True)}
        sys.stdout.write(tables.render(database, plan, ended, output.value))
        exit_if_failed(run_rows(database, run_ids))
    else:
        print_runs(database, run_ids, output)


@commands.command("rerun")
def rerun_one(
    context: typer.Context,
    run_id: Annotated[str, typer.Argument(help="A run's id, or how it starts.")],
    solver: Annotated[
        str | None, typer.Option(metavar="S", help="The run's solver, if it is an outside one.")
    ] = None,
    settings: SetOption = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """Repeat one run, and say what has changed since."""
    from boundbook.catalog.common.options import assignments
    from boundbook.catalog.runs.execution.campaign import run_campaign
    from boundbook.catalog.runs.planning.rerun import request_again

    database = database_of(context)
    request, changes = request_again(database, run_id, solver, assignments("--set", settings or []))
    for line in [f"Changed: {change}" for change in changes] or ["Nothing has changed."]:
        say(line)
    print_runs(database, run_campaign(database, [request], rerun=True), output)


@commands.command()
def status(
    context: typer.Context,
    experiment: Annotated[str | None, typer.Option(metavar="NAME", help="Only this one.")] = None,
    last: Annotated[int, typer.Option(min=0, help="How many recent campaigns to show.")] = 10,
    output: FormatOption = Format.TABLE,
) -> None:
    """Show the progress of running and recent campaigns."""
    from boundbook.catalog.results.campaign_progress import campaign_rows

    rows = campaign_rows(database_of(context), experiment, last)
    if not rows:
        say("No campaign to show; `boundbook run` starts one.")
    print_records(rows, output)


@commands.command()
def solvers(
    problem: ProblemOption = None,
    settings: Annotated[bool, typer.Option("--settings", help="Explain each setting.")] = False,
    output: FormatOption = Format.TABLE,
) -> None:
    """List the solvers."""
    from boundbook.catalog.runs.planning.solver_list import setting_rows, solver_rows

    rows = list((setting_rows if settings else solver_rows)(problem))
    print_records(rows, output, None if settings else ["problem", "solver", "kind", "summary"])


def print_runs(database: "Database", run_ids: Sequence[str], output: Format) -> None:
    from boundbook.catalog.warehouse import run_rows

    rows = run_rows(database, run_ids)
    print_rows(rows, output)
    exit_if_failed(rows)


def exit_if_failed(rows: "pyarrow.Table") -> None:
    if failed := sum(status in FAILED for status in rows["status"].to_pylist()):
        say(f"{failed} of {len(rows)} runs failed; `boundbook show RUN_ID` says why.")
        raise typer.Exit(1)
