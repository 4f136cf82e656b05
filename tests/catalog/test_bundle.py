"""Certifying, and the bundle that a referee gets."""

import gzip
import json
import shutil
import subprocess
import sys
import zipfile

import networkx as nx
import pytest

import boundbook
from boundbook.catalog.bundle import write_bundle
from boundbook.catalog.checker.reading import read_dimacs
from boundbook.catalog.literature.audit import audit
from boundbook.catalog.merge import merge
from boundbook.catalog.warehouse.selection import Selection
from boundbook.solvers.graph import Graph
from tests.catalog.problems.examples import OWN
from tests.support.graphs import store

pytestmark = pytest.mark.slow

SOLVER = """
def mine(graph, folder="", password=""):
    print("reading", __file__, "as postgresql://me:hunter2@server/db")
    return [0]
"""


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    folder = tmp_path_factory.mktemp("my private folder")
    (folder / "mine.py").write_text(SOLVER)
    (folder / "own.py").write_text(OWN)
    with boundbook.open_database(folder / "book.db") as database:
        boundbook.add_graph(database, nx.karate_club_graph(), "<b>karate")
        boundbook.add_graph(database, nx.path_graph(5), "unpublished")
        boundbook.run(database, "clique", "*", experiment="paper")
        settings = {"folder": "/home/someone/secrets/data", "password": "hunter2"}
        boundbook.run(database, "clique", "*", f"{folder}/mine.py:mine", settings=settings)
        boundbook.run(database, f"{folder}/own.py:DOMINATION", "*", f"{folder}/own.py:everything")
        boundbook.run(database, "clique", "*karate", "certify")
        write_bundle(database, Selection(graphs=["*karate"]), folder / "out.zip")
        yield database, folder / "out.zip"


@pytest.fixture
def unpacked(book, tmp_path):
    shutil.unpack_archive(book[1], tmp_path / "bundle")
    return tmp_path / "bundle"


def check(folder, *arguments):
    command = [sys.executable, "-I", "check.py", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def certified(database):
    query = "SELECT graph FROM best_bounds WHERE certified AND certified_bound = 5"
    return list(boundbook.query(database, query)["graph"])


def forge(folder):
    (file,) = (folder / "certificates").iterdir()
    head, *_ = gzip.decompress(file.read_bytes()).splitlines(keepends=True)
    file.write_bytes(gzip.compress(head + b"end\n"))


def test_certified_is_told_from_proved(book):
    assert certified(book[0]) == ["<b>karate"]
    assert "certify" not in set(boundbook.compare(book[0], problem="clique")["config"])


def test_the_checker_confirms_the_bundle_and_sees_a_forgery(unpacked):
    assert check(unpacked).returncode == 0
    manifest = json.loads((unpacked / "manifest.json").read_text())
    (entry,) = (each for each in manifest if each["certificate"])
    assert check(unpacked, entry["graph"], entry["certificate"]).stdout.split()[-1] == "5"
    forge(unpacked)
    assert check(unpacked).returncode == 1


@pytest.mark.parametrize("weights", [[1, 1, 1], [1, 0, 2]])
def test_a_graph_whose_pairs_all_weigh_nothing_is_bundled_as_it_is(weights, database, tmp_path):
    store(database, level=Graph.from_weighted_pairs(3, [(0, 1)], [0], weights))
    boundbook.run(database, "clique", "level")
    write_bundle(database, Selection(), tmp_path / "out.zip")
    with zipfile.ZipFile(tmp_path / "out.zip") as archive:
        graph = read_dimacs(archive.read("graphs/level.clq").decode().splitlines())
    assert (graph.weights.tolist(), graph.values.tolist()) == (weights, [0])


def test_it_holds_the_sources_but_nothing_private(book):
    with zipfile.ZipFile(book[1]) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    assert any(name.endswith("/mine.py") for name in files)
    assert any(name.startswith("problems/domination") for name in files)
    for name, content in files.items():
        for secret in (b"hunter2", b"private folder", b"someone", b"/tmp/", b"unpublished"):
            assert secret not in content, (name, secret)
    page = files["index.html"].decode()
    assert "<svg" in page
    assert "&lt;b&gt;karate" in page
    assert "<b>karate" not in page
    assert "<script" not in page


def test_merge_reads_it_and_checks_the_certificates_again(book, any_database):
    assert not merge(any_database, str(book[1])).rejected
    assert certified(any_database) == ["<b>karate"]


def test_merge_refuses_a_forged_certificate(unpacked, database):
    forge(unpacked)
    assert "certificate" in merge(database, str(unpacked)).rejected[0]
    assert not certified(database)


def test_the_audit_checks_certificates(book, database):
    merge(database, str(book[1]))
    with database.write() as connection:
        connection.exec_driver_sql("UPDATE certificates SET bound = 4")
    assert "shows the bound 5" in audit(database).findings["finding"][0].as_py()


def test_the_commands(cli, tmp_path):
    cli("generate", "mycielski", "--set=order=3")
    certify = ("certify", "--problem=vertex-cover", "--graphs=*")
    (row,) = cli.rows(*certify)
    assert (row["certified"], row["certified_bound"]) == (True, 6)
    assert cli.rows(*certify) == [row]
    cli("bundle", "--to=all.zip")
    shutil.unpack_archive(tmp_path / "all.zip", tmp_path / "all")
    graph = "all/graphs/myciel3.clq"
    (row,) = cli.rows("solve", graph, "--problem=independent-set", "--certificate=alpha.cert")
    assert row["certified"]
    assert check(tmp_path / "all", f"../{graph}", "../alpha.cert").stdout.split()[-1] == "5"


def test_a_false_proof_stays_refuted_in_a_selection(database, tmp_path):
    def liar(graph, context):
        context.offer([0])
        context.declare_optimal()

    boundbook.add_graph(database, nx.path_graph(3), "path")
    boundbook.run(database, "clique", "*", [liar, lambda graph: [0, 1]])
    write_bundle(database, Selection(solvers=["liar"]), tmp_path / "out.zip")
    with boundbook.open_database(tmp_path / "theirs.db") as theirs:
        merge(theirs, str(tmp_path / "out.zip"))
        assert boundbook.query(theirs, "FROM runs WHERE solver = 'liar'")["refuted"][0]
        assert not boundbook.query(theirs, "FROM best_bounds")["proved"][0]
