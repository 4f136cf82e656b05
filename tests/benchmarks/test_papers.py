"""The files for the papers ask for the papers' instances, and their tables mean the same."""

import csv
import json
from collections import Counter

import pytest

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.graphs.names import load_graph
from boundbook.catalog.runs.experiments.experiment import Experiment
from boundbook.catalog.runs.experiments.tables import ExperimentTables
from boundbook.catalog.warehouse import Warehouse
from tests.support.graphs import solve
from tests.support.records import Records
from tests.support.stand_ins import BENCHMARKS, published_proteins, write_jena

pytestmark = pytest.mark.slow

ALL_892 = BENCHMARKS / "bulhoes-et-al" / "all-892.toml"


@pytest.fixture(scope="module")
def jena(tmp_path_factory):
    """Random graphs with the names, vertices and edges of the 27."""
    folder = tmp_path_factory.mktemp("jena")
    write_jena(folder, published_proteins())
    return folder


def instance_of(request):
    name = request.name.name.removeprefix("cost_matrix_component_").removesuffix("_cutoff_10.0")
    return name, json.loads(request.params)["p"]


def table_of(experiment, database, name, plan, run_ids):
    tables = ExperimentTables(experiment.path, experiment.file.tables, [name])
    return tables.fill(database, plan, run_ids)[0].rows.to_pylist()


def test_the_sweep_is_the_892_and_each_has_its_claims(database, jena):
    plan = Experiment(ALL_892, data=jena).plan(database)
    with Warehouse(database) as warehouse:
        published = warehouse.query("FROM published_bounds WHERE citation LIKE 'Bulhões%'")
        reached = warehouse.query("FROM bounds").to_pylist()
    assert len(plan) == 892
    assert set(map(instance_of, plan)) == {
        (row["graph"], json.loads(row["params"])["p"]) for row in published.to_pylist()
    }
    assert {row["instance_id"] for row in reached} == {request.instance_id for request in plan}
    assert sum(not row["closed"] for row in reached) == 166


def test_the_892_run_from_small_matrices(cli, tmp_path):
    write_jena(tmp_path, dict.fromkeys(published_proteins(), (7, 9)))
    *graphs, total = cli.rows("run", ALL_892, "--data", tmp_path, "--table", "by_graph")
    assert {row["graph"] for row in graphs} == set(published_proteins())
    # The names agree with the published ones but the sizes do not, so no claim attaches.
    assert (total["instances"], total["proved"], total["published"]) == (54, 54, 0)


def test_a_missing_protein_graph_is_an_error(database, tmp_path):
    write_jena(tmp_path, dict.fromkeys(list(published_proteins())[1:], (7, 9)))
    with pytest.raises(BoundbookError, match=r"no graph matches.*nr_1059"):
        Experiment(ALL_892, data=tmp_path).plan(database)


def test_the_other_files_take_the_papers_instances_from_the_archive(database, jena):
    def sizes(name):
        plan = Experiment(BENCHMARKS / f"{name}.toml", data=jena).plan(database)
        return dict(Counter(request.label for request in plan))

    only = Experiment(ALL_892, data=jena).file.imports[0].only
    for path in BENCHMARKS.glob("bulhoes-*/*.toml"):
        assert Experiment(path, data=jena).file.imports[0].only[:27] == only
    assert sizes("bulhoes-thesis/relaxations") == {f"PL-F2-{i}": 390 for i in range(1, 7)}
    assert sizes("bulhoes-thesis/cut-and-price") == {"F2": 892, "BP": 892, "F1": 27}


def test_the_papers_appendix_gives_the_papers_table_5(database, jena, shared):
    """Group 1 is left out: at p = 2 the appendix shows F1's runs, and the table F2's."""
    with (shared / "published" / "cluster-editing-branch-and-cut.csv").open() as file:
        appendix = {(row["graph"], int(row["p"])): row for row in csv.DictReader(file)}
    experiment = Experiment(BENCHMARKS / "bulhoes-et-al" / "groups.toml", data=jena)
    plan, records, run_ids = experiment.plan(database), Records(database), {}
    assert set(map(instance_of, plan)) == set(appendix)
    for request in plan:
        row = appendix[instance_of(request)]
        counters = {"root_bound": row["root_lower"], "fractional_bound": row["lower"]}
        counters |= {name: row[name] for name in ("root_seconds", "nodes", "triangle_cuts")}
        run_ids[request.key] = records.run(
            request.name,
            upper=int(row["upper"]),
            problem="cluster-editing",
            params=json.loads(request.params),
            counters=counters | {"lifted_triangle_cuts": 0},
            seconds=float(row["seconds"]),
        )
    groups = table_of(experiment, database, "by_group", plan, run_ids)
    printed = {
        "gap %": [0.90, 2.19, 1.74, 1.80, 1.83, 0.58, 0.15, 0.04, 0],
        "nodes": [1598.53, 304.15, 2260.20, 716.49, 1724.93, 4077.34, 2212.31, 455.30, 1],
        "triangles": [27895.87, 28084.26, 26252.74, 24920.92, 21682, 5194.79, 2490, 682.29, 0],
    }
    for column, values in printed.items():
        assert [row[column] for row in groups[1:]] == pytest.approx(values, abs=0.011)


def test_the_annealing_grid_states_its_graphs_figures(database):
    """`steps` is the number of vertices or of cliques, and the target is 60% of their weight."""
    plan = Experiment(BENCHMARKS / "vilas-boas" / "annealing-grid.toml").plan(database)
    for name in {request.name for request in plan}:
        with database.read() as connection:
            graph = load_graph(connection, name.graph_hash)
        exact = solve("heavy-cliques", "auto", graph, {"threshold": 1020}, keep=1)
        grid = [r.config.settings for r in plan if r.name == name and "steps" in r.config.settings]
        assert len(grid) == 18
        assert {point["steps"] for point in grid} == {graph.n, exact.value}
        (target,) = {point["target_weight"] for point in grid}
        assert target == pytest.approx(0.6 * exact.counters["total_weight"], abs=1)
