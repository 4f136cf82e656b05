"""The views `graphs` and `best_bounds`."""

import json

import pytest

from boundbook.catalog.derive import derive
from boundbook.catalog.storage import keys
from boundbook.catalog.warehouse import graphs_where
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems import PROBLEMS
from tests.support.records import path


def best(warehouse):
    warehouse.refresh()
    rows = warehouse.query("FROM best_bounds").to_pylist()
    for row in rows:
        key = keys.instance_id(row["graph_hash"], row["problem"], row["params"])
        assert row["instance_id"] == key
        assert row["proved"] == (row["lower"] == row["upper"])
    found = {
        (row["graph"], row["problem"], *json.loads(row["params"]).values()): (
            row["lower"],
            row["upper"],
        )
        for row in rows
    }
    assert len(found) == len(rows)
    return found


def test_the_views_know_every_problem(warehouse):
    rows = warehouse.query(
        "SELECT problem, sign = 1 AS maximises, counts FROM internal.problems"
    ).to_pylist()
    assert {tuple(row.values()) for row in rows} == {
        (name, problem.sense == "max", problem.counts) for name, problem in PROBLEMS.items()
    }


@pytest.mark.parametrize(
    ("n", "m", "expected"),
    [(0, 0, "sparse"), (4, 2, "sparse"), (4, 3, "medium"), (4, 4, "medium"), (4, 5, "dense")],
)
def test_a_density_class_includes_its_upper_end(records, n, m, expected):
    records.graph("g", Graph.from_edges(n, Graph.from_edges(n, []).complement().edges[:m]))
    assert graphs_where(records.database, f"density_class = '{expected}'") == {("c", "g")}


def test_a_relabelled_copy_is_a_probable_duplicate(records):
    records.graph("path", path(4))
    records.graph("relabelled", Graph.from_edges(4, [(0, 2), (2, 1), (1, 3)]))
    records.graph("star", Graph.from_edges(4, [(0, 1), (0, 2), (0, 3)]))
    flagged = graphs_where(records.database, "probable_duplicate")
    assert flagged == {("c", "path"), ("c", "relabelled")}


def test_the_best_of_each_side_is_shown_under_the_oldest_name(records, warehouse):
    records.graph("old", path(9))
    name = records.graph("new", path(9))
    records.run(name, 3, 9)
    records.run(name, 2, 5)
    records.run(name, 4, None, verified=False, status="error")
    records.run(name, status="invalid", problem="b-coloring")
    records.run(name, 10, 30, problem="cluster-editing", params={"p": 2})
    records.run(name, 12, 40, problem="cluster-editing", params={"p": 2})
    assert best(warehouse) == {("old", "clique"): (3, 5), ("old", "cluster-editing", 2): (12, 30)}


def test_a_refuted_bound_leaves_and_the_next_takes_its_place(records, warehouse):
    name = records.graph("g", path(9))
    for lower, upper in ((3, 3), (2, 6), (4, None)):
        records.run(name, lower, upper)
    records.run(name, 8, 8, problem="cluster-editing")
    records.run(name, 5, 9, problem="cluster-editing")
    records.run(name, None, 7, problem="cluster-editing", params={"p": 3})
    for count in (7, 8):
        records.run(name, count, count, problem="heavy-cliques", params={"threshold": 0})
    assert best(warehouse) == {
        ("g", "clique"): (4, 6),
        ("g", "cluster-editing"): (5, 8),
        ("g", "cluster-editing", 3): (None, 7),
        ("g", "heavy-cliques", 0): (8, None),
    }


def test_bounds_cross_an_imported_complement_both_ways(records, warehouse):
    sparse = records.graph("sparse", path(7))
    records.run(sparse, 4, 6, problem="independent-set")
    records.run(sparse, 3, 3, problem="b-coloring")
    dense = records.graph("dense", path(7).complement())
    records.run(dense, 3, 4)
    assert best(warehouse) == {
        ("sparse", "independent-set"): (4, 4),
        ("dense", "clique"): (4, 4),
        ("sparse", "b-coloring"): (3, 3),
    }


def test_bounds_follow_the_derivations_that_keep_them(records, warehouse):
    name = records.graph("g", path(7))
    (shuffled,) = derive(records.database, "shuffle", [name], {"seed": 1})
    (flipped,) = derive(records.database, "complement", [shuffled], {})
    (weighted,) = derive(records.database, "weights", [name], {})
    records.run(flipped, 4, 4)
    records.run(shuffled, 2, 2, problem="weighted-clique")
    assert best(warehouse) == {
        (flipped.name, "clique"): (4, 4),
        **{(each.name, "independent-set"): (4, 4) for each in (name, shuffled, weighted)},
        **{(each.name, "weighted-clique"): (2, 2) for each in (name, shuffled)},
    }


def test_a_graph_that_is_its_own_complement_answers_both_problems(records, warehouse):
    records.run(records.graph("dot", path(1)), 1, 1)
    assert best(warehouse) == {("dot", "clique"): (1, 1), ("dot", "independent-set"): (1, 1)}
