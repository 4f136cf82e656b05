"""Each kind of contradiction is found, and none where there is none."""

import shlex

import pytest
from sqlalchemy import update

from boundbook.catalog.derive import derive
from boundbook.catalog.literature.audit import audit
from boundbook.catalog.literature.store import add_claims
from boundbook.catalog.published.claim import Claim
from boundbook.catalog.storage import schema
from boundbook.catalog.storage.codec import pack_graph
from boundbook.solvers.graph import Graph
from tests.support.records import Records, path


def found(records):
    rows = audit(records.database).findings.to_pylist()
    return [(row["kind"], row["run_id"], row["other_run_id"]) for row in rows]


def test_sound_runs_and_the_shipped_claims_contradict_nothing(any_database):
    records = Records(any_database)
    name = records.graph("g", path(5))
    records.run(name, 2, 2, solution=[0, 1])
    records.run(name, 1, 4, solution=[3])
    records.run(name, status="infeasible", problem="cluster-editing", params={"p": 6})
    result = audit(any_database)
    assert (result.verified, result.findings.num_rows) == (3, 0)


def test_a_false_solution_is_found_and_refutes_nobody(records, cli):
    name = records.graph("g", path(5))
    records.run(name, 2, 2, solution=[0, 1])
    false = {
        records.run(name, 3, 3, solution=[0, 1, 2]),
        records.run(name, 4, None, solution=[0, 1]),
        records.run(name, 2, None),
        records.run(name, status="infeasible", problem="cluster-editing", params={"p": 2}),
    }
    rows = cli.rows("audit", status=1)
    assert {(row["kind"], row["run_id"]) for row in rows} == {("solution", each) for each in false}


def test_the_advice_takes_a_damaged_solution_out_of_the_best_bounds(records, cli):
    name = records.graph("g", path(5))
    records.run(name, 2, 4, solution=[0, 1])
    damaged = records.run(name, 3, None, solution=[0, 1, 2])
    assert "`boundbook remove --run RUN_ID`" in cli("audit", status=1).stderr
    assert [row["lower"] for row in cli.rows("bounds")] == [2]
    cli("remove", "--run", damaged, "--yes")
    assert audit(records.database).advice == []


def test_a_damaged_graph_is_found_and_goes_by_the_advice(records, cli):
    run = records.run(records.graph("g", path(5)), 2, 2, solution=[0, 1])
    records.graph("alias", path(5))
    with records.database.write() as connection:
        connection.execute(update(schema.graphs).values(content=pack_graph(path(6))))
    assert found(records) == [("solution", run, None)]
    (advice,) = audit(records.database).advice
    cli(*shlex.split(advice.split("`")[1])[1:], "--yes")
    records.run(records.graph("g", path(5)), 2, 2, solution=[0, 1])
    assert found(records) == []


@pytest.mark.slow
def test_a_bound_is_held_against_solutions_across_derivations(records):
    name = records.graph("g", path(5))
    solution = records.run(name, 3, None, problem="independent-set", solution=[0, 2, 4])
    (shuffled,) = derive(records.database, "shuffle", [name], {"seed": 1})
    (flipped,) = derive(records.database, "complement", [shuffled], {})
    records.run(shuffled, None, 2)
    false = records.run(flipped, None, 2)
    assert found(records) == [("bound", false, solution)]


def test_a_lower_bound_is_held_against_solutions_for_any_p(records):
    name, editing = records.graph("g", path(4)), {"problem": "cluster-editing"}
    solution = records.run(name, None, 1, params={"p": 2}, solution=[0, 0, 1, 1], **editing)
    records.run(name, 3, None, params={"p": 4}, **editing)
    false = records.run(name, 2, None, **editing)
    assert found(records) == [("bound", false, solution)]


def test_finished_enumerations_must_agree(records):
    name = records.graph("g", path(4))

    def enumerate_(count, finished=True, threshold=0, **counters):
        instance = {"problem": "heavy-cliques", "params": {"threshold": threshold}}
        upper = count if finished else None
        return records.run(name, count, upper, solution=[0, 1], counters=counters, **instance)

    enumerate_(3, digest="a", total_weight=2**70)
    enumerate_(3, digest="a", total_weight=2**70)
    enumerate_(3)
    enumerate_(2, finished=False, digest="b", total_weight=4)
    enumerate_(3, threshold=1, digest="c", total_weight=6)
    assert found(records) == []
    odd = enumerate_(3, digest="d", total_weight=2**70 + 1)
    short = enumerate_(2, digest="e", total_weight=4)
    findings = found(records)
    assert {kind for kind, *_ in findings} == {"count", "digest", "total_weight"}
    assert all(runs[0] == short if kind == "count" else odd in runs for kind, *runs in findings)


def test_false_claims_are_listed_but_are_no_failure(records, cli):
    name = records.graph("g", Graph.from_edges(6, [(0, 1)]))
    records.run(name, 2, 2, solution=[0, 1])
    statements = [("g", 14, "independent-set", None, 1), ("g", 1, "clique", 3, None)]
    statements += [("absent", 1, "clique", 5, 4)]
    add_claims(
        records.database,
        [
            Claim(graph, 6, edges, problem, "{}", lower, upper, "Someone", None, None, "test")
            for graph, edges, problem, lower, upper in statements
        ],
    )
    assert sorted(row["kind"].removeprefix("claim against ") for row in cli.rows("audit")) == [
        "bound",
        "claim",
        "itself",
        "solution",
    ]
