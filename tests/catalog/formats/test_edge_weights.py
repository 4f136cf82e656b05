"""Edge weights are kept exactly when asked for, and are never dropped in silence."""

import math
import subprocess
import sys
from decimal import ROUND_HALF_UP, Decimal

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from boundbook.catalog import ingest
from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.derive.operations import Complement, Components, Core, Shuffle, Weights
from boundbook.catalog.graphs.features import features
from boundbook.catalog.graphs.interchange import from_networkx
from boundbook.solvers.edge_weights import FORBIDDEN, FORCED
from boundbook.solvers.graph import Graph
from tests.support.reading import read_one

MATRIX = "%%MatrixMarket matrix "
GRAPHML = (
    '<graphml><key id="k" for="edge" attr.name="weight"><default>5</default></key><graph>'
    '<node id="a"/><node id="b"/><node id="c"/><edge source="a" target="b"/>'
    '<edge source="c" target="b"><data key="k">-2.0</data></edge></graph></graphml>'
)
# In each, the first two vertices weigh 5 together, and the last two -2.
FILES = [
    "p edge 3 2\ne 1 2 5\ne 3 2 -2\n",
    "p sp 3 4\na 1 2 5\na 2 1 5\na 2 3 -2\na 3 2 -2\n",
    "3 2 1\n2 5\n1 5 3 -2\n2 -2\n",
    MATRIX + "coordinate real symmetric\n3 3 2\n2 1 5.0D+00\n3 2 -2\n",
    MATRIX + "array integer general\n3 3\n0\n5\n0\n0\n0\n-2\n0\n0\n0\n",
    GRAPHML,
    "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ]"
    " edge [ source 1 target 2 weight 5 ] edge [ source 2 target 3 weight -2 ] ]",
    "3\na\nb\nc\n5 0\n-2\n",
    "3\n1 2 5\n1 3 0\n2 3 -2\n",
    "a b 5\nb c -2\n",
    "year;from;to;cost\n1999;a;b;5,0\n1999;b;c;-2\n",
    "a b {'colour': 'red', 'weight': 5}\nb c {'weight': np.int64(-2)}\n",
    "3 2\n1 2 5\n2 3 -2\n",
    "*Vertices 3\n*Edges\n1 2 5 c Blue\n2 3 -2\n",
    '<gexf><graph><nodes><node id="a"/><node id="b"/><node id="c"/></nodes><edges>'
    '<edge source="a" target="b" weight="5"/><edge source="b" target="c" weight="-2"/>'
    "</edges></graph></gexf>",
    '{"nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "edges":'
    ' [{"source": 1, "target": 2, "weight": 5.0}, {"source": 2, "target": 3, "weight": -2}]}',
    ",a,b,c\na,0,5,0\nb,0,0,-2\nc,0,-2,0\n",
]


def weights_of(graph):
    pairs, values = graph.edge_weights
    return dict(zip(map(tuple, pairs.tolist()), values.tolist(), strict=True))


@pytest.mark.parametrize("text", FILES)
def test_weights_are_kept_with_the_flag_and_reported_without(text):
    kept = read_one(text, edge_weights=True)
    assert weights_of(kept.graph) == {(0, 1): 5, (1, 2): -2}
    assert (kept.graph.m, list(kept.warnings), kept.notes) == (1, [], {})
    dropped = read_one(text)
    assert dropped.graph.edge_weights is None
    assert dropped.notes == {"dropped_edge_weights": True}
    assert "--edge-weights" in dropped.warnings[-1]


@pytest.mark.parametrize("text", ["3\n5 0\n-2\n", "3\r\n5 0 \r\n-2\r\n\r\n"])
def test_cp_lib_keeps_its_weights_without_a_flag(text):
    assert weights_of(read_one(text).graph) == {(0, 1): 5, (1, 2): -2}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("4\n1 2 3\n4 5\n", "cut short"),
        ("3\n1 2\n3\n4\n", "beyond"),
        ("4\n1\n2 3\n4 5 6\n", "upper"),
    ],
)
def test_cp_lib_is_a_whole_upper_triangle(text, cause):
    with pytest.raises(BoundbookError, match=cause):
        read_one(text, "a.cplib")


def test_infinite_values_force_and_forbid():
    graph = read_one("3\na\nb\nc\nInf -inf\n0.26\n", edge_weights=True, weight_scale=10).graph
    assert weights_of(graph) == {(0, 1): FORCED, (0, 2): FORBIDDEN, (1, 2): 3}


@pytest.mark.slow
@given(
    st.decimals(-(10**14), 10**14, places=3) | st.decimals(-2, 2, places=3),
    st.sampled_from([1, 10, 100, 1000]),
    st.sampled_from([None, 0.1, -2.5]),
)
def test_a_weight_is_the_value_less_the_threshold_scaled_in_decimal(value, scale, above):
    options = {"edge_weights": True, "weight_scale": scale, "edge_above": above}
    graph = read_one(f"p edge 2 1\ne 1 2 {value}\n", **options).graph
    exact = ((value - Decimal(str(above or 0))) * scale).to_integral_value(ROUND_HALF_UP)
    assert graph.weight_matrix()[0, 1] == exact


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("e 1 2 0.5", "--weight-scale"),
        ("e 1 2 1e999", "limit"),
        ("e 1 2 1,000", "thousands"),
        ("e 1 2 1.000\ne 2 3 2,0", "thousands"),
        ("e 1 2 x", "not a number"),
        ("e 1 2 3\ne 2 1 4", "two different weights"),
        (f"e 1 2 {2**62}\ne 2 3 -1", "add up"),
    ],
)
def test_a_weight_that_cannot_be_kept_is_refused(body, cause):
    with pytest.raises(BoundbookError, match=cause):
        read_one(f"p edge 3 1\n{body}\n", edge_weights=True)


def test_values_of_one_are_no_weights_to_miss():
    assert not read_one(MATRIX + "coordinate real general\n2 2 1\n1 2 1.0\n").warnings
    assert "not applied" in read_one("p edge 2 1\ne 1 2\n", edge_weights=True).warnings[0]


def test_one_file_keeps_its_weights_if_it_has_any(tmp_path, caplog):
    for name, text in (("a.txt", FILES[-1]), ("b.clq", "p edge 2 1\ne 1 2\n"), ("c.g6", "Bw\nBw")):
        (tmp_path / name).write_text(text)

    def read(name):
        return ingest.read_one(str(tmp_path / name), ingest.ImportOptions(), weights_if_any=True)

    assert weights_of(read("a.txt")[0]) == {(0, 1): 5, (1, 2): -2}
    graph, labels = read("b.clq")
    assert (graph.edge_weights, labels, caplog.text) == (None, ["1", "2"], "")
    for name, cause in (("c.g6", "more than one graph"), ("d", "No such file")):
        with pytest.raises(BoundbookError, match=cause):
            read(name)


@pytest.mark.slow
def test_reading_one_file_loads_no_database():
    code = "import sys, boundbook.catalog.ingest; assert 'sqlalchemy' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_networkx_gives_the_weights_of_a_named_attribute():
    network = nx.Graph([("a", "b", {"w": 0.25}), ("b", "c", {"w": -math.inf})])
    assert from_networkx(network)[0].edge_weights is None
    assert weights_of(from_networkx(network, "w", 100)[0]) == {(0, 1): 25, (1, 2): FORBIDDEN}
    for attribute, cause in (("w", "fractional"), ("weight", "no attribute")):
        with pytest.raises(BoundbookError, match=cause):
            from_networkx(network, attribute)


@pytest.mark.parametrize("operation", [Shuffle(), Weights(), Components(), Core()])
def test_weights_follow_their_pairs_through_a_derivation(operation):
    rng, pairs = np.random.default_rng(0), np.argwhere(np.tri(9, k=-1))
    for _ in range(10):
        graph = Graph.from_weighted_pairs(9, pairs, rng.integers(-8, 3, len(pairs)))
        for _, child, vertices in operation.apply(graph):
            kept = np.arange(9) if vertices is None else vertices
            assert np.array_equal(child.weight_matrix(), graph.weight_matrix()[np.ix_(kept, kept)])


def test_a_complement_has_no_meaning_and_a_fingerprint_sees_weights():
    one, other = (Graph.from_weighted_pairs(3, [(0, 1), (1, 2)], [5, w]) for w in (-1, -2))
    with pytest.raises(BoundbookError, match="no meaning"):
        list(Complement().apply(one))
    prints = [features(graph)["fingerprint"] for graph in (one, one.induced([2, 0, 1]), other)]
    assert prints[0] == prints[1] != prints[2]
