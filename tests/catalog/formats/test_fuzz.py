"""Whatever is done to a file, it gives a sound graph or a clean refusal."""

import io
from contextlib import suppress
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

from boundbook.catalog.common import limits
from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.formats import FORMATS
from boundbook.catalog.storage.keys import graph_hash
from boundbook.solvers.graph import Graph
from tests.support.reading import read_all


def saved(kind):
    stream = io.BytesIO()
    matrix = sparse.csr_array([[0, 2, 1], [2, 0, 0], [1, 0, 0]]).asformat(kind)
    sparse.save_npz(stream, matrix, compressed=kind == "csr")
    return stream.getvalue()


SAMPLES = {
    "dimacs": [b"c x\np edge 3 2\nn 1 5\ne 1 2\ne 2 3\n"],
    "dimacs-binary": [b"11\np edge 3 2\n\0\x80\x40"],
    "pace": [b"p cep 3 2\n1 2\n2 3\n"],
    "pace2019": [b"p td 3 2\n1 2\n2 3\n"],
    "cp-lib": [b"4\n1 -2 3\n0 inf\n-7\n"],
    "metis": [b"3 2 11 1\n5 2 1\n6 1 1 3 1\n7 2 1\n", b"3 1\n2\n1\n\n"],
    "matrix-market": [
        b"%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1\n2 3 1\n",
        b"%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n0\n",
    ],
    "graph6": [b">>graph6<<Bw\nDhc\n"],
    "sparse6": [b":Fa@x^\n"],
    "graphml": [
        b'<graphml><key id="weight"><default>2</default></key><graph><node id="a">'
        b'<data key="weight">3</data></node><node id="b"/><edge source="a" target="b"/>'
        b"</graph></graphml>"
    ],
    "gml": [b'graph [ node [ id 1 label "a" weight 2 ] node [ id 2 ] edge [ source 1 target 2 ] ]'],
    "edgelist": [
        b'Title\nfrom;to;weight\na;"b";0,5\nb;c;1\n',
        b"# Nodes: 3 Edges: 2\n1\t2\n2\t3\n",
        b"% bip\n% 2 1 2\n1 1 5\n1 2 6\n",
        b"x,y\n1,2\n",
        b'"a" "b"\n"1" 1 NA\n"2" 2 3\n',
        b",0,1,2\n,id,id,kg\n0,1,2,5\n1,2,3,6\nTotal,3,5,11\n",
        b"# t u v\n9 1 2 {'weight': 2}\n",
    ],
    "counted-edgelist": [b"3 2\n0 1\n1 2\n"],
    "adjacency-matrix": [b",a,b,c\na,0,2,0\nb,2,0,1\nc,0,1,0\n", b"3\n0 1 1\n1 0 0\n1 0 0\n"],
    "adjacency-list": [b"1: 2 3\n2: 1\n3:\n", b"# GMT x\na b c\nb c\nc\n"],
    "pajek": [
        b'*Network x\n*Vertices 3\n1 "a b" 0.1\n2 c\n*Arcs 1\n1 2 5\n*Edgeslist\n1 2 3\n',
        b"*Vertices 3 1\n*Matrix\n1 2\n",
    ],
    "gexf": [
        b'<gexf><graph><attributes class="node"><attribute id="0" title="weight"/></attributes>'
        b'<nodes><node id="a"><attvalues><attvalue for="0" value="2"/></attvalues></node>'
        b'<node id="b"/></nodes><edges><edge source="a" target="b" weight="2"/></edges>'
        b"</graph></gexf>"
    ],
    "node-link": [
        b'{"nodes":[{"id":1,"weight":2},{"id":[0]}],"links":[{"source":1,"target":[0],"value":3}]}'
    ],
    "scipy-sparse": [saved(kind) for kind in ("csr", "coo", "dia", "bsr")],
    "jena": [b"3\na\nb\nc\n1 -1\n2\n"],
    "similarity": [b"3\n1 2 5\n1 3 -1\n2 3 1\n"],
}
PIECES = st.binary(max_size=2) | st.sampled_from(
    [*(bytes([byte]) for byte in b' \n\r\t,;"#%019-[]<>~:{'), b"9" * 25, b"1e999", "²".encode()]
)
OPTIONS = [
    {},
    {"edge_above": 0.5, "weight_scale": 10},
    {"edge_weights": True, "weight_scale": 2},
    {"columns": "2,1"},
]
EDITS = st.lists(st.tuples(st.integers(0, 1500), st.integers(0, 6), PIECES), min_size=1, max_size=4)


def test_every_reader_of_ours_has_samples():
    assert set(FORMATS) - set(SAMPLES) == {"mps", "lp"}
    assert all(read_all(sample, format=key) for key in SAMPLES for sample in SAMPLES[key])


@pytest.mark.slow
@pytest.mark.parametrize("format", SAMPLES)
@given(st.integers(0, 11), EDITS, st.sampled_from(OPTIONS))
@settings(max_examples=120)
def test_a_damaged_file_gives_a_graph_or_a_refusal(format, choice, edits, options):
    content = SAMPLES[format][choice % len(SAMPLES[format])]
    for place, length, piece in edits:
        place %= len(content) + 1
        content = content[:place] + piece + content[place + length :]
    for name, forced in (("a", format), ("a", None), ("a.csv", None), ("a.graph", None)):
        with patch.object(limits, "MAX_VERTICES", 1000), suppress(BoundbookError):
            for parsed in read_all(content, name, forced, **options):
                graph = parsed.graph.without_edge_weights()
                canonical = Graph.from_edges(graph.n, graph.edges, graph.weights)
                assert graph_hash(graph) == graph_hash(canonical)
                assert parsed.labels is None or len(set(parsed.labels)) == graph.n
