"""The public Python interface, as a script and a notebook use it."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import pytest

import boundbook

ROOT = Path(__file__).parents[1]
SCRIPT = """
import boundbook, networkx
print("started")
database = boundbook.open_database("notes.db")
name = boundbook.add_graph(database, networkx.karate_club_graph(), "karate")
runs = boundbook.run(database, "clique", name, seeds=range(2), jobs=2)
print(name, *runs.status, *runs.lower)
"""


def python(folder, script):
    (folder / "script.py").write_text(script)
    command = [sys.executable, "script.py"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


@pytest.mark.slow
def test_a_script_needs_no_main_guard(tmp_path):
    result = python(tmp_path, SCRIPT)
    assert result.stdout == "started\ndefault/karate optimal optimal 5 5\n", result.stderr


@pytest.mark.slow
def test_from_a_thread_to_data_frames(database):
    """Notebook kernels may call from a thread that cannot handle signals."""
    graph = nx.Graph([("a", "b"), ("b", "c"), ("c", "a"), ("c", "007")])
    boundbook.add_graph(database, graph, "g", "mine")
    with ThreadPoolExecutor() as pool:
        runs = pool.submit(boundbook.run, database, "clique", "*", experiment="e").result()
    assert list(boundbook.solution(database, runs.run_id[0]).vertex) == ["a", "b", "c"]
    assert list(boundbook.query(database, "FROM bounds WHERE graph = ?", ["g"]).upper) == [3]
    assert list(boundbook.compare(database, "e").proved) == [1]
    with pytest.raises(boundbook.BoundbookError, match="Did you mean 'clique'"):
        boundbook.run(database, "cliqe", "g")


def test_integers_beside_nulls_keep_every_digit(database):
    frame = boundbook.query(database, f"SELECT unnest([{2**62 + 1}, NULL]) AS weight")
    assert int(frame.weight[0]) == 2**62 + 1


def test_heavy_cliques_are_iterated_in_the_graphs_own_nodes():
    graph = nx.relabel_nodes(nx.gnp_random_graph(25, 0.5, seed=1), lambda v: (v, "x"))
    nx.set_node_attributes(graph, {node: node[0] for node in graph}, "weight")
    expected = [sorted(each) for each in nx.find_cliques(graph) if sum(v for v, _ in each) >= 50]
    assert sorted(boundbook.heavy_cliques(graph, 50)) == sorted(expected)
    with pytest.raises(boundbook.BoundbookError, match="threshold"):
        boundbook.heavy_cliques(graph, -1)


@pytest.mark.slow
def test_the_users_own_modules_may_have_the_names_of_our_folders(tmp_path):
    (tmp_path / "solvers").mkdir()
    for file in ("catalog.py", "solvers/__init__.py"):
        (tmp_path / file).write_text("OWNER = 'user'")
    script = "import catalog, solvers\n" + SCRIPT + "print(catalog.OWNER, solvers.OWNER)"
    assert python(tmp_path, script).stdout.endswith("5 5\nuser user\n")


def test_every_public_name_is_documented():
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert [name for name in boundbook.__all__ if f"`{name}" not in page] == []
