"""Sources: folders, archives, compression and URLs."""

import bz2
import csv
import gzip
import hashlib
import io
import json
import lzma
import random
import tarfile
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from scipy import sparse
from sqlalchemy import select

from boundbook.catalog.common import limits
from boundbook.catalog.common.errors import UsageError
from boundbook.catalog.derive import derive
from boundbook.catalog.graphs.names import load_graph, load_labels
from boundbook.catalog.graphs.store import Origin, add_graph
from boundbook.catalog.ingest import ImportOptions, import_sources
from boundbook.catalog.storage import schema
from boundbook.solvers.graph import Graph

PATH = b"p edge 3 2\ne 1 2\ne 2 3\n"
EDGE = b"p edge 2 1\ne 1 2\n"


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def tarred(members):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w") as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return stream.getvalue()


def noisy(seed):
    """A graph with a long comment that does not compress."""
    return b"c %s\n%s" % (random.Random(seed).randbytes(50_000).hex().encode(), PATH)


def stored(summary):
    return sorted(map(str, summary.names))


def dump(database):
    with database.read() as connection:
        return [connection.execute(select(table)).all() for table in (schema.graphs, schema.names)]


@pytest.fixture
def take(database, tmp_path):
    def take(name, content, **options):
        (tmp_path / name).write_bytes(content)
        return import_sources(database, [str(tmp_path / name)], ImportOptions(**options))

    return take


@pytest.mark.parametrize(
    ("name", "pack"),
    [
        ("set.zip", zipped),
        ("set.tar", tarred),
        ("set.tgz", lambda members: gzip.compress(tarred(members))),
        ("set.tar.bz2", lambda members: bz2.compress(tarred(members))),
        ("set.tar.xz", lambda members: lzma.compress(tarred(members))),
        ("set", lambda members: tarred({"inner.zip": zipped(members)})),
    ],
)
def test_a_bad_member_does_not_stop_the_rest(take, name, pack):
    members = {
        "a/README": b"Some graphs, from here and there.",
        "a/bad.clq": b"p edge 2 1\ne 1 3\n",
        "a/C1.9.clq.gz": gzip.compress(noisy(0)),
        "__MACOSX/a/._C1.9.clq": b"\0\5\26\7",
        "../../up.CLQ": EDGE,
        "a/many.g6": b"Bw\nCF\n",
    }
    summary = take(name, pack(members))
    assert stored(summary) == ["set/C1.9", "set/many-1", "set/many-2", "set/up"]
    assert len(summary.skipped) == 2
    (refusal,) = summary.refusals
    assert "a/bad.clq, line 2: vertex 3" in refusal


def test_importing_again_changes_nothing(any_database, tmp_path):
    members = {
        "é\t.col": b"p edge 3 3\ne 1 2\ne 3 2\ne 1 1\n",
        "b.csv": b"x,y\ny,z\n",
        "c.g6": b"Bw\nCF",
    }
    (tmp_path / "set.zip").write_bytes(zipped(members))
    first = import_sources(any_database, [str(tmp_path / "set.zip")], ImportOptions())
    graphs, names = before = dump(any_database)
    again = import_sources(any_database, [str(tmp_path / "set.zip")], ImportOptions())
    assert (first.stored, again.stored, again.names) == (4, 0, first.names)
    assert dump(any_database) == before
    assert len(graphs) == 3
    (looped,) = [row for row in names if row.format == "dimacs"]
    assert json.loads(looped.warnings) == ["dropped 1 loop."]
    assert looped.checksum == "sha256:" + hashlib.sha256(members["é\t.col"]).hexdigest()
    with any_database.read() as connection:
        assert load_labels(connection, first.names[0].id) == ["x", "y", "z"]


def test_folders_that_disagree_on_a_name_become_collections(take):
    members = {"set/a/g.clq": PATH, "set/a/h.clq": PATH, "set/b/g.clq": EDGE}
    summary = take("set.zip", zipped(members | {"set/c/k.clq": PATH, "set/d/k.col": PATH}))
    assert stored(summary) == ["set-a/g", "set-a/h", "set-b/g", "set/k"]


def test_a_name_never_moves_and_a_file_is_never_half_stored(take, database):
    assert stored(take("g-2.clq", EDGE)) == ["default/g-2"]
    before = dump(database)
    assert "--collection" in take("g-2.clq", PATH).refusals[0]
    assert "g-2 already names" in take("g.g6", b"Bw\nCF\n").refusals[0]
    assert "line 2" in take("h.g6", b"Bw\nC\n").refusals[0]
    assert dump(database) == before
    assert stored(take("g-2.clq", PATH, collection="new")) == ["new/g-2"]


def test_a_graph_that_was_misread_earlier_is_called_so(take, database):
    def stored_wrongly(name, content):
        origin = Origin(checksum="sha256:" + hashlib.sha256(content).hexdigest())
        with database.write() as connection:
            add_graph(connection, Graph.from_edges(9, []), name, "default", origin=origin)

    stored_wrongly("g", table := b",from,to\n0,1,2\n1,2,3\n")
    (refusal,) = take("g.csv", table).refusals
    assert "old reading was wrong" in refusal
    assert "boundbook remove --graphs default/g" in refusal
    assert "other options" in take("g.csv", table, columns="1,2").refusals[0]
    stored_wrongly("h", foreign := b"graph {\n1 -- 2\n}\n")
    assert "boundbook remove --graphs default/h" in take("h.txt", foreign).refusals[0]


def test_a_file_gives_the_same_alone_and_in_an_archive(take):
    matrix = io.BytesIO()
    sparse.save_npz(matrix, sparse.csr_array([[0, 1], [1, 0]]))
    members = {"a.npz": matrix.getvalue(), "b.links": b"x y\ny z\n", "c.txt": b"graph {\n}\n"}
    others = {"d.json": b'{"nodes": 3}', "e.xlsx": zipped({"xl/sheet.clq": PATH})}
    together = take("set.zip", zipped(members | others))
    alone = [take(*member) for member in members.items()]
    assert together.names
    assert [n.graph_hash for n in together.names] == [n.graph_hash for s in alone for n in s.names]
    assert ["DOT" in each for each in together.refusals + alone[2].refusals] == [True, True]
    assert len(together.skipped) == 2
    assert "Excel" in take("e.xlsx", others["e.xlsx"]).refusals[0]


def test_dropped_weights_are_noted_on_a_name_and_on_what_is_derived(take, database):
    derive(database, "shuffle", take("g.clq", b"p edge 2 1\ne 1 2 5\n").names, {})
    assert [json.loads(row.notes) for row in dump(database)[1]] == [
        {"dropped_edge_weights": True}
    ] * 2


def test_a_folder_may_hold_a_link_to_itself_and_the_database(database, tmp_path):
    (tmp_path / "g.clq").write_bytes(PATH)
    (tmp_path / "loop").symlink_to(tmp_path)
    (tmp_path / "gone.clq").symlink_to(tmp_path / "nowhere")
    summary = import_sources(database, [str(tmp_path)], ImportOptions())
    assert stored(summary) == [f"{tmp_path.name}/g"]
    assert ["gone.clq: No such file" in each for each in summary.refusals] == [True]


@pytest.mark.parametrize("compress", [bytes, gzip.compress])
def test_an_archive_that_is_cut_short_is_refused_after_its_whole_members(take, compress):
    whole = compress(tarred({f"{name}.clq": noisy(name) for name in "abc"}))
    summary = take("set.tar", whole[: len(whole) * 9 // 10])
    assert stored(summary) == ["set/a", "set/b"]
    assert "cut short" in summary.refusals[-1]


def test_a_tar_that_is_cut_between_members_is_refused(take):
    assert "cut short" in take("set.tar", tarred({"a.clq": PATH, "b.clq": PATH})[:1024]).refusals[0]


def test_nothing_is_kept_of_an_archive_whose_checksum_fails(take):
    whole = gzip.compress(tarred({f"{name}.clq": noisy(name) for name in "abc"}), compresslevel=0)
    summary = take("set.tgz", whole.replace(b"e 2 3", b"e 1 3", 1))
    assert summary.names == []
    assert "cannot be trusted" in summary.refusals[-1]


def test_a_damaged_archive_gives_right_graphs_or_refusals(take):
    rng, members = random.Random(0), {"a.clq": PATH, "b.clq.gz": gzip.compress(PATH)}
    right = take("g.clq", PATH).names[0].graph_hash
    for whole in (zipped(members), *(m.compress(tarred(members)) for m in (gzip, bz2, lzma))):
        for _ in range(60):
            damaged = bytearray(whole)
            damaged[rng.randrange(len(whole))] = rng.randrange(256)
            summary = take("set.zip", bytes(damaged))
            assert {name.graph_hash for name in summary.names} <= {right}
            assert summary.names or summary.refusals


def test_limits_of_nesting_and_of_unpacked_size(take, monkeypatch):
    nested = PATH
    for _ in range(limits.MAX_NESTING):
        nested = gzip.compress(nested)
    assert take("deep.gz", nested).stored == 1
    assert "limit of 5 layers" in take("deeper.gz", gzip.compress(nested)).refusals[0]
    monkeypatch.setattr(limits, "ANY_EXPANSION_BYTES", 1 << 20)
    bomb = PATH + b"\n" * (4 << 20)
    assert "times its size" in take("bomb.clq.gz", gzip.compress(bomb)).refusals[0]
    summary = take("set.zip", zipped({"a.clq": bomb, "b.clq": PATH}))
    assert (stored(summary), len(summary.refusals)) == (["set/b"], 1)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 70_000)
    assert "larger than the limit" in take("big.clq.gz", gzip.compress(noisy(0))).refusals[0]


@pytest.fixture(scope="module")
def server():
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            path, content = self.path.partition("?")[0], zipped({"g.clq": PATH})
            if path == "/moved.zip":
                self.send_response(302)
                self.send_header("Location", "/my%20set.zip")
            else:
                self.send_response(404 if path == "/none.zip" else 200)
            self.send_header("Content-Length", str(len(content) + (path == "/cut.zip")))
            self.end_headers()
            self.wfile.write(PATH.ljust(len(content)) if path == "/g.clq" else content)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as httpd:
        threading.Thread(target=httpd.serve_forever, args=(0.05,), daemon=True).start()
        yield f"http://127.0.0.1:{httpd.server_port}"
        httpd.shutdown()


def test_urls_are_fetched_and_checked(database, server, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")

    def fetch(path, **options):
        return import_sources(database, [server + path], ImportOptions(**options))

    assert "checksum is sha256:" in fetch("/g.clq", checksum="0" * 64).refusals[0]
    assert "404" in fetch("/none.zip").refusals[0]
    assert "cut short" in fetch("/cut.zip").refusals[0]
    assert dump(database) == [[], []]
    digest = hashlib.sha256(PATH.ljust(len(zipped({"g.clq": PATH})))).hexdigest()
    assert stored(fetch("/g.clq", checksum=f"SHA256:{digest}")) == ["default/g"]
    assert stored(fetch("/my set.zip?token=secret")) == ["my set/g"]
    assert stored(fetch("/moved.zip")) == ["moved/g"]
    assert "secret" not in str(dump(database))


@pytest.mark.parametrize("wrong", [{"checksum": "12ab"}, {"format": "xls"}, {"collection": "a/b"}])
def test_a_wrong_call_is_raised(take, wrong):
    with pytest.raises(UsageError):
        take("g.clq", PATH, **wrong)


def test_the_command_lists_refusals_and_exits_with_1(cli, tmp_path):
    (tmp_path / "set.zip").write_bytes(zipped({"a.clq": PATH, "b.clq": PATH[:-6] * 2}))
    (tmp_path / "README").write_text("These are no graphs, but words.\n")
    result = cli("import", "set.zip", "README", "absent.clq", status=1)
    assert result.stdout == "1 stored, 0 already there, 0 skipped as not graphs, 3 refused.\n"
    assert "Refused: set.zip: b.clq, line 3" in result.stderr


def test_every_expected_case_holds(database, shared):
    for case in csv.DictReader((shared / "inputs/expected.csv").read_text().splitlines()):
        path = shared / "inputs" / case["file"]
        summary = import_sources(database, [str(path)], ImportOptions())
        with database.read() as connection:
            graphs = [load_graph(connection, name.graph_hash) for name in summary.names]
            query = select(schema.names.c.warnings).where(schema.names.c.archive == str(path))
            warnings = [each for row in connection.scalars(query) for each in json.loads(row)]
        warnings = [each for each in warnings if "dropped the edge weights" not in each]
        outcome = "refuse" if summary.refusals else "warn" if warnings else "read"
        figures = zip(*((g.n, g.m, g.weights.sum()) for g in graphs), strict=True)
        found = [" ".join(map(str, column)) for column in figures] or ["", "", ""]
        assert [case["file"], outcome, *found] == list(case.values())[:5]
        assert case["message_names"] in " ".join(summary.refusals + warnings).replace(str(path), "")


@pytest.mark.parametrize(
    ("source", "count"),
    [
        ("bhoslib.tar.gz", 40),
        ("weighted-clique.tar.xz", 22),
        ("cog-proteins.tar.gz", 77),
        ("pace2021-cluster-editing.tar.gz", 100),
        ("fusarium.cm", 1),
        ("metis", 8),
    ],
)
def test_public_archives_import_whole(database, shared, source, count):
    summary = import_sources(database, [str(shared / "data" / source)], ImportOptions())
    assert (summary.stored, summary.refusals, summary.skipped) == (count, [], [])
