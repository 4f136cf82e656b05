from boundbook.catalog.demo import DEFAULT_LOCATION
from boundbook.catalog.storage.opening import open_database
from boundbook.solvers.problems import PROBLEMS
from tests.support.graphs import random_graph, store


def test_the_demo_solves_every_problem_in_a_database_of_its_own(cli, tmp_path):
    cli.environment["BOUNDBOOK_DB"] = "mine.db"
    assert f"--db {DEFAULT_LOCATION} dashboard" in cli("demo").stderr
    assert [file.name for file in tmp_path.glob("*.db")] == [DEFAULT_LOCATION]
    bounds = cli.rows("--db", DEFAULT_LOCATION, "sql", "SELECT * FROM best_bounds WHERE proved")
    assert {row["problem"] for row in bounds} == set(PROBLEMS)
    cliques = {row["graph"]: row["lower"] for row in bounds if row["problem"] == "clique"}
    assert {"karate": 5, "hamming6-2": 32, "queen8_8": 8}.items() <= cliques.items()


def test_the_demo_keeps_out_of_a_database_with_other_graphs(cli, tmp_path):
    with open_database(tmp_path / DEFAULT_LOCATION) as database:
        store(database, mine=random_graph(5, 0.5))
    assert "graphs of your own" in cli("demo", status=1).stderr
