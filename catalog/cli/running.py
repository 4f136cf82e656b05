"""Commands that run solvers."""

import sys
from collections.abc import Sequence
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from boundbook.catalog.cli import shared_options as shared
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
from boundbook.catalog.common.errors import UsageError, unknown
from boundbook.catalog.common.status import FAILED, Status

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
    solver: shared.SolverOption = None,
    settings: SetOption = None,
    seed: shared.SeedOption = None,
    time_limit: shared.TimeLimitOption = None,
    memory_limit: shared.MemoryLimitOption = None,
    threads: shared.ThreadsOption = None,
    jobs: shared.JobsOption = None,
    experiment: shared.IntoExperimentOption = None,
    scheduler: shared.SchedulerOption = None,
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
    dry_run: shared.DryRunOption = False,
    rerun: shared.RerunOption = False,
    retry: shared.RetryOption = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """Run what has not been run, and print each requested run."""
    from boundbook.catalog.common.options import assignments
    from boundbook.catalog.runs.execution.campaign import done_runs, run_campaign
    from boundbook.catalog.runs.execution.choice import choose_executor
    from boundbook.catalog.runs.execution.dry_run import forecast, scratch_catalogue
    from boundbook.catalog.runs.planning.order import Order, order_of

    effort = {"time_limit": time_limit, "memory_limit": memory_limit, "threads": threads}
    seeds, retry = shared.seeds_in(seed), retry or []
    for typo in set(retry) - set(Status):
        raise UsageError(f"--retry: {unknown('status', typo, Status)}")
    order: Order
    tables = None
    if file is not None and _is_a_graph(file):
        raise UsageError(
            f"{file}: is not an experiment file. `boundbook solve {file} --problem P` solves one"
            f" graph; `boundbook import {file}` stores it, for `run --problem P --graphs NAME`."
        )
    if file is not None:
        from boundbook.catalog.runs.experiments.experiment import Experiment
        from boundbook.catalog.runs.experiments.tables import ExperimentTables

        if problem or graphs or where or param or solver or settings:
            raise UsageError(f"{file} chooses the problem, graphs, parameters and solvers itself.")
        order = Experiment(
            file, {**effort, "seeds": seeds or None}, quick, data, partial(_problem, context)
        )
        tables = ExperimentTables(file, order.file.tables, table) if table else None
    elif quick or data or table:
        raise UsageError("--quick, --data and --table go with an experiment file.")
    elif problem and (graphs or where):
        params = assignments("--param", param or [])
        sets = assignments("--set", settings or [], may_repeat=True)
        key = _problem(context, problem)
        order = order_of(key, graphs or [], where, solver or [], params, sets, seeds, **effort)
    else:
        raise UsageError("give --problem and --graphs, or an experiment file.")
    database = database_of(context, creating=order.adds_graphs and not dry_run)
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
            print_records([forecast(database, plan, jobs or order.jobs, rerun, retry)], output)
        return
    plan = order.plan(database)
    executor = partial(choose_executor, plan, jobs or order.jobs, scheduler, order.slurm)
    name = order.name if experiment is None else experiment
    with progress_display() as progress:
        run_ids = run_campaign(database, plan, executor, name, rerun, progress, retry)
    if tables:
        from boundbook.catalog.warehouse import run_rows

        ended = {request.key: run_id for request, run_id in zip(plan, run_ids, strict=True)}
        sys.stdout.write(tables.render(database, plan, ended, output.value))
        exit_if_failed(run_rows(database, run_ids))
    else:
        print_runs(database, run_ids, output)


def _is_a_graph(file: Path) -> bool:
    from boundbook.catalog.formats import FORMATS

    known = {suffix for format in FORMATS.values() for suffix in format.suffixes}
    return file.suffix != ".toml" and bool({*known, ".txt", ".gz", ".zip"} & {*file.suffixes})


def _problem(context: typer.Context, given: str, folder: Path = Path()) -> str:
    """The database is opened only for a name that may be stored in it."""
    from boundbook.catalog.problems.named import find_problem, names_code
    from boundbook.catalog.problems.stored import problem_to_run
    from boundbook.catalog.storage.opening import open_without_creating
    from boundbook.solvers.problems import PROBLEMS

    if given in PROBLEMS or names_code(given):
        return find_problem(given, folder)
    with open_without_creating(context.obj) as database:
        return problem_to_run(database, given, folder)


@commands.command()
def certify(
    context: typer.Context,
    problem: ProblemOption = None,
    graphs: GraphsOption = None,
    where: WhereOption = None,
    param: ParamOption = None,
    seed: shared.SeedOption = None,
    time_limit: shared.TimeLimitOption = None,
    memory_limit: shared.MemoryLimitOption = None,
    threads: shared.ThreadsOption = None,
    jobs: shared.JobsOption = None,
    experiment: shared.IntoExperimentOption = None,
    scheduler: shared.SchedulerOption = None,
    dry_run: shared.DryRunOption = False,
    rerun: shared.RerunOption = False,
    retry: shared.RetryOption = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """Write a certificate for each instance's bound, have it checked, and store it.

    It starts from the best stored solution. If time runs out, it keeps a weaker bound.
    """
    from boundbook.solvers.registry import CERTIFYING_SOLVER

    if not problem or not (graphs or where):
        raise UsageError("give --problem and --graphs.")
    run(context, solver=[CERTIFYING_SOLVER], **{**context.params, "output": output})


@commands.command("rerun")
def rerun_one(
    context: typer.Context,
    run_id: Annotated[str, typer.Argument(help="A run's id, or how it starts.")],
    solver: Annotated[
        str | None, typer.Option(metavar="S", help="The run's solver, if it is an outside one.")
    ] = None,
    problem: Annotated[
        str | None,
        typer.Option(metavar="FILE.py:NAME", help="The run's problem, if its file has moved."),
    ] = None,
    settings: SetOption = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """Repeat one run, and say what has changed since."""
    from boundbook.catalog.common.options import assignments
    from boundbook.catalog.runs.execution.campaign import run_campaign
    from boundbook.catalog.runs.planning.rerun import request_again

    database = database_of(context)
    given = assignments("--set", settings or [])
    request, changes = request_again(database, run_id, solver, given, problem)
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
