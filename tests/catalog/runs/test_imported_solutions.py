import pytest

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.graphs.store import add_graph
from boundbook.catalog.runs.recording.imported_solution import import_solution
from boundbook.solvers.graph import Graph
from tests.support.campaigns import stored
from tests.support.graphs import store


@pytest.fixture
def record(database, tmp_path):
    """On the triangle Ann, Bo, c with the tail c, Jo Zé."""
    graph = Graph.from_edges(4, [(0, 1), (0, 2), (1, 2), (2, 3)])
    with database.write() as connection:
        add_graph(connection, graph, "friends", "tests", ["Ann", "Bo", "c", "Jo Zé"])

    def record(content, problem, **options):
        path = tmp_path / "solution"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        run_id = import_solution(database, path, problem, "friends", {}, "Ann's code", **options)
        return stored(database, [run_id])[0]

    return record


@pytest.mark.parametrize(
    ("content", "problem", "options", "bounds"),
    [
        ("# found by hand\nc Bo, Ann", "clique", {}, (3, None)),
        ("Jo Zé\r\nc\r\n".encode("utf-16"), "clique", {}, (2, None)),
        ("c comment\ns cqu 2\nv 2\nv 3\n", "clique", {"first_vertex": 0}, (2, None)),
        ("Vertex;Weight\nAnn;1\nJo Zé;1\n;\n".encode("latin-1"), "independent-set", {}, (2, None)),
        ("0\n1\n0\n1\n", "independent-set", {}, (2, None)),
        ("c x\ns vc 4 2\n1\n3\n", "vertex-cover", {"first_vertex": 1}, (None, 2)),
        ("red green blue red", "b-coloring", {}, (3, None)),
        ('"Jo Zé" 7\nAnn 1\nBo 1\nc 1', "cluster-editing", {}, (None, 1)),
        ("3 4\n", "cluster-editing", {"edits": True, "first_vertex": 1}, (None, 1)),
    ],
)
def test_a_solution_is_recorded_once(record, content, problem, options, bounds):
    row = record(content, problem, **options)
    assert (row.status, row.verified, (row.lower, row.upper)) == ("feasible", True, bounds)
    assert record(content, problem, **options).id == row.id


@pytest.mark.parametrize(
    ("content", "problem", "message"),
    [
        ("Ann\nJo Zé", "clique", "not a clique"),
        ("Ann\nAl", "clique", "line 2: the graph has no vertex 'Al'"),
        ("s cqu 3\nv Ann", "clique", "line 1: states 3"),
        ("1\n0\n0\n", "independent-set", "0 or 1 for 3 vertices"),
        ("s vc 5 2\nAnn\nc", "vertex-cover", "graph of 5 vertices"),
        ("s vc 4 2\nAnn\nc", "clique", "--problem vertex-cover"),
        ("", "clique", "empty"),
        ("1\n2\n3", "b-coloring", "3 vertices, but the graph has 4"),
    ],
)
def test_anything_else_is_refused(record, content, problem, message):
    with pytest.raises(BoundbookError, match=message):
        record(content, problem)


def test_a_large_solution_may_be_one_line(database, tmp_path):
    """It is longer than any cell that Python's csv takes."""
    store(database, wide=Graph.from_edges(40_000, []))
    (path := tmp_path / "solution").write_text(" ".join(map(str, range(1, 40_001))))
    run_id = import_solution(database, path, "independent-set", "wide", {}, "theirs")
    assert stored(database, [run_id])[0].lower == 40_000


def test_a_label_in_a_table_may_hold_a_line_break(database, tmp_path):
    with database.write() as connection:
        add_graph(connection, Graph.from_edges(3, []), "g", "tests", ["a\n\nb", "c\r\nd", "a"])
    (path := tmp_path / "out.csv").write_bytes(b'vertex,weight\n"a\n\nb",1\n"c\r\nd",1\n')
    run_id = import_solution(database, path, "independent-set", "g", {}, "ours")
    assert stored(database, [run_id])[0].lower == 2


def test_what_show_writes_can_be_imported(cli, record, tmp_path):
    first = record("1 1 1 2", "cluster-editing")
    (tmp_path / "out.csv").write_text(cli("show", first.id, "--solution", "--format=csv").stdout)
    arguments = ("out.csv", "--problem=cluster-editing", "--graph=friends", "--param=p=2")
    (row,) = cli.rows("solutions", "import", *arguments)
    assert (row["upper"], row["params"], row["solver"]) == (1, '{"p":2}', "imported")
