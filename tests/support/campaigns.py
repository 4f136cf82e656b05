"""Running solvers through real workers, from a test."""

import time
from contextlib import suppress
from pathlib import Path

import psutil

from boundbook.catalog.results.stored_runs import find_run
from boundbook.catalog.runs.execution.campaign import run_campaign
from boundbook.catalog.runs.planning.order import order_of
from boundbook.solvers.graph import Graph

AWKWARD = str(Path(__file__).with_name("awkward_solvers.py"))
CYCLE = Graph.from_edges(6, [(v, (v + 1) % 6) for v in range(6)])


def run(database, solver, problem="clique", graphs="*", params=None, seeds=(), limits=None, **sets):
    """The stored rows of the requested runs."""
    order = order_of(problem, [graphs], None, [solver], params, sets, seeds, **(limits or {}))
    return stored(database, run_campaign(database, order.plan(database)))


def stored(database, run_ids):
    with database.read() as connection:
        return [find_run(connection, run_id) for run_id in run_ids]


def statuses(database):
    """Of all runs, as (seed, status), in the order of their start."""
    with database.read() as connection:
        query = "SELECT seed, status FROM runs ORDER BY number"
        return [tuple(row) for row in connection.exec_driver_sql(query)]


def wait_until(condition):
    give_up = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < give_up, "waited in vain"
        time.sleep(0.02)
    return result


def is_gone(process):
    """For a psutil process or a process id."""
    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(process) if isinstance(process, int) else process
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    return True
