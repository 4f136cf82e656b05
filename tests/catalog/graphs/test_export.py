import pytest

from boundbook.catalog.common.errors import BoundbookError, UsageError
from boundbook.catalog.graphs.export import export_graphs
from boundbook.catalog.ingest import ImportOptions, import_sources
from boundbook.solvers.graph import Graph
from tests.support.records import Records, path


@pytest.fixture
def names(database):
    records = Records(database)
    places = [("g", "a"), ("G", ".."), ("..", "a")]
    return [records.graph(name, path(n), where) for n, (name, where) in enumerate(places, 2)]


@pytest.mark.parametrize(("format", "to"), [("metis", "out/deep"), ("graph6", "all.g6.gz")])
def test_every_graph_comes_back_from_inside_the_target(database, names, tmp_path, format, to):
    files = export_graphs(database, names, format, str(tmp_path / to))
    assert all(tmp_path / to in (file, file.parent) for file in files)
    back = import_sources(database, [str(tmp_path / to)], ImportOptions())
    assert {name.graph_hash for name in back.names} == {name.graph_hash for name in names}


def test_a_folder_keeps_files_that_differ(database, names, tmp_path):
    out = tmp_path / "out"
    *_, last = export_graphs(database, names, "dimacs", str(out))
    export_graphs(database, names, "dimacs", str(out))
    last.write_text("mine")
    with pytest.raises(BoundbookError, match="other content"):
        export_graphs(database, names, "dimacs", str(out))
    assert (last.read_text(), len(list(out.iterdir()))) == ("mine", 3)
    with pytest.raises(UsageError, match="name a folder"):
        export_graphs(database, names, "dimacs", str(tmp_path / "one.clq"))


def test_the_commands_filter_and_say_what_is_lost(cli, database, names):
    Records(database).graph("w", Graph.from_edges(5, [(0, 1)], [1, 2, 3, 4, 5]))
    derived = cli("derive", "core", "--where", "vertices = 5 and density < 0.5")
    assert derived.stdout == "c/w~core-k1: 2 vertices, 1 edges\n"
    result = cli("export", "--where", "vertices = 5", "--as", "edgelist", "--to", "-")
    assert result.stdout == "1 2\n"
    assert "cannot hold isolated vertices" in result.stderr
    assert "cannot hold the vertex weights" in result.stderr
