"""After an edit of a user's code, its old runs are not taken for runs of the new code."""

import functools
import importlib

import networkx as nx
import pytest

import boundbook
from boundbook.catalog.user_code import checksums
from boundbook.catalog.user_code.object_checksums import object_checksum
from tests.catalog.problems.examples import OWN


def test_it_follows_the_definition_but_not_the_solvers_beside_it(tmp_path):
    def checksum(text):
        return checksums.definition_checksum(tmp_path / "own.py", text.encode(), "DOMINATION")

    assert checksum(OWN) == checksum(
        f"import highspy\n# a note\n{OWN}".replace("t.seed", "t.threads")
    )
    assert checksum(OWN) != checksum(OWN.replace("range(graph.n)) -", "range(graph.n - 1)) -"))
    assert checksum("\f\nDOMINATION = 1") != checksum("\f\nDOMINATION = 2")


@pytest.mark.parametrize(
    ("file", "statement", "helper", "installed"),
    [
        ("own.py", "from helper import P", "helper.py", False),
        ("elsewhere/own.py", "from helper import P", "helper.py", False),
        ("pk/sub/own.py", "from pk.helper import P", "pk/helper.py", False),
        ("pk/sub/own.py", "from ..helper import P", "pk/helper.py", True),
        ("pk/__init__.py", "from .sub import P", "pk/sub/inner.py", True),
    ],
)
def test_it_covers_the_modules_that_the_definition_imports(
    tmp_path, monkeypatch, file, statement, helper, installed
):
    monkeypatch.setattr(checksums, "is_installed", lambda file: installed)
    (tmp_path / "pk/sub").mkdir(parents=True)
    (tmp_path / "pk/__init__.py").touch()
    (tmp_path / "pk/sub/__init__.py").write_text("from .inner import P")
    found = []
    for value in (1, 2, 1):
        (tmp_path / helper).write_text(f"P = {value}")
        found += [checksums.definition_checksum(tmp_path / file, statement.encode(), "P", tmp_path)]
    assert found[0] == found[2] != found[1]


@pytest.mark.parametrize(
    "cell",
    [
        "class C:\n limit = VALUE\ndef f(): return C.limit",
        "class C:\n @staticmethod\n def g(): return VALUE\ndef f(): return C.g()",
        "class C:\n def g(self): return VALUE\nf = C().g",
        "class C:\n def __call__(self): return VALUE\nf = C()",
        "import pydantic\nclass f(pydantic.BaseModel):\n def g(self): return VALUE",
    ],
)
def test_it_covers_a_notebooks_classes(monkeypatch, cell):
    def checksum(value):
        names = {"__name__": "__main__"}
        exec(cell.replace("VALUE", value), names)
        monkeypatch.setattr("__main__.C", names.get("C"), raising=False)
        return object_checksum(names["f"])

    assert checksum("1") == checksum("1") != checksum("2")


def test_it_covers_a_module_that_a_notebook_uses(tmp_path, monkeypatch):
    (tmp_path / "notebook_helper.py").write_text("limit = 1")
    monkeypatch.syspath_prepend(tmp_path)
    helper = importlib.import_module("notebook_helper")
    before = object_checksum(lambda: helper.limit)
    assert object_checksum(lambda: helper.limit) == before
    (tmp_path / "notebook_helper.py").write_text("limit = 2")
    assert object_checksum(lambda: helper.limit) != before


@pytest.mark.slow
def test_namesakes_that_run_together_are_both_compared(database):
    def first(graph, size):
        return range(size)

    boundbook.add_graph(database, nx.complete_graph(3), "triangle")
    solvers = [functools.partial(first, size=size) for size in (3, 2)]
    runs = boundbook.run(database, "clique", "*", solvers, seeds="11..12", experiment="e")
    assert list(runs["seed"]) == [11, 12, 11, 12]
    table = boundbook.compare(database, "e")
    assert list(zip(table["config"], table["best"], strict=True))[:2] == [
        ("first #1", 1),
        ("first #2", 0),
    ]
    assert boundbook.remove(database, solvers=first, versions=runs["version"][0]) == 2


def test_a_library_is_no_part_of_a_users_code_wherever_it_is_installed(tmp_path):
    assert checksums.is_installed(tmp_path / ".local/lib/python3.11/site-packages/numpy/fft.py")
    assert not checksums.is_installed(tmp_path / "own.py")
