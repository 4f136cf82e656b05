"""Each small file gives exactly its graph, or is refused with its line and cause."""

import pytest

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.formats.detection.detect import detect
from boundbook.catalog.formats.parsing import document
from tests.support.reading import document_of, doubts_of, labels_of, read_one, spelled

MATRIX = "%%MatrixMarket matrix "
GRAPHML = (
    '<?xml version="1.0"?>\n<graphml>\n<key id="d0" for="node" attr.name="weight"/>\n{}</graphml>'
)

CLEAN = [
    ("a.clq", "c ação\np edge 4 2\ne 1 2\ne 3 2\n", "1-2 2-3 4"),
    ("a.txt", "P EDGES 3 4\nE 1 2\ne 2 1\ne\t2\t3 0.5\ne 3 2\n", "1-2 2-3"),
    ("a.col", "p col 3 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", "1-2 2-3"),
    ("a.gr", "p sp 2 2\na 1 2 7\na 2 1 7\n", "1-2"),
    ("a.graph", "p tw 3 1\nc between\n3 1\n", "1-3 2"),
    ("a.clq", "p edge 2 1\nd 2 L2\nv 1 9\nv 2 9\nx seed 1\ne 1 2\n", "1-2"),
    ("a.clq", "p edge 0 0\n", ""),
    ("a.graph", "% note\n4 1\n3\n\n1\n\n", "1-3 2 4"),
    ("a.txt", "3 2\n2\n1 3\n2\n", "1-2 2-3"),
    ("a.graph", "3 3\n2 3\n1 3\n1 2\n", "1-2 1-3 2-3"),
    ("a.graph", "1 2\n2 3\n3 4\n", "1-2 2-3 3-4"),
    ("a.mtx", MATRIX + "coordinate real general\n3 3 2\n1 2 -1.5\n3 2 1e3\n", "1-2 2-3"),
    ("a.txt", MATRIX + "coordinate complex hermitian\n2 2 1\n2 1 0 1\n", "1-2"),
    ("a.mtx", MATRIX + "array integer symmetric\n3 3\n0\n0\n1\n0\n1\n0\n", "1-3 2-3"),
    ("a.mtx", MATRIX + "array real skew-symmetric\n3 3\n1\n0\n2\n", "1-2 2-3"),
    ("a.mtx", MATRIX + "array real general\n2 2\n0\n1\n1\n0\n", "1-2"),
    ("a.txt", "Bw\n", "1-2 1-3 2-3"),
    ("a.txt", ":Fa@x^\n", "1-2 1-3 2-3 6-7 4 5"),
    (
        "a.xml",
        GRAPHML.format('<graph><edge source="é" target="a"/><node id="é"/><node id="a"/></graph>'),
        "é-a",
    ),
    (
        "a.txt",
        'Creator "x"\ngraph\n[\n node [ id 7 label "b [\n&amp;" ] # ]\n'
        ' node [ id 3 label "a" ]\n edge [ source 3 target 7 ] ]',
        "b [\n&-a",
    ),
    ("a.gml", 'graph [ node [ id 7 label "a" graphics [ id 1 ] ] node [ id 3 label "a" ] ]', "7 3"),
    ("a.cm", "3\n#a\nb é\nc\n0,5\t-inf\n0\n", "#a-b é c"),
    ("a.txt", "3\na\nb\nc\n-1 1\n1\n", "a-c b-c"),
    ("a.dimacs", "3\n1 2 5\n1 3 0\n2 3 -1,5\n", "1-2 3"),
    ("a.csv", "3;;\n1;2;0,5\n1;3;0\n2;3;-1\n", "1-2 3"),
    ("a.txt", "# Nodes: 3 Edges: 2\n# From\tTo\n10\t9\n9\t100\n", "9-10 9-100"),
    ("out.a", "% sym positive\n% 2 3 3\n1 2 4 1700000\n2 3\n", "1-2 2-3"),
    ("out.a", "% bip unweighted\n1 1\n2 1\n1 2\n", "L1-R1 L1-R2 L2-R1"),
    ("a.txt", "007 7\n7 x\n", "007-7 7-x"),
    ("a.txt", "1 99999999999999999999\n1 123456789012\n", "1-123456789012 1-99999999999999999999"),
    ("a.txt", "1 2 0,5\n2 3 1,5\n", "1-2 2-3"),
    ("a.txt", "a b 0,5\nb c 1,5\n", "a-b b-c"),
    ("a.txt", "a b {'x': 1, 'y': 2}\nb c {}\n", "a-b b-c"),
    ("a.txt", "1 2 # first\n2 3\n", "1-2 2-3"),
    ("a.txt", "a\tb\nb c\nc\t\td\n", "a-b b-c c-d"),
    ("a.txt", '"from" "to"\n"a b" "c"\n', "a b-c"),
    ("a.tsv", "New York\tSão Paulo\nSão Paulo\tC#\n", "C#-São Paulo New York-São Paulo"),
    ("a.csv", "c,d\nc,e\np,c\n", "c-d c-e c-p"),
    ("a.csv", "a, b\nb , c\n", "a-b b-c"),
    ("a.csv", "1,2,\n2,3,4\n", "1-2 2-3"),
    ("a.csv", "Title, with a comma\n\nFrom;To;Weight\na;b,c;0,5\n;;\n", "a-b,c"),
    ("a.csv", "sep=;\na;b\nb;c\n", "a-b b-c"),
    ("a.csv", ",weight,Target,Source\n0,5,a,b\n1,6,b,c\n", "a-b b-c"),
    ("a.csv", 'source,target,note\na,"b ""x""","two\n# lines"\na,"#c",\n', '#c-a a-b "x"'),
    ("a.csv", "source,target\n1,2\nsource,target\n2,3\n", "1-2 2-3"),
    ("a.csv", "Gene A,Gene B\nx,y\n", "x-y"),
    ("a.csv", "node1,node2\nnode2,node3\n", "node1-node2 node2-node3"),
    ("a.txt", "go from\nfrom to\nto go\n", "from-go from-to go-to"),
    ("a.txt", "Source,Target\nNA,null\n", "NA-null"),
]

WARNED = [
    ("a.col", "p edge 2 2\ne 1 2\ne 2 2\n", "1-2", "1 loop"),
    ("a.col", "p edge 3 4\ne 1 2\ne 2 3\n", "1-2 2-3", "exactly half"),
    ("a.col", "p edge 3 1\ne 1 2\ne 2 3\n", "1-2 2-3", "all were read"),
    ("a.clq", "p edge 2 0\nn 1 5\n", "1 2", "no weight line"),
    ("a.graph", "3 1\n2\n1", "1-2 3", "isolated"),
    ("a.graph", "2 1 10 2\n5 6 2\n7 8 1\n", "1-2", "kept the first"),
    ("a.mtx", MATRIX + "coordinate real general\n3 3 2\n1 2 0\n3 2 1\n", "2-3 1", "are 0"),
    ("a.cm", "2\na\na\n1\n", "a#1-a#2", "share a name"),
    ("a.txt", "3\n1 2 5\n", "1-2 3", "1 of the 3 pairs"),
    ("a.txt", "# Nodes: 5 Edges: 1\n1 2\n", "1-2", "5 vertices"),
    ("a.csv", "user,friend\n1,2\n2,3\n", "1-2 2-3", "as a header"),
    (
        "a.csv",
        "person,friend\nann,bob\nbob,cy\n",
        "ann-bob bob-cy friend-person",
        "not as a header",
    ),
    ("a.txt", "1 2\n2.0 3\n", "1-2 3-2.0", "look alike"),
    ("a.txt", "é b\nb e\u0301\n", "b-e\u0301 b-é", "look alike"),
    ("a.csv", "1,2\n2,NaN\n", "1-2 2-NaN", "among whole numbers"),
    ("a.txt", "a b\n#c b\nb d\n", "a-b b-d", "line 2"),
    ("a.txt", "4 6\n1 2\n2 3\n3 4\n3 1\n", "1-2 1-3 2-3 3-4 4-6", "edges are missing"),
]

REFUSED = [
    ("a.clq", " \n", None, "empty"),
    ("a.clq", "c nothing\n", None, "no line like"),
    ("a.clq", "p edge 3 3\ne 1 2\n", 1, "declares 3 edges.*cut short"),
    ("a.clq", "p edge 4 3\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", 1, "cut short"),
    ("a.clq", "p edge 3 2\ne 1 2\ne 2", 3, "cut short"),
    ("a.clq", "p edge 3 1\n\ne 1 4\n", 3, "vertex 4.*3 vertices"),
    ("a.clq", "p edge 3 1\ne 0 1\n", 2, "from 1"),
    ("a.clq", "p edge 3 1\ne 1 18446744073709551618\n", 2, "3 vertices"),
    ("a.clq", "p edge 3 1\ne 1 2.5\n", 2, "not a vertex"),
    ("a.clq", "p edge 2 1\ne 1 2\np edge 2 1\n", 3, "second `p`"),
    ("a.clq", "p edge 3 2\ne 1 2 e 2 3\n", 2, "more than two"),
    ("a.clq", "p edge 2 1\ne 1 2\n\0\0", 3, "zero byte"),
    ("a.txt", "e 1 2\ne 2 3\n", 1, "before any"),
    ("a.txt", "My graph\np edge 2 1\ne 1 2\n", 1, "before any"),
    ("a.txt", "p cnf 3 1\n1 -2 0\n", 1, "cnf"),
    ("a.clq", "p edge 20000001 0\n", 1, "limit"),
    ("a.clq", "p edge 100000 200000001\n", 1, "limit"),
    ("a.clq", "p edge 1 0\nn 1 2.5\n", 2, "--weight-scale"),
    ("a.clq", "p edge 1 0\nn 1 -2\n", 2, "negative"),
    ("a.clq", "p edge 1 0\nn 1 1,000\n", 2, "thousands"),
    ("a.clq", "p edge 1 0\nn 1 2\nn 1 3\n", 2, "two different weights"),
    ("a.clq", "p edge 2 0\nn 1 9223372036854775807\nn 2 1\n", None, "add up"),
    ("a.graph", "3 2\n2 3\n1\n\n", 2, "vertex 3 does not list 1"),
    ("a.graph", "5 5\n2 5\n1 3\n2 4\n", 1, "cut short"),
    ("a.txt", "5 4\n2\n1 3\n2 4\n", 1, "cut short"),
    ("a.graph", "2 1\n2\n1\n1\n", 4, "beyond"),
    ("a.graph", "2 1 1\n2 5\n1\n", 3, "edge weight"),
    ("a.txt", "3 3\n2 3\n1 3\n1 2\n", None, "--as edgelist or --as metis"),
    ("a.txt", "4 2\n1 2\n3 4\n", 1, "--as counted-edgelist"),
    ("a.txt", "These are no graphs, but words.\n", None, "no known"),
    ("a.sol", "1 2\n2 3\n", None, "no known"),
    ("a.txt", "0 1\n1 2 3\n", 2, "3 columns"),
    ("a.txt", "a pp b\nb pp c\n", 1, "--as edgelist"),
    ("a.txt", "# Nodes: 4 Edges: 3\n1 2\n", 1, "cut short"),
    ("out.a", "% sym unweighted\n% 3 4 4\n1 2\n", 2, "cut short"),
    ("a.txt", "a #b\n#b c\na d\n", 2, "comment or an edge"),
    ("a.csv", "instance,best,time\nbrock,21,0.5\n", 1, "source and target"),
    ("a.csv", "Id,Label\n1,Ann\n2,Bob\n", 1, "source and target"),
    ("a.csv", "1,2\n#N/A,3\n", 2, "spreadsheet"),
    ("a.csv", "source,target\n", None, "no edges"),
    ("a.csv", "source,target,w\na,b,1\nc,,1\n", 3, "lacks"),
    ("a.csv", "source,target,w\n1,2,1\n,3,1\n", 3, "lacks"),
    ("a.csv", "source,target\nLee, Ann,Bob\n", 2, "double quotes"),
    ("a.csv", 'source,target\na,"b\nc,d\n', 2, "quotation mark"),
    ("a.mtx", "3 3 1\n1 2 1\n", 1, "MatrixMarket"),
    ("a.mtx", MATRIX + "coordinate pattern general\n2 3 1\n1 2\n", 2, "not square"),
    ("a.mtx", MATRIX + "coordinate pattern general\n3 3 3\n1 2\n", 2, "cut short"),
    ("a.g6", "Bw\nD?\n", 2, "cut short"),
    ("a.g6", "A!\n", 1, "not graph6"),
    ("a.g6", "~~~~~~~~\n", 1, "limit"),
    ("a.cm", "3\na\nb\nc\n1 1\n", 1, "cut short"),
    ("a.cm", "3\na\nb\nc\n1 nan\n1\n", 5, "not a number"),
    ("a.cm", "3\na\nb\nc\n-Inf --inf\n1\n", 5, "'--inf' is not a number"),
    ("a.cm", "3\na\nb\nc\n0 1 1\n1 0 1\n", 5, "upper triangle"),
    ("a.txt", "2\n1 2 5\n2 1 -5\n", None, "pair 1 2"),
    ("a.graphml", GRAPHML.format('<graph><edge source="a" target="a"/></graph>'), 4, "no declared"),
    ("a.graphml", GRAPHML.format("<graph><hyperedge/></graph>"), 4, "hyperedges"),
    ("a.graphml", '<graphml><graph>\n<node id="a"/>', 3, "cut short"),
    ("a.graphml", '<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', 1, "entities"),
    ("a.gml", "graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", 3, "twice"),
    ("a.gml", "graph [\nnode [ id 1 ]\n", 2, "cut short"),
]

SAVED = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "latin-1": lambda text: text.encode("latin-1"),
    "windows": lambda text: text.replace("\n", "\r\n"),
    "windows twice": lambda text: text.replace("\n", "\r\r\n"),
    "old mac": lambda text: text.replace("\n", "\r"),
    "blank lines after": lambda text: text + "\n\n \n",
}


@pytest.mark.parametrize(("name", "text", "expected"), CLEAN)
def test_a_file_gives_its_graph_however_it_was_saved(name, text, expected, monkeypatch):
    for block_bytes in (document.BLOCK_BYTES, 7):
        monkeypatch.setattr(document, "BLOCK_BYTES", block_bytes)
        for way, save in {"as it is": str, **SAVED}.items():
            parsed = read_one(save(text), name)
            assert (spelled(parsed), doubts_of(parsed)) == (expected, []), (way, block_bytes)


@pytest.mark.parametrize(("name", "text", "expected", "warning"), WARNED)
def test_what_is_dropped_or_guessed_is_a_warning(name, text, expected, warning):
    parsed = read_one(text, name)
    assert spelled(parsed) == expected
    assert [warning in each for each in doubts_of(parsed)] == [True]


@pytest.mark.parametrize(("name", "text", "line", "cause"), REFUSED)
def test_a_refusal_names_the_line_and_the_cause(name, text, line, cause):
    with pytest.raises(BoundbookError, match=cause) as refusal:
        read_one(text, name)
    assert refusal.value.line == line


@pytest.mark.parametrize("fmt", ["0", "1", "10", "11", "100", "101", "110", "111", "001", "010"])
def test_metis_with_every_fmt(fmt):
    size, weight, edge_weight = map(int, fmt.zfill(3))
    lines = [
        "9 " * size + f"{own} " * weight + " ".join(f"{v}" + " 3" * edge_weight for v in neighbours)
        for own, neighbours in ((5, [2]), (0, [1, 3]), (7, [2]))
    ]
    parsed = read_one("\n".join([f"3 2 {fmt}", *lines]), "a.graph")
    assert spelled(parsed) == "1-2 2-3"
    assert parsed.graph.weights.tolist() == ([5, 0, 7] if weight else [1, 1, 1])


def test_binary_dimacs_is_read_whole_or_refused():
    preamble = b"c x\np edge 9 3\n"
    content = b"%d\n%s" % (len(preamble), preamble) + b"\0\x80" + bytes(6) + b"\x41\0"
    assert spelled(read_one(content, "any")) == "1-2 2-9 8-9 3 4 5 6 7"
    for damaged in (content[:-1], content + b"more", content.replace(b"\0\x80", b"\x01\x80")):
        with pytest.raises(BoundbookError, match=r"cut short|damaged"):
            read_one(damaged, "any")


def test_weights_are_exact_and_scaled_in_decimal():
    text = "p edge 3 0\nn 1 {}\nn 2 {}\nv 3 {}\n"
    exact = read_one(text.format(2**62 + 1, "2.0", "1e3"))
    assert exact.graph.weights.tolist() == [2**62 + 1, 2, 1000]
    scaled = read_one(text.format("1.005", "0,25", 3), weight_scale=100)
    assert scaled.graph.weights.tolist() == [101, 25, 300]


@pytest.mark.parametrize(
    "text",
    [
        "3\n1 2 0.5\n1 3 0.6\n2 3 -1\n",
        "3\n1\n2\n3\n0.5 0.6\n-1\n",
        "1 2 0.5\n1 3 0.6\n2 3 -1\n",
        "from;to;year;score\n1;2;1999;0,5\n1;3;1999;0,6\n",
        MATRIX + "coordinate real general\n3 3 2\n1 2 0.5\n1 3 0.6\n",
    ],
)
def test_an_edge_is_a_value_strictly_above_the_threshold(text):
    parsed = read_one(text, edge_above=0.5)
    assert (spelled(parsed), doubts_of(parsed)) == ("1-3 2", [])


def test_a_threshold_that_cannot_apply_is_a_warning():
    assert "not applied" in read_one("p edge 2 1\ne 1 2 0.1\n", edge_above=0.5).warnings[-1]


def test_as_settles_what_is_ambiguous():
    assert spelled(read_one("4 2\n1 2\n3 4\n", format="edgelist")) == "1-2 2-4 3-4"
    assert spelled(read_one("4 2\n1 2\n3 4\n", format="counted-edgelist")) == "1-2 3-4"
    assert spelled(read_one("4 1\n0 3\n", format="counted-edgelist")) == "0-3 1 2"


def test_the_order_of_labels_is_pinned():
    order = ["0", "00", "2", "007", "7", "10", "-1", "1.5", "B", "a", "a10", "a2", "é", "٣"]
    text = "".join(f"{label} 0\n" for label in reversed(order))
    assert labels_of(read_one(text)) == order


def test_the_header_may_come_after_any_number_of_comments():
    assert spelled(read_one("c comment\n" * 20_000 + "p edge 2 1\ne 1 2\n", "a")) == "1-2"


def test_lines_in_two_encodings_name_the_same_vertex():
    assert spelled(read_one("é a\n".encode() + "é b\n".encode("latin-1"))) == "a-é b-é"


@pytest.mark.parametrize(
    ("name", "content", "format"),
    [
        ("README", "Benchmark graphs\n\nEach starts like\np edge 3 2\n", None),
        ("notes.txt", "Hello world\nGood bye\n", None),
        ("a.sol", "c best\ns cqu 2\nv 1\nv 2\n", None),
        ("a.sol", "1 2\n2 1\n", None),
        ("a.cnf", "p cnf 2 1\n1 -2 0\n", None),
        ("optima.txt", "brock 21\nkeller 21\nsan 30\n", None),
        ("clique.txt", "3\n1\n5\n9\n", None),
        ("empty.txt", "", None),
        ("a.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", None),
        ("a.dat", "p edge 1 0\n", "dimacs"),
        ("a.txt", "0 1\n1 2\n", "edgelist"),
        ("a.txt", "ann bob\nbob cy\n", "edgelist"),
        ("a.clq", "this is no graph at all\n", "dimacs"),
    ],
)
def test_a_member_needs_the_content_or_the_suffix_of_a_graph(name, content, format):
    assert detect(document_of(content, name), is_named=False) == format
