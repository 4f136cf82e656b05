"""What becomes of a solver that overruns, crashes or lies."""

import json
from functools import partial

import pytest
from sqlalchemy import select

from boundbook.catalog.runs.config import make_config
from boundbook.catalog.runs.execution.campaign import run_campaign
from boundbook.catalog.runs.planning.lookup import find_solver
from boundbook.catalog.runs.planning.plan import Batch
from boundbook.catalog.storage import schema
from tests.support.campaigns import AWKWARD, CYCLE, is_gone, run, statuses, stored
from tests.support.graphs import store

pytestmark = pytest.mark.slow


@pytest.fixture
def awkward(database):
    store(database, cycle=CYCLE)
    return lambda function, **options: run(database, f"{AWKWARD}:{function}", **options)


def log_of(database, row):
    with database.read() as connection:
        query = select(schema.outputs.c.log).where(schema.outputs.c.run_number == row.number)
        return connection.scalar(query)


def assert_kept_its_reports(row, status):
    assert (row.status, row.lower, row.upper, row.verified) == (status, 2, 6, True)


@pytest.mark.parametrize("function", ["hangs", "inside_highs"])
def test_a_solver_that_ignores_its_deadline_is_ended(awkward, function):
    (row,) = awkward(function, limits={"time_limit": 0.5})
    assert_kept_its_reports(row, "time_limit")


def test_the_memory_of_a_daemon_counts(awkward, tmp_path):
    (row,) = awkward(
        "hangs", daemon=str(tmp_path / "pid"), ballast=300 * 2**20, limits={"memory_limit": "100M"}
    )
    assert_kept_its_reports(row, "memory_limit")
    assert row.peak_memory > 100 * 2**20


def test_nothing_outlives_its_run(awkward, tmp_path):
    (row,) = awkward("leaves_a_daemon", daemon=str(tmp_path / "pid"))
    assert row.status == "feasible"
    assert is_gone(int((tmp_path / "pid").read_text()))


def test_peak_memory_is_the_runs_own(awkward):
    large, small = awkward("allocates", seeds=[0, 1])
    assert json.loads(large.counters)["pid"] == json.loads(small.counters)["pid"]
    assert small.peak_memory < 20 * 2**20 < 190 * 2**20 < large.peak_memory < 230 * 2**20
    (over,) = awkward("allocates", limits={"memory_limit": "150M"})
    assert over.status == "memory_limit"


def test_threads_and_secrets(awkward, monkeypatch):
    monkeypatch.setenv("BOUNDBOOK_DB", "postgresql://me:secret@127.0.0.1/runs")
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "8")
    for threads in (None, 2):
        (row,) = awkward("counts_threads", limits={"threads": threads})
        assert json.loads(row.counters) == {"blas": str(threads or 1), "url": None}


def test_a_crash_costs_one_run_and_is_tried_again(awkward, database):
    first, _ = awkward("segfaults", seeds=[0, 1])
    assert_kept_its_reports(first, "error")
    assert "SIGSEGV" in first.message
    assert "in segfaults" in log_of(database, first)
    awkward("segfaults")
    assert statuses(database) == [(0, "error"), (1, "error"), (0, "error")]


def test_an_exception_is_an_error_with_its_log(any_database):
    store(any_database, cycle=CYCLE)
    (row,) = run(any_database, f"{AWKWARD}:raises")
    assert (row.status, row.message) == ("error", "KeyError: 'lost my way'")
    assert "about to fail" in log_of(any_database, row)


def test_a_killed_worker_is_lost(awkward):
    assert awkward("killed")[0].status == "lost"


def test_no_lie_leaves_a_bound(any_database):
    names = store(any_database, cycle=CYCLE)
    liar = partial(make_config, "clique", find_solver("clique", f"{AWKWARD}:lies"))
    topics = ("solution", "value", "bound", "feasibility", "graph", "type", "size")
    plan = list(Batch("clique", [liar({"about": topic}) for topic in topics]).requests(names))
    for row in stored(any_database, run_campaign(any_database, plan)):
        assert (row.status, row.lower, row.upper, row.verified) == ("invalid", None, None, False)
        assert row.message
