from pathlib import Path

from boundbook.catalog.common.paths import typed_path
from boundbook.catalog.graphs.export import export_graphs
from boundbook.catalog.ingest import ImportOptions, import_sources
from boundbook.catalog.runs.planning.lookup import find_solver
from boundbook.catalog.storage.opening import open_database


def test_a_lone_tilde_is_the_home_folder():
    assert typed_path("~/graphs") == Path.home() / "graphs"


def test_a_file_may_start_with_a_tilde(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("~in.clq").write_text("p edge 2 1\ne 1 2\n")
    Path("~mine.py").write_text("def solve(graph): pass")
    with open_database("~notes.db") as database:
        names = import_sources(database, ["~in.clq"], ImportOptions()).names
        export_graphs(database, names, "dimacs", "~out.clq")
    assert Path("~out.clq").read_text() == Path("~in.clq").read_text()
    assert find_solver("clique", "~mine.py:solve").name == "~mine.py:solve"
