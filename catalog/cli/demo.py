"""The command `demo`."""

import shlex
from functools import partial
from typing import Annotated

import typer

from boundbook.catalog.cli.common import Format, FormatOption, database_of, print_rows, say
from boundbook.catalog.cli.progress import progress_display
from boundbook.catalog.cli.running import exit_if_failed

commands = typer.Typer()


@commands.command()
def demo(
    context: typer.Context,
    dashboard: Annotated[bool, typer.Option("--dashboard", help="Then open it.")] = False,
    output: FormatOption = Format.TABLE,
) -> None:
    """Store example graphs, solve them and compare the solvers.

    It needs no network. Without --db it uses boundbook-demo.db, never $BOUNDBOOK_DB.
    """
    from boundbook.catalog import demo as example
    from boundbook.catalog.runs.execution.campaign import run_campaign
    from boundbook.catalog.runs.execution.local import LocalExecutor
    from boundbook.catalog.runs.machine import usable_cores
    from boundbook.catalog.warehouse import Warehouse, run_rows
    from boundbook.catalog.warehouse.compare import compare_each_problem
    from boundbook.catalog.warehouse.selection import Selection

    named = bool(context.obj)
    context.obj = context.obj or example.DEFAULT_LOCATION
    database = database_of(context, creating=True)
    if not named:
        example.check_is_for_the_demo(database)
    plan = example.plan_demo(database)
    executor = partial(LocalExecutor, min(4, usable_cores()))
    with progress_display() as progress:
        run_ids = run_campaign(database, plan, executor, example.NAME, progress=progress)
    with Warehouse(database) as warehouse:
        rows, notes, _ = compare_each_problem(warehouse, Selection(experiment=example.NAME))
    for note in notes:
        say(note)
    print_rows(rows, output)
    exit_if_failed(run_rows(database, run_ids))
    shown = context.obj if database.is_sqlite else str(database)
    say(f"See the results in a browser: boundbook --db {shlex.quote(shown)} dashboard")
    if dashboard:
        from boundbook.catalog.cli.dashboard import serve

        serve(database)
