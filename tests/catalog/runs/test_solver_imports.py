"""What a user's solver file may import."""

import networkx as nx
import pytest

import boundbook

AS_RELEASED = """
from solvers.context import Context
from solvers.graph import Graph
from solvers.options import Options
from solvers.solver import solver
import boundbook

assert Context is boundbook.Context and Graph is boundbook.Graph

class Settings(Options):
    size: int = 2

@solver(revision=1, exact=False)
def solve(graph: Graph, settings: Settings, context: Context) -> None:
    context.offer(range(settings.size))
"""


@pytest.fixture
def folder(database, tmp_path):
    boundbook.add_graph(database, nx.complete_graph(5), "k5")
    (tmp_path / "solvers").mkdir()
    return tmp_path


def value_found(cli, solver, *options):
    (run,) = cli.rows("run", "--problem=clique", "--graphs=k5", "--solver", solver, *options)
    return run["lower"]


@pytest.mark.parametrize("file", ["mine.py", "solvers/mine.py"])
def test_the_imports_of_the_released_manual_work(folder, cli, file):
    (folder / file).write_text(AS_RELEASED)
    assert value_found(cli, f"{file}:solve", "--set=size=3") == 3


@pytest.mark.parametrize("module", ["solvers/__init__.py", "unrelated.py"])
def test_the_users_own_package_called_solvers_is_theirs(folder, cli, module):
    (folder / module).touch()
    (folder / "solvers" / "graph.py").write_text("SIZE = 4")
    (folder / "solvers" / "mine.py").write_text(
        "from solvers.graph import SIZE\ndef solve(graph):\n    return list(range(SIZE))"
    )
    assert value_found(cli, "solvers/mine.py:solve") == 4
