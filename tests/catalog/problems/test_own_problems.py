"""A user's own problem works as a built-in one does, and its stored code is never executed."""

import typing

import networkx as nx
import pydantic
import pytest

import boundbook
from boundbook.catalog.problems.parameters import canonical_params
from boundbook.catalog.problems.stored import problem_to_describe
from boundbook.catalog.runs.process import supervisor
from tests.catalog.problems.examples import OWN
from tests.support.campaigns import CYCLE
from tests.support.graphs import store

PROBLEM = "--problem=own.py:DOMINATION"
RUN = ("run", "--graphs=*", "--solver=own.py:first", "--seed=3..5")


@pytest.fixture
def own(database, tmp_path):
    store(database, cycle=CYCLE)
    (tmp_path / "own.py").write_text(OWN)
    return tmp_path / "own.py"


def subsets(name="p", objective=len, check=lambda graph, chosen: None, **more):
    def value(graph, chosen):
        return objective(chosen)

    return boundbook.Problem(name, "max", "subset", value, check, **more)


def test_it_is_verified_stored_and_then_known_by_its_name(cli, own):
    rows = cli.rows(*RUN, PROBLEM, status=1)
    assert [(row["problem"], row["status"], row["upper"]) for row in rows] == [
        ("domination", "invalid", None),
        ("domination", "feasible", 4),
        ("domination", "feasible", 5),
    ]
    assert rows[0]["message"] == "vertex 4 is not dominated"
    assert cli.rows(*RUN, "--problem=domination", status=1) == rows
    (own.parent / "paper.csv").write_text("graph,optimum\ncycle.col,2\n")
    cli("claims", "import", "paper.csv", "--problem=domination", "--citation=A paper")
    (bound,) = cli.rows("bounds", PROBLEM)
    assert (bound["instance_id"], bound["upper"]) == (rows[0]["instance_id"], 4)
    assert bound["published_upper"] == 2


def test_stored_code_is_never_executed(cli, own):
    (row,) = cli.rows("run", PROBLEM, "--graphs=*", "--solver=own.py:everything")
    (mark := own.with_name("executed")).unlink()
    assert len(cli.rows("show", row["run_id"], "--solution")) == 6
    assert cli.rows("compare", "--problem=domination")[0]["best"] == 1
    for command in (("audit",), ("--db", "other.db", "merge", "boundbook.db")):
        assert "audit --problem own.py:DOMINATION" in cli(*command).stderr
    assert "Name its file" in cli("--db", "other.db", *RUN, "--problem=domination", status=2).stderr
    assert not mark.exists()
    assert "could not" not in cli("--db", "other.db", "audit", PROBLEM).stderr


def test_an_edited_definition_is_another_problem(cli, own):
    everything = ("run", "--graphs=*", "--solver=own.py:everything")
    cli(*everything, PROBLEM)
    own.write_text(OWN.replace("len(chosen)", "2 * len(chosen)"))
    assert "has changed" in cli(*everything, "--problem=domination", status=2).stderr
    assert "kept apart" in cli(*everything, PROBLEM).stderr
    new, old = cli.rows("bounds")
    assert (new["problem"], new["upper"]) == ("domination", 12)
    assert (old["problem"][:11], old["upper"]) == ("domination@", 6)


def test_a_run_is_repeated_after_its_problem_has_moved(cli, own):
    (row,) = cli.rows("run", PROBLEM, "--graphs=*", "--solver=own.py:everything")
    own.rename(own.with_name("moved.py"))
    own.write_text(OWN.replace("len(chosen)", "2 * len(chosen)"))
    again = ("rerun", row["run_id"], "--solver=moved.py:everything")
    assert "is not what own.py" in cli(*again, PROBLEM, status=2).stderr
    assert cli.rows(*again, "--problem=moved.py:DOMINATION")[0]["upper"] == 6


@pytest.mark.slow
def test_its_name_alone_gives_the_same_instances_as_its_model(database):
    class Parameters(pydantic.BaseModel):
        mode: typing.Literal["strict", "loose"]
        share: float | None = None

    store(database, cycle=CYCLE)
    params, solver = {"mode": "loose", "share": "2"}, lambda graph, mode, share: [0]
    first = boundbook.run(database, subsets(parameters=Parameters), "*", solver, params=params)
    assert first.equals(boundbook.run(database, "p", "*", solver, params=params))
    assert canonical_params(problem_to_describe(database, "p"), params) == first["params"][0]


@pytest.mark.slow
def test_a_verifier_that_crashes_or_hangs_fails_that_run_alone(database, monkeypatch):
    def check(graph, chosen):
        import os
        import time

        [os.abort, lambda: time.sleep(1000), lambda: 1 / 0, lambda: None][len(chosen)]()

    monkeypatch.setattr(supervisor, "_LEAST_VERIFYING_SECONDS", 6)
    store(database, cycle=CYCLE)
    problem, solver = subsets(check=check), lambda graph, context: range(context.seed)
    rows = boundbook.run(database, problem, "*", solver, seeds=range(4), time_limit=1)
    assert list(rows["status"]) == ["error", "error", "error", "feasible"]
    for message, cause in zip(rows["message"], ["SIGABRT", "did not end", "Zero"], strict=False):
        assert cause in message


@pytest.mark.slow
def test_a_partition_with_parameters_and_edge_weights(database):
    def cut(graph, parts, bonus=0.0):
        pairs, values = graph.edge_weights
        return int(values[parts[pairs[:, 0]] != parts[pairs[:, 1]]].sum() + bonus)

    problem = boundbook.Problem(
        "k-cut", "max", "partition", cut, lambda g, parts, k: max(parts) < k
    )
    network = nx.Graph([(0, 1, {"weight": 5}), (1, 2, {"weight": -2})])
    boundbook.add_graph(database, network, "g", edge_weights=True)
    params = {"k": "2..n", "bonus": 10.5}
    rows = boundbook.run(database, problem, "g", lambda graph, k, bonus: [0, 1, 2], params=params)
    assert list(rows["status"]) == ["invalid", "feasible"]
    assert rows["lower"][1] == 13
    assert list(boundbook.solution(database, rows["run_id"][1])["part"]) == [1, 2, 3]


def test_an_outside_program_solves_it(cli, own):
    description = 'name = "p"\nproblem = "domination"\ncommand = ["echo", "1 4"]\n'
    own.with_name("p.toml").write_text(description + "[output]\nsolution = '(.*)'")
    study = '[[run]]\nproblem = "own.py:DOMINATION"\ngraphs = "*"\nsolver = { name = "p.toml" }'
    own.with_name("study.toml").write_text(study)
    assert cli.rows("run", "study.toml")[0]["upper"] == 2


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"min"', '"least"', "line 12: .*sense: use 'min' or 'max'"),
        ('"domination"', '"clique"', "is a built-in problem"),
        ("def check(graph, chosen)", "def check(graph)", "must take the graph and the solution"),
        ("DOMINATION =", "DOMINATING =", "Did you mean 'DOMINATING'"),
    ],
)
def test_a_bad_definition_is_refused_with_its_place(database, own, old, new, message):
    own.write_text(OWN.replace(old, new))
    with pytest.raises(boundbook.BoundbookError, match=f"own.py.*{message}"):
        boundbook.run(database, f"{own}:DOMINATION", "*", f"{own}:everything")


def test_colouring_points_to_the_manual(database):
    with pytest.raises(boundbook.BoundbookError, match=r"own-problems\.md") as error:
        boundbook.run(database, "coloring", "*")
    assert "b-coloring" not in str(error.value)
