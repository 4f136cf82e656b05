"""Tables, matrices, lists and other tools' formats: read rightly, doubted aloud, or refused."""

import csv
import io
import pickle
import zipfile

import numpy as np
import pytest
from scipy import sparse

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.formats.detection.detect import detect
from boundbook.catalog.formats.parsing import document
from tests.support.reading import document_of, doubts_of, read_one, spelled

PATH, NAMES = "1-2 2-3 3-4", "ann-bob bob-cy"
GEXF = "<gexf><graph><nodes>{}</nodes><edges>{}</edges></graph></gexf>"

READ = [
    (",0,1\n0,1,2\n1,2,3\n2,3,4\n", PATH),
    ("\t0\t1\n4\t1\t2\n7\t2\t3\n5\t3\t4\n", PATH),
    (",Unnamed: 0,from,to\n0,0,1,2\n1,1,2,3\n2,2,3,4\n", PATH),
    ('"";"X1";"X2";"weight"\n"1";1;2;0,5\n"2";2;3;1\n"3";3;4;2\n', PATH),
    ('"V1" "V2"\n"7" "ann" "bob"\n"3" "bob" "cy"\n', NAMES),
    ("Friends,,\n,0,1\n0,1,2\n1,2,3\n,0,1\n0,3,4\n", PATH),
    ("Edge weight\tFrom node\tTo node\n5\t1\t2\n5\t2\t3\n6\t3\t4\n", PATH),
    ("0,1\nann,bob\nbob,cy\n", NAMES),
    ("weight,i,j\n5,1,2\n6,2,3\n7,3,4\n", PATH),
    ("gene1,score,gene2\nann,0.5,bob\nbob,1,cy\n", NAMES),
    ("score1,score2,gene1,gene2\n1,2,ann,bob\n3,4,bob,cy\n", NAMES),
    ("start,end,source,target\n10,20,1,2\n10,30,2,3\n20,30,3,4\n", PATH),
    ("source,from,to\nweb,1,2\nweb,2,3\nbook,3,4\n", PATH),
    ("from_name,to_name,from_id,to_id\nann,bob,1,2\nbob,cy,2,3\n", NAMES),
    ("from_name,to_name,from_id,to_id\nann,bob,1,2\nbob,ann,2,3\nann,cy,3,4\n", PATH),
    ("% Contacts\n% columns: t, i, j\n% 2020\n90 1 2\n95 2 3\n99 3 4\n", PATH),
    ("# time user friend\n90 1 2\n95 2 3\n99 3 4\n", PATH),
    ("ann -- bob\nbob -- cy\n", NAMES),
    ("| from | to |\n|---|---|\n| ann | bob |\n| bob | cy |\n", NAMES),
    ("5\n1 2\n2 3\n3 4\n", PATH + " 5"),
    ("4\n3\n1,2\n2,3\n3,4\n", PATH),
    ("5 3\n1 2 7\n2 3 -1\n3 4 2\n", PATH + " 5"),
    ("5 5 3\n1 2\n2 3\n3 4\n", PATH + " 5"),
    ("3 2\nann bob\nbob cy\n", NAMES),
    ("2\nann bob\nbob cy\n", NAMES),
    ("0 1 1\n1 0 0\n1 0 0\n", "1-2 1-3"),
    ("0 1 2\n1 0 1\n2 1 0\n", "1-2 1-3 2-3"),
    ("name;ann;bob;cy\nann;;1;\nbob;1;;1\ncy;;1;\n", NAMES),
    (",ann,bob,cy\ncy,0,1,0\nann,0,1,0\nbob,1,0,1\n", NAMES),
    ('"","V1","V2","V3"\n"1",FALSE,TRUE,FALSE\n"2",NA,FALSE,TRUE\n"3",NA,NA,FALSE\n', "1-2 2-3"),
    ('"X7" "X8" "X9"\n"7" 0 1 0\n"8" 1 0 0\n"9" 0 0 0\n', "7-8 9"),
    ("ann bob cy\n0 1 0\n1 0 1\n0 1 0\n", NAMES),
    ("Friends,,,\n,ann,bob,cy,\nann,0,1,0,\nbob,1,0,1,\ncy,0,1,0,\n", NAMES),
    ("# each line is weight from to\n5 1 2\n6 2 3\n7 3 4\n", PATH),
    ("1: {2}\n2: {1, 3}\n3: {4}\n", PATH),
    ("ann 0 1 0\nbob 1 0 1\ncy 0 1 0\n", NAMES),
    ("1: [2]\n2: [1, 3]\n3: [4]\n5: []\n", PATH + " 5"),
    ("1 -> 2\n2 -> 1 3\n3 -> 4\n", PATH),
    ("ann,bob,\nbob,ann,cy\ncy,,\n", NAMES),
    ('*Vertices 4\n1 "a b"\n2 "c"\n*Arcs :1 "x"\n1 2 c Blue\n*Edgeslist\n2 3 4\n', "a b-c c-3 c-4"),
    ("*Network n\n*vertices 3 1\n*matrix\n1 1\n", "1-2 1-3"),
    ('{"nodes":[{"name":"x"},{"name":"y"}],"links":[{"source":1,"target":0}]}', "x-y"),
    ('{"edges":[{"from":[0,1],"to":5}],"nodes":[{"id":5},{"id":[0,1]}]}', "5-(0, 1)"),
    (
        GEXF.format(
            '<node id="0" label="x"/><node id="1" label="y"/>', '<edge source="1" target="0"/>'
        ),
        "x-y",
    ),
    (
        '<graphml><graph><node id="n0"><data key="d"><y:ShapeNode><y:NodeLabel>ash<y:LabelModel/>'
        "</y:NodeLabel></y:ShapeNode></data></node></graph></graphml>",
        "ash",
    ),
    ('from,to\n"NA","US"\n"US","DE"\n', "DE-US NA-US"),
]

DOUBTED = [
    ("source,target,km\nid,id,km\n1,2,5\n2,3,6\n3,4,7\n", PATH, "units"),
    ("source,target,km\n,,[km]\nann,bob,5\nbob,cy,6\n", NAMES, "units"),
    ("source,target,km\nann,bob,5\nbob,cy,6\nTotal,,11\n", NAMES, "totals"),
    (",from,to\n0,1,2\n1,2,3\n2,3,4\nsum,6,9\n", PATH, "totals"),
    ("from,to\n1,2\n2,3\n3,4\nInsgesamt,3\n", PATH, "totals"),
    ("1 2\n2 3\n3 4\nTotal 3\n", PATH, "totals"),
    ('"from","to"\n"ann","bob"\n"bob","cy"\n"dee",NA\nNA,NA\n', NAMES + " dee", "2 rows with NA"),
    ("from,to\nann,bob\nbob,cy\nNA,cy\n", NAMES, "1 row with NA"),
    ('"from","to"\n"NA","x"\n"y",NA\n', "NA-x y", "1 row with NA"),
    ("from,to\nHA,NA\nNA,NP\n", "HA-NA NA-NP", "NA was taken as a label"),
    ("1 1e+05\n100000 1\n", "1-100000 1-1e+05", "'100000' and '1e+05'"),
    ("1 2e+05\n", "1-2e+05", "200000"),
    ("0,1\n1,2\n", "0-1 1-2", "--columns 0,1"),
    ("1;2;3\n3;4;5\n5;6;1\n", "1-2 3-4 5-6", "--as adjacency-list"),
    ("from,to,n\n1,2,1\n2,3,0\n", "1-2 2-3", "--edge-above 0"),
    ("0 1 -1\n1 0 1\n-1 1 0\n", "1-2 1-3 2-3", "--edge-above 0"),
    ("*Vertices 2\n", "1 2", "cut short"),
]

REFUSED = [
    ("0,5,6\n1,5,7\n2,6,7\n", "--columns 2,3"),
    ("0,ann,bob\n1,bob,cy\n", "--columns 2,3"),
    ("140 1 2\n160 2 3\n180 3 4\n", "--columns 2,3"),
    ("ann 0.1 bob\nbob 0.2 cy\ncy 0.3 ann\n", "--columns 1,3"),
    ("1 pp 2\n2 pp 3\n3 pp 1\n", "--columns 1,3"),
    ("0.5 1 2\n0.5 2 3\n0.7 3 1\n", "--columns 2,3"),
    ("id,left,right\n1,5,6\n2,6,7\n3,5,7\n", "--columns"),
    (",name,club\n0,ann,red\n1,bob,red\n", "--columns"),
    ("start,end,gene1,gene2\n1,2,x,y\n", "--columns start,end or --columns gene1,gene2"),
    ('source,target\n1,"[2, 3]"\n2,[3]\n', "several neighbours"),
    ("1\t2,3,4\n2\t3\n", "several neighbours"),
    ("[1, 2],\n[2, 3],\n[3, 1],\n", "bracket"),
    (",0,1,2\n1,2,3,4\n2,1,,\n3,1,,\n4,1,,\n", "lists of neighbours"),
    ("node,n1,n2,n3\n1,2,3,4\n2,1,,\n", "--columns"),
    ("Nodes: 4\nEdges: 3\n1 2\n2 3\n3 4\n", "neither an edge"),
    ("nodes 4\n1 2\n2 3\n3 4\n", "neither an edge"),
    ("4;3\n1;2\n2;3\n3;4\n", "--as counted-edgelist"),
    ("4 4 3\n1 2 1\n2 3 1\n3 4 1\n", "--as counted-edgelist"),
    ("2 3 3\n1 1 5\n1 3 5\n2 2 5\n", "not square"),
    ("6\n1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n", "vertices or the edges"),
    ("5 4\n1 2 7\n2 3 1\n3 4 2\n", "cut short"),
    ("0 1 1 0\n1 0 1 1\n1 1 0 0\n", "not square"),
    ("1 1 0\n1 0 1\n1 1 1\n", "--as adjacency-matrix"),
    (",a,b,c,d,e\np,0,1,0,0,0\nq,1,0,0,0,0\nr,0,0,0,1,0\ns,0,0,1,0,0\nt,0,0,0,0,0\n", "no column"),
    (",a,b,All\na,0,1,1\nb,1,0,1\nAll,1,1,2\n", "totals"),
    ("0 1 2\n1 2 3\n2 3 0\n3 0 1\n", "--as adjacency-list"),
    ("1: 2 2 3\n2: 1 1\n3: 1 1\n", "count the neighbours"),
    ("1: (2,5) (3,1)\n2: (1,5)\n", "weight"),
    ("#a.py\n# GMT now\n1 2 3\n2 3\n", "cut short"),
    ("3\n2 1 2\n1 0\n1 0\n", "LAD"),
    ("*Vertices 2\n*Edges 2\n1 2\n", "cut short"),
    ("*Vertices 2\n*Edges\n1 3\n", "2 vertices"),
    ("*Vertices 2\n*Edges\n1 2\n*Network b\n", "one network"),
    ("*Vertices 99999999\n", "limit"),
    ('{"nodes":[{"id":1},{"id":2}],"links":[{"source":0,"target":1}]}', "no declared node"),
    ('{"nodes":[{"id":1}],\n"links":[', "cut short"),
    (GEXF.format('<node id="0"><nodes><node id="1"/></nodes></node>', ""), "nested"),
    ('<!DOCTYPE g [<!ENTITY a "b">]><gexf/>', "entities"),
    ("// x\ndigraph {\n a -> b\n}\n", "DOT"),
    ("# 1\n2 0.5\n3 1\n# 2\n3 1\n", "LGL"),
    ("1 ann\n2 bob\n#\n1 2\n", "TGF"),
    ("dl n=3\nformat=edgelist1\ndata:\n1 2\n", "UCINET"),
    ("nodedef>name\na\nb\nedgedef>node1,node2\na,b\n", "GDF"),
    ('{"a": ["b"], "b": ["a"]}', "JSON"),
    (pickle.dumps({1: 2}), "pickle"),
]


@pytest.mark.parametrize(("text", "expected"), READ)
def test_a_layout_with_evidence_gives_its_graph(text, expected, monkeypatch):
    for block_bytes, line_end in ((document.BLOCK_BYTES, "\n"), (7, "\r\n")):
        monkeypatch.setattr(document, "BLOCK_BYTES", block_bytes)
        parsed = read_one(text.replace("\n", line_end))
        assert (spelled(parsed), doubts_of(parsed)) == (expected, [])


@pytest.mark.parametrize(("text", "expected", "doubt"), DOUBTED)
def test_a_guess_is_a_warning(text, expected, doubt):
    parsed = read_one(text)
    assert spelled(parsed) == expected
    assert [doubt in each for each in doubts_of(parsed)] == [True]


@pytest.mark.parametrize(("text", "cause"), REFUSED)
def test_a_second_reading_or_a_foreign_format_is_refused(text, cause):
    with pytest.raises(BoundbookError, match=cause):
        read_one(text, "a.csv")


@pytest.mark.parametrize(
    ("text", "columns", "expected"),
    [
        ("0,1,2\n1,2,3\n2,3,4\n", "2,3", PATH),
        ("0,1\n1,2\n2,3\n3,4\n", "0,1", PATH),
        ("0,1\n1,2\n", "1,2", "0-1 1-2"),
        (",0,1,2\n0,9,1,2\n1,9,2,3\n2,9,3,4\n", "1,2", PATH),
        ("Who;When;With whom\nann;may;bob\nbob;may;cy\n", "who, With whom", NAMES),
        ("# a b c\nann x bob\nbob x cy\n", "a,c", NAMES),
        ("ann pp bob\nbob pp cy\n", "1,3", NAMES),
    ],
)
def test_columns_settle_the_doubt(text, columns, expected):
    parsed = read_one(text, columns=columns)
    assert (spelled(parsed), doubts_of(parsed)) == (expected, [])


@pytest.mark.parametrize(
    ("columns", "cause"), [("a,x", "no header"), ("1,4", "only 3"), ("a", "A,B"), ("a,a", "A,B")]
)
def test_columns_that_are_not_there_are_refused(columns, cause):
    with pytest.raises((BoundbookError, ValueError), match=cause):
        read_one("a,b,c\n1,2,3\n", columns=columns)


def test_loops_that_other_columns_would_avoid_are_a_doubt():
    assert "--columns 2,3" in doubts_of(read_one("1 1 2\n1 1 3\n2 2 3\n1 3 4\n"))[-1]


def test_a_third_column_names_the_weight():
    parsed = read_one("a,b,c,d\n1,2,7,8\n", columns="a,b,d", edge_weights=True)
    assert parsed.graph.edge_weights.values.tolist() == [8]


def test_a_total_is_found_at_the_end_of_a_long_table():
    text = "from,to,km\n" + "".join(f"{v},{v + 1},2\n" for v in range(300)) + "TOTAL,45150,600\n"
    assert read_one(text).graph.m == 300
    assert read_one(text + "TOTAL,7,2\n").graph.m == 302  # twice, it is a vertex


def archived(**arrays):
    stream = io.BytesIO()
    np.savez(stream, **arrays)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"data": np.array([1], object)}, "pickled"),
        ({"indices": [7]}, "damaged"),
        ({"shape": [2, 3]}, "not square"),
        ({"format": "coo", "row": [0], "col": [1], "shape": [10**9] * 2}, "limit"),
    ],
)
def test_a_sparse_matrix_is_held_to_the_limits(change, cause):
    arrays = {"indices": [1], "indptr": [0, 1, 1], "format": "csr", "shape": [2, 2], "data": [1]}
    assert spelled(read_one(archived(**arrays))) == "1-2"
    with pytest.raises(BoundbookError, match=cause):
        read_one(archived(**arrays | change))


def test_an_array_that_declares_more_than_it_holds_takes_no_memory():
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive, archive.open("indices.npy", "w") as member:
        header = {"descr": "<i8", "fortran_order": False, "shape": (10**12,)}
        np.lib.format.write_array_header_1_0(member, header)
    with pytest.raises(BoundbookError, match="cut short"):
        read_one(stream.getvalue())


def test_a_zero_that_a_sparse_matrix_stores_is_no_edge():
    stream = io.BytesIO()
    sparse.save_npz(stream, sparse.coo_array(([0, 2, 3], ([0, 1, 1], [1, 2, 2])), (3, 3)))
    assert spelled(read_one(stream.getvalue())) == "2-3 1"
    assert read_one(stream.getvalue(), edge_weights=True).graph.positive_weight == 5


@pytest.mark.parametrize("text", [case[0] for case in READ + DOUBTED + REFUSED])
def test_the_place_of_a_file_does_not_change_its_format(text):
    def found(is_named):
        try:
            return detect(document_of(text, "a.txt"), is_named)
        except BoundbookError:
            return None

    assert found(is_named=True) == found(is_named=False)


def test_every_shared_layout_has_its_outcome(shared):
    for case in csv.DictReader((shared / "layouts/expected.csv").read_text().splitlines()):
        name, outcome, *counts = case.values()
        try:
            parsed = read_one((shared / "layouts" / name).read_bytes(), name)
        except BoundbookError:
            assert outcome != "read", name
            continue
        graph = parsed.graph
        if [graph.n, graph.m, graph.weights.sum()] != list(map(int, counts)):
            assert outcome == "doubt", name
            assert any("--" in each or "look alike" in each for each in doubts_of(parsed)), name
