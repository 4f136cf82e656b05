"""Refuted and disputed runs, versions of a solver, and problems that restate each other."""

import pytest

import boundbook
from boundbook.catalog.derive import derive
from boundbook.catalog.literature.audit import audit
from boundbook.catalog.literature.store import add_claims
from boundbook.catalog.published.claim import Claim
from boundbook.catalog.warehouse import Warehouse, run_rows
from boundbook.catalog.warehouse.compare import compare
from boundbook.catalog.warehouse.listings import list_bounds, list_runs
from boundbook.catalog.warehouse.output.tables import render
from boundbook.catalog.warehouse.selection import Selection
from boundbook.solvers.graph import Graph
from tests.support.records import path


def rows(database, sql):
    with Warehouse(database) as warehouse:
        return [tuple(row.values()) for row in warehouse.query(sql).to_pylist()]


@pytest.mark.slow
def test_a_refuted_run_names_its_refuter_in_every_listing(records, database, warehouse):
    name = records.graph("g", path(5))
    (flipped,) = derive(database, "complement", [name], {})
    false = records.run(flipped, 2, 2)
    true = records.run(name, None, 2, problem="vertex-cover")
    expected = [(false, True, true), (true, False, None)]
    assert (
        rows(database, "SELECT run_id, refuted, refuted_by FROM runs ORDER BY started_at")
        == expected
    )
    for listing in (list_runs(warehouse, Selection("clique")), run_rows(database, [false])):
        assert true in render(listing, "table")


@pytest.mark.slow
def test_a_proof_that_the_literature_contradicts_is_disputed(records, database, warehouse):
    records.run(records.graph("g", path(5)), 1, 1)
    add_claims(
        database, [Claim("g", 5, 4, "clique", "{}", 2, None, "Ng, A title, 2020", None, None, "")]
    )
    assert rows(database, "SELECT disputed, refuted FROM runs") == [(True, False)]
    assert compare(warehouse, Selection()).summary["disputed"].to_pylist() == [1]
    assert "disputed  Ng 2020" in render(list_bounds(warehouse, Selection("clique")), "table")


def test_the_later_tables_ship(database):
    query = "SELECT lower, upper FROM published_bounds WHERE problem = '{}' AND graph = '{}'"
    assert rows(database, query.format("clique", "p_hat1000-1")) == [(10, 10)]
    assert rows(database, query.format("clique-partitioning", "cars")) == [(1501, 1501)]
    assert not rows(database, query.format("cluster-editing", "heur085"))


def test_vertex_cover_shares_the_bounds_of_independent_set(records, database, warehouse):
    name = records.graph("g", path(7))
    first = records.run(name, 3, 5, problem="independent-set")
    assert rows(database, "SELECT problem FROM best_bounds") == [("independent-set",)]
    (cover,) = list_bounds(warehouse, Selection("vertex-cover")).to_pylist()
    assert (cover["lower"], cover["upper"], cover["upper_run_id"]) == (2, 4, first)
    records.run(name, 3, None, problem="vertex-cover", verified=False)
    query = "SELECT problem, lower, upper FROM best_bounds ORDER BY 1"
    assert rows(database, query) == [("independent-set", 3, 4), ("vertex-cover", 3, 4)]


def test_a_claim_on_edge_weights_needs_those_weights(records, database):
    weighted = Graph.from_weighted_pairs(3, [(0, 1), (1, 2), (0, 2)], [5, 3, -4])
    records.graph("g", weighted.without_edge_weights(), "plain")
    name = records.graph("g", weighted, "weighted")
    records.run(name, -(2**63) + 1, 3, problem="weighted-cluster-editing")
    add_claims(
        database, [Claim("g", 3, 2, "clique-partitioning", "{}", 5, 5, "Ng", None, None, "")]
    )
    assert rows(
        database, "SELECT collection, problem, standing, published_lower FROM bounds ORDER BY 2"
    ) == [
        ("weighted", "clique-partitioning", "matched", 5),
        ("weighted", "weighted-cluster-editing", "matched", 3),
    ]


@pytest.mark.slow
def test_a_damaged_solution_stops_counting_until_it_is_mended(records, database):
    name = records.graph("g", path(4))
    records.run(name, 3, 3, solution=[0, 1, 2])
    records.run(name, 2, None, solution=[0, 1])
    assert audit(database).among_runs == audit(database).among_runs == 1
    assert rows(database, "SELECT lower, upper FROM best_bounds") == [(2, None)]
    with database.write() as connection:
        connection.exec_driver_sql("UPDATE runs SET damage = 'gone by now' WHERE lower = 2")
    audit(database)
    assert rows(database, "SELECT status FROM runs ORDER BY 1") == [("invalid",), ("time_limit",)]


@pytest.fixture
def rebuilt(records, database):
    """Two builds of one solver, and another solver, in one experiment."""
    name = records.graph("g", path(4))
    for revision in (7, 3):
        records.run(name, 2, 2, solver="mine", revision=revision, experiment="e", seconds=revision)
    records.run(name, 2, 2, experiment="e")
    with database.write() as connection:
        connection.exec_driver_sql("UPDATE configs SET checksum = revision, revision = 0")


def test_versions_count_in_the_order_of_first_use_and_keep_their_numbers(rebuilt, database):
    query = "SELECT version, seconds FROM runs WHERE solver = 'mine' ORDER BY 1"
    assert rows(database, query) == [(1, 7), (2, 3)]
    assert boundbook.remove(database, solvers="mine", versions=1) == 1
    assert rows(database, query) == [(2, 3)]


@pytest.mark.slow
def test_an_experiment_takes_the_newest_version_unless_asked(rebuilt, warehouse):
    newest = compare(warehouse, Selection(experiment="e"))
    assert (newest.configs, newest.cells["seconds"].to_pylist()) == (["auto", "mine"], [1, 3])
    every = compare(warehouse, Selection(experiment="e", all_versions=True)).configs
    assert sorted(every) == ["auto", "mine [version 1]", "mine [version 2]"]
    for label, seconds in zip(sorted(every), (1, 7, 3), strict=True):
        cells = compare(warehouse, Selection(experiment="e", solvers=[label])).cells
        assert cells["seconds"].to_pylist() == [seconds]


def test_a_run_is_removed_only_with_consent(cli, rebuilt, database):
    ((run_id,),) = rows(database, "SELECT run_id FROM runs WHERE solver = 'auto'")
    cli("remove", "--run", run_id, status=1)
    cli("remove", "--version=1", "--yes", status=2)
    assert cli("remove", "--run", run_id, typed="y\n").stdout.strip() == "Removed 1 run."
    assert len(rows(database, "FROM runs")) == 2
