"""Other people's functions and programs."""

import shutil
import sys

import pytest

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.runs.config import make_config
from boundbook.catalog.runs.outside.description import SHIPPED, read_description
from boundbook.catalog.runs.planning.lookup import find_solver
from tests.support import brute_force
from tests.support.campaigns import CYCLE, run
from tests.support.graphs import random_graph, store
from tests.support.needs import need

pytestmark = pytest.mark.slow

DESCRIPTION = r"""
name = "mine"
problem = "clique"
command = ["{python}", "mine.py", "{graph}", "{note}"]
settings = { note = "" }
[output]
solution = '^clique (.*)'
bound = '^at most (\S+)'
optimal_on_exit = OPTIMAL
"""


def executable(path, source):
    path.write_text(f"#!{sys.executable}\n{source}")
    path.chmod(0o755)
    return str(path)


@pytest.fixture
def program(database, tmp_path):
    store(database, cycle=CYCLE)

    def describe(source, optimal="false"):
        (tmp_path / "mine.py").write_text(source)
        (tmp_path / "mine.toml").write_text(DESCRIPTION.replace("OPTIMAL", optimal))
        return str(tmp_path / "mine.toml")

    return describe


@pytest.mark.parametrize(
    ("problem", "solver"),
    [
        (path.parent.name, path.stem)
        for path in sorted(SHIPPED.glob("*/*.toml"))
        if path.stem in ("cliquer", "networkx", "igraph")
    ],
)
def test_shipped_peers_agree_with_brute_force(database, problem, solver):
    need(solver != "cliquer" or shutil.which("cliquer"), "cliquer on PATH")
    graph = random_graph(12, 0.5, seed=3)
    graph = graph.from_edges(graph.n, graph.edges, range(1, 13))
    store(database, random=graph)
    params, optimum = brute_force.optima(problem, graph)[-2:][0]
    (row,) = run(database, solver, problem, params=params)
    assert (row.status, row.lower) == ("optimal", optimum), row.message
    assert row.timed_whole == (solver == "cliquer")


@pytest.mark.parametrize("path", sorted(SHIPPED.glob("*/*.toml")), ids=str)
def test_shipped_descriptions_are_valid(path):
    assert read_description(path, path.parent.name).name == path.stem


def test_momcs_last_lines_are_read(database, tmp_path):
    store(database, cycle=CYCLE)
    lines = "M 3 2 \ns Instance g Max_CLQ 2 Branching 3 Time 0.25 ProveBranching 2 ProveTime 0.00"
    momc = executable(tmp_path / "momc", f"print({lines!r}); exit(1)")
    (row,) = run(database, "momc", program=momc)
    assert (row.status, row.lower, row.seconds, row.timed_whole) == ("optimal", 2, 0.25, False)


def test_clisats_last_lines_are_read(database, tmp_path):
    """Its vertices count from 0, and its time is that of the search and the preprocessing."""
    store(database, cycle=CYCLE)
    lines = "\x1b[1;32m*****\n1 0  [2]\nomega:2\tts(s):0.25\ttp(s):0.5\ttr(s):6e-06\tsteps:84"
    (row,) = run(database, "clisat", program=executable(tmp_path / "CliSAT", f"print({lines!r})"))
    assert (row.status, row.lower, row.seconds, row.timed_whole) == ("optimal", 2, 0.75, False)


@pytest.mark.parametrize(
    ("edits", "status", "upper"), [("2 3\n4 5\n6 1", "optimal", 3), ("2 3", "invalid", None)]
)
def test_the_pace_convention(database, tmp_path, edits, status, upper):
    store(database, cycle=CYCLE)
    source = f"assert input().split() == ['p', 'cep', '6', '6']; print({edits!r})"
    solver = executable(tmp_path / "solver", source)
    (row,) = run(database, "pace2021-exact", "cluster-editing", program=solver)
    assert (row.status, row.upper) == (status, upper)
    (row,) = run(database, "pace2021-exact", "cluster-editing", params={"p": 2}, program=solver)
    assert row.status == "refused"


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("print('clique 1\\nclique 1, 2\\nat most 3.9999999')", ("feasible", 2, 4)),
        ("print('clique 1 3')", ("invalid", None, None)),
        ("print('clique 1 x')", ("invalid", None, None)),
        ("print('clique 1 2'); exit(3)", ("error", 2, None)),
        ("print('hello')", ("error", None, None)),
    ],
)
def test_what_a_program_prints_is_verified(database, program, source, expected):
    (row,) = run(database, program(source))
    assert (row.status, row.lower, row.upper) == expected


def test_an_exit_at_the_deadline_proves_nothing(database, program):
    source = (
        "import signal\n"
        "signal.signal(signal.SIGTERM, lambda *_: exit(print('clique 1')))\n"
        "signal.pause()"
    )
    (row,) = run(database, program(source, optimal="true"), limits={"time_limit": 2})
    assert (row.status, row.lower, row.upper) == ("time_limit", 1, None)


def test_arguments_never_meet_a_shell(database, program, tmp_path):
    note = f"$(touch {tmp_path}/hit); {{seed}} 'x"
    (row,) = run(
        database,
        program(f"import sys; assert sys.argv[2] == {note!r}; print('clique 1')"),
        note=note,
    )
    assert row.status == "feasible"
    assert not (tmp_path / "hit").exists()


def test_a_changed_program_is_another_config_and_a_moved_one_is_not(program, tmp_path):
    def config_id(solver, **settings):
        return make_config("clique", find_solver("clique", solver), settings).id

    assert config_id(program("1")) == config_id(program("1")) != config_id(program("2"))
    (tmp_path / "elsewhere").mkdir()
    here, there = (executable(folder / "momc", "") for folder in (tmp_path, tmp_path / "elsewhere"))
    assert config_id("momc", program=here) == config_id("momc", program=there)
    with pytest.raises(BoundbookError, match="--set program=PATH"):
        config_id("momc", program="not-installed")


def test_a_function_is_found_through_an_entry_point(cli, database, tmp_path):
    store(database, cycle=CYCLE)
    package = tmp_path / "site" / "theirs-1.0.dist-info"
    package.mkdir(parents=True)
    (package / "METADATA").write_text("Metadata-Version: 2.1\nName: theirs\nVersion: 1.0\n")
    (package / "entry_points.txt").write_text("[boundbook.solvers]\nclique.theirs = theirs:solve\n")
    (package.parent / "theirs.py").write_text(
        "from __future__ import annotations\nimport pydantic\nprint('loading')\n"
        "class Settings(pydantic.BaseModel):\n    size: int = 1\n"
        "def solve(graph, settings: Settings, context):\n    context.offer(range(settings.size))\n"
    )
    cli.environment["PYTHONPATH"] = f"{package.parent}:{cli.environment.get('PYTHONPATH', '')}"
    (row,) = cli.rows("run", "--problem=clique", "--graphs=*", "--solver=theirs", "--set=size=2")
    assert (row["config"], row["lower"]) == ("theirs(size=2)", 2)
    assert (
        "nothing stored in a database is executed" in cli("rerun", row["run_id"], status=2).stderr
    )


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("a.py", "x = 1\n1 / 0", r"a\.py, line 2: ZeroDivisionError"),
        ("a.py", "def solver(graph): pass", "Did you mean 'solver'"),
        ("a.toml", DESCRIPTION.replace("bound", "buond"), "output: unknown key 'buond'.*'bound'"),
        ("a.toml", DESCRIPTION.replace("{graph}", "{grpah}"), "placeholder 'grpah'.*'graph'"),
        ("a.toml", DESCRIPTION.replace("(.*)", "(.*"), "solution: not a regular expression"),
    ],
)
def test_a_faulty_solver_is_refused_by_place(tmp_path, file, text, message):
    (tmp_path / file).write_text(text.replace("OPTIMAL", "true"))
    name = f"{file}:solve" if file.endswith(".py") else file
    with pytest.raises(BoundbookError, match=message):
        make_config("clique", find_solver("clique", name, tmp_path), {})
