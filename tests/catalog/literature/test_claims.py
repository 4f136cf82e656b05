"""Which graphs a claim reaches, and how our bounds stand against it."""

import csv
import math

import numpy as np
import pytest

from boundbook.catalog.literature.store import add_claims, remove_claims
from boundbook.catalog.published.claim import Claim
from boundbook.catalog.warehouse import Warehouse
from boundbook.solvers.graph import Graph
from tests.support.records import Records, path


def sized(n, m):
    return Graph.from_edges(n, np.argwhere(np.triu(np.ones((n, n)), 1))[:m])


def claim(graph, n, m, lower, upper, problem="clique"):
    return Claim(graph, n, m, problem, "{}", lower, upper, "Someone", None, None, "test")


def published(warehouse):
    warehouse.refresh()
    sql = "SELECT graph, problem, published_lower, published_upper FROM bounds"
    return {tuple(row.values()) for row in warehouse.query(sql).to_pylist()}


def test_the_shipped_claims_leave_166_of_892_instances_open(cli):
    rows = cli.rows("bounds", "--published", "--problem", "cluster-editing", "--graphs=nr_*")
    assert (len(rows), sum(not row["closed"] for row in rows)) == (892, 166)
    assert cli.rows("bounds") == []


def test_the_shipped_claims_are_the_published_tables(shared, warehouse):
    expected = []
    for file in (shared / "published").glob("*.csv"):
        for row in csv.DictReader(file.read_text().splitlines()):
            instance = row["graph"], int(row["n"]), int(row["edges"]), int(row.get("p", 0))
            for method in [""] if "p" in row else ["ndrc_", "mip_"]:
                lower, upper = float(row[f"{method}lower"]), float(row[f"{method}upper"])
                expected.append((*instance, math.ceil(lower), math.floor(upper)))
            if "best_known" in row:
                expected.append((*instance, int(row["best_known"]), -1))
    sql = """SELECT graph, vertices, edges, coalesce((params ->> 'p')::INTEGER, 0), lower,
        coalesce(upper, -1) FROM claims WHERE citation SIMILAR TO '(Bulhões|Pereira).*'"""
    shipped = [tuple(row.values()) for row in warehouse.query(sql).to_pylist()]
    assert sorted(shipped) == sorted(expected)


def test_the_later_claims_are_the_tables_of_the_literature(shared, warehouse):
    files = [file for file in (shared / "literature").glob("*.csv") if "large" not in file.name]
    expected = [
        (row["graph"], int(row["vertices"]), int(row["lower"] or -1), int(row["upper"] or -1))
        for file in files
        for row in csv.DictReader(file.read_text().splitlines())
    ]
    sql = """SELECT graph, vertices, coalesce(lower, -1) AS lower, coalesce(upper, -1) AS upper
        FROM claims WHERE citation NOT SIMILAR TO '(Bulhões|Pereira).*'"""
    shipped = [tuple(row.values()) for row in warehouse.query(sql).to_pylist()]
    assert sorted(shipped) == sorted(expected)


def test_a_protein_graph_is_found_under_its_archive_name(records, warehouse):
    name = "cost_matrix_component_nr_1059_size_55_cutoff_10.0"
    records.graph(name, sized(55, 288))
    records.graph(name, sized(55, 289), collection="other edges")
    records.graph("nr_1059_size_55", sized(55, 288).complement())
    records.graph("cost_matrix_component_nr_059_size_55_cutoff_10.0", sized(55, 55 * 27 - 1))
    rows = warehouse.query("FROM bounds ORDER BY published_lower DESC").to_pylist()
    assert {(row["collection"], row["graph"]) for row in rows} == {("c", name)}
    assert (len(rows), rows[0]["params"], rows[0]["published_upper"]) == (14, '{"p":2}', 513)


@pytest.mark.slow
@pytest.mark.parametrize("claim_first", [True, False])
def test_a_claim_attaches_directly_or_through_a_complement(any_database, claim_first):
    records, warehouse = Records(any_database), Warehouse(any_database)
    claims = [claim("G.1", 7, 15, 4, 5), claim("h", 9, 8, 2, 2), claim("h", 8, 8, 2, 2)]
    if claim_first:
        add_claims(any_database, claims)
        assert published(warehouse) == set()
    records.graph("g_1", path(7))
    records.graph("h_2", path(9))
    records.graph("h", path(8))
    add_claims(any_database, claims)
    assert published(warehouse) == {("g_1", "independent-set", 4, 5)}
    records.graph("unrelated name", path(7).complement())
    assert published(warehouse) == {
        ("g_1", "independent-set", 4, 5),
        ("unrelated name", "clique", 4, 5),
    }
    remove_claims(any_database, "Someone")
    assert published(warehouse) == set()


def test_a_graph_with_half_of_all_pairs_gets_its_claim_one_way(records, warehouse):
    """The table is of independent sets in the complement, and DIMACS names the clique graph."""
    records.graph("san400_0.5_1", sized(400, 39900))
    assert published(warehouse) == {("san400_0.5_1", "clique", 13, 13)}
    add_claims(records.database, [claim("san400_0.5_1", 400, 39900, 13, 14, "independent-set")])
    records.graph("san400_0.5_1~complement", sized(400, 39900).complement())
    assert published(warehouse) == {
        ("san400_0.5_1", "clique", 13, 13),
        ("san400_0.5_1~complement", "independent-set", 13, 13),
    }


def test_each_instance_is_marked(records, warehouse):
    """Each case has our bounds and the published ones, for a problem that maximises."""
    cases = [
        (None, (4, 8), "open"),
        ((3, 9), (4, 8), "open"),
        ((3, 9), None, "open"),
        ((4, 9), (4, 8), "matched"),
        ((4, 4), (4, 4), "matched"),
        ((5, 9), (4, 8), "improved"),
        ((3, 7), (4, 8), "improved"),
        ((5, 5), (4, 8), "newly closed"),
        ((8, None), (4, 8), "newly closed"),
        ((3, 9), (4, 4), "closed"),
        ((4, 4), None, "closed"),
        ((9, None), (4, 8), "disputed"),
        ((3, 3), (4, 8), "disputed"),
        ((4, 9), (7, 5), "open"),
    ]
    claims = []
    for n, (ours, theirs, _) in enumerate(cases, 10):
        name = records.graph(f"g{n}", path(n))
        for problem, turn in (("clique", lambda b: b), ("cluster-editing", mirrored)):
            if ours:
                records.run(name, *turn(ours), problem=problem)
            if theirs:
                claims.append(claim(name.name, n, n - 1, *turn(theirs), problem))
    add_claims(records.database, claims)
    standings = warehouse.query("FROM bounds ORDER BY problem, graph")["standing"].to_pylist()
    assert standings == [standing for *_, standing in cases] * 2


def mirrored(bounds):
    return [None if bound is None else 20 - bound for bound in reversed(bounds)]


def test_importing_through_the_command_can_be_repeated(records, cli):
    records.graph("g", path(5))
    (cli.folder / "t.csv").write_text("graph,n,m,lower,upper\ng,5,4,2,3.5\nh,5,4,1,\n")
    arguments = "claims", "import", "t.csv", "--problem", "clique", "--citation", "Someone"
    assert "2 claims, 2 of them new. 1 have their graph" in cli(*arguments).stderr
    assert "0 of them new" in cli(*arguments).stderr
    (row,) = cli.rows("bounds", "--open")
    assert (row["lower"], row["published_upper"], row["citation"]) == (None, 3, "Someone")
    assert [row["attached"] for row in cli.rows("claims", "list", "--graphs", "[gh]")] == [1, 0]
