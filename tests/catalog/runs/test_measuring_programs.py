"""Other people's programs are measured fairly, whatever they do at their limit."""

import shutil
import subprocess
import time

import numpy as np
import pytest

from boundbook.catalog.runs.execution.campaign import run_campaign
from boundbook.catalog.runs.planning.order import order_of
from boundbook.catalog.warehouse import Warehouse
from boundbook.catalog.warehouse.compare import compare
from boundbook.catalog.warehouse.selection import Selection
from boundbook.solvers.graph import Graph
from tests.support.campaigns import AWKWARD, CYCLE, run, statuses
from tests.support.graphs import store
from tests.support.needs import need

pytestmark = pytest.mark.slow

OUTPUT = r"""
[output]
solution = '^clique: (.*)'
bound = '^bound (\S+)'
seconds = '^seconds (\S+)'
optimal = '^proved'
"""
PROOF = "echo clique: 1 2; echo proved"
ONE_SECOND = {"time_limit": 1}


@pytest.fixture
def program(database, tmp_path):
    store(database, cycle=CYCLE)

    def describe(*command, more=""):
        file = tmp_path / "mine.toml"
        file.write_text(f'name = "mine"\nproblem = "clique"\ncommand = {[*command]}{OUTPUT}{more}')
        return str(file)

    return describe


@pytest.fixture
def script(program, tmp_path):
    def describe(text, **options):
        (tmp_path / "mine.sh").write_text(text)
        return program("sh", "mine.sh", **options)

    return describe


@pytest.fixture
def compiled(tmp_path):
    def build(source, compiler="gcc", language="c"):
        command = [need(shutil.which(compiler), compiler), "-x", language, "-", "-o", "solver"]
        subprocess.run(command, input=source, text=True, check=True, cwd=tmp_path)
        return "./solver"

    return build


def cell(database):
    with Warehouse(database) as warehouse:
        return compare(warehouse, Selection()).cells.to_pylist()[0]


def test_a_tiny_program_has_a_tiny_peak(database, program):
    echo = program("/bin/echo", "clique: 1 2")
    rows = run(database, echo, seeds=range(15), limits={"memory_limit": "30M"})
    assert {row.status for row in rows} == {"feasible"}
    assert all(2**18 < row.peak_memory < 4 * 2**20 for row in rows)


def test_a_brief_peak_is_seen(database, program, compiled):
    source = """#include <stdlib.h>
    #include <stdio.h>
    #include <string.h>
    int main() { char *p = malloc(20 << 20); memset(p, 1, 20 << 20); puts("clique: 1"); free(p); }
    """
    solver = program(compiled(source))
    assert 19 * 2**20 < run(database, solver)[0].peak_memory < 24 * 2**20
    assert run(database, solver, limits={"memory_limit": "10M"})[0].status == "memory_limit"


def test_a_functions_children_are_not_charged_its_worker(database):
    store(database, cycle=CYCLE)
    (row,) = run(database, f"{AWKWARD}:starts_many_children", limits={"memory_limit": "25M"})
    assert row.status == "feasible"


@pytest.mark.parametrize(
    "text",
    [
        f"trap '' TERM; sleep 2; {PROOF}",
        f"trap '' TERM; sleep 2; echo seconds 0.5; {PROOF}",
        f"echo seconds 5000; {PROOF}",
    ],
)
def test_a_late_proof_keeps_its_bounds_but_proves_nothing_in_a_comparison(database, script, text):
    (row,) = run(database, script(text), limits=ONE_SECOND)
    assert (row.lower, row.upper) == (2, 2)
    found = cell(database)
    assert (found["solved"], found["late"], found["par2"], found["gap"]) == (False, True, 2, 1)


def test_a_function_that_proves_late_proves_nothing_in_a_comparison(database):
    def slow(graph, context):
        time.sleep(1)
        context.offer([0, 1])
        context.declare_optimal()

    store(database, cycle=CYCLE)
    assert run(database, slow, limits={"time_limit": 0.2})[0].status == "optimal"
    assert not cell(database)["solved"]


def test_a_function_is_not_charged_for_loading_numba(database):
    store(database, large=Graph.from_matrix(np.ones((1420, 1420), bool)))
    (row,) = run(database, lambda graph: graph.neighbours(0)[:1])
    assert row.peak_memory < 50 * 2**20


def test_the_whole_tree_is_signalled_and_accounted(database, script, tmp_path):
    solver = tmp_path / "solver.sh"
    solver.write_text(f"trap '{PROOF}; exit 0' TERM; while :; do :; done")
    (row,) = run(database, script(f"sh {solver}; echo done"), limits=ONE_SECOND)
    assert (row.status, row.lower) == ("optimal", 2)
    assert row.cpu_seconds > 0.05


def test_a_child_that_is_left_behind_holds_nothing_up(database, script):
    (row,) = run(database, script(f"sleep 1000 & {PROOF}"), limits={"time_limit": 100})
    assert row.status == "optimal"


def test_a_solver_that_its_script_puts_in_the_background_is_awaited(database, script):
    (row,) = run(database, script(f"(sleep 0.5; {PROOF}) &"))
    assert row.status == "optimal"
    assert row.seconds >= 0.5


@pytest.mark.parametrize(
    ("printed", "upper"),
    [("1.23457e+06", 1234575), ("2.0", 2), ("2.9", 2), ("2.9999999", 3), ("7", 7), ("inf", None)],
)
def test_a_bound_is_safe_for_its_digits(database, program, printed, upper):
    (row,) = run(database, program("printf", f"clique: 1 2\nbound {printed}\n"))
    assert row.upper == upper


def test_unflushed_output_gets_advice_that_works(database, program, compiled):
    solver = compiled('#include <stdio.h>\nint main() { puts("clique: 1 2"); for (;;); }')
    (row,) = run(database, program(solver), limits={"time_limit": 0.3})
    assert (row.lower, "fflush" in row.message) == (None, True)
    (row,) = run(database, program(solver, more="terminal = true"), limits={"time_limit": 0.5})
    assert (row.status, row.lower, row.message) == ("time_limit", 2, None)


def test_running_out_of_memory_is_named(database, program, compiled):
    solver = compiled("int main() { return *new char[1ul << 60]; }", "g++", "c++")
    (row,) = run(database, program(solver))
    assert row.status == "memory_limit"
    assert "std::bad_alloc" in row.message


def test_runs_of_one_status_can_be_repeated_alone(database, records):
    store(database, cycle=CYCLE)
    plan = order_of("clique", ["*"], solvers=["networkx"], seeds=[0, 1]).plan(database)
    run_campaign(database, plan)
    with database.write() as connection:
        connection.exec_driver_sql("UPDATE runs SET status = 'memory_limit' WHERE seed = 1")
    for _ in range(2):
        run_campaign(database, plan, retry=["memory_limit"])
    assert statuses(database) == [(0, "optimal"), (1, "memory_limit"), (1, "optimal")]


@pytest.mark.parametrize(("problem", "value"), [("vertex-cover", 4), ("independent-set", 2)])
def test_a_pace_2019_program(database, tmp_path, problem, value):
    store(database, cycle=CYCLE)
    file = tmp_path / "pace"
    file.write_text(
        '#!/bin/sh\ngrep -q "^p td 6 6" && printf "c hello\\ns vc 6 4\\n1\\n2\\n3\\n5\\n"'
    )
    file.chmod(0o755)
    (row,) = run(database, "pace2019", problem, program=str(file))
    assert (row.lower, row.upper) == (value, value)
