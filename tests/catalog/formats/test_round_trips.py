"""Writers and readers against each other, and against networkx, igraph and SciPy."""

import io

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st

from boundbook.catalog.formats import FORMATS, write_graph
from boundbook.catalog.graphs.interchange import from_networkx
from boundbook.catalog.storage.keys import graph_hash
from boundbook.solvers.edge_weights import FORBIDDEN, FORCED
from boundbook.solvers.graph import Graph
from tests.support.graphs import to_networkx
from tests.support.reading import labels_of, read_all, read_one, spelled

WRITTEN = [key for key, format in FORMATS.items() if format.is_written]


@st.composite
def labelled_graphs(draw):
    n = draw(st.integers(0, 6))
    ends = st.integers(0, max(0, n - 1))
    edges = draw(st.lists(st.tuples(ends, ends), max_size=3 * n))
    weights = draw(st.none() | st.lists(st.integers(0, 2**60), min_size=n, max_size=n))
    label = st.text("01a ,;\t\n\"'#%<&é=\xa0", max_size=3) | st.integers(0, 12).map(str)
    labels = st.lists(label, min_size=n, max_size=n, unique=True)
    graph = Graph.from_edges(n, edges, weights)
    if draw(st.booleans()):
        value = st.sampled_from([0, 1, FORCED, FORBIDDEN]) | st.integers(-(2**57), 2**57)
        value = draw(st.sampled_from([value, st.integers(1, 9)]))
        graph = Graph.from_weighted_pairs(
            n, graph.edges, [draw(value) for _ in graph.edges], weights
        )
    return graph, draw(st.none() | labels | labels.map(sorted))


def written(graph, format, labels=None):
    stream = io.BytesIO()
    lost = write_graph(graph, format, stream, labels)
    return stream.getvalue(), " ".join(lost)


@pytest.mark.slow
@pytest.mark.parametrize("format", WRITTEN)
@given(labelled_graphs())
@settings(max_examples=60)
def test_an_export_reads_back_the_same_or_says_what_it_lost(format, case):
    graph, labels = case
    content, lost = written(graph, format, labels)
    if "isolated" in lost or "without vertices" in lost:
        assert format == "edgelist"
        assert graph.n == 0 or graph.degrees.min() == 0
        return
    keep = graph.edge_weights is not None and "edge weights" not in lost
    parsed = read_one(content, "a" + FORMATS[format].suffixes[0], edge_weights=keep)
    assert np.array_equal(parsed.graph.edges, graph.edges)
    assert (graph_hash(parsed.graph) == graph_hash(graph)) == ("weights" not in lost)
    assert labels is None or "labels" in lost or labels_of(parsed) == labels
    assert all("look alike" in warning for warning in parsed.warnings)


@pytest.mark.parametrize("n", [0, 1, 2, 3, 4, 8, 16, 17, 62, 63, 64, 300])
def test_graph6_and_sparse6_agree_with_networkx(n):
    for seed in range(12 if n < 20 else 1):
        network = nx.gnp_random_graph(n, min(0.4, 5 / (n + 1)), seed)
        graph = from_networkx(network)[0]
        assert written(graph, "graph6")[0] == nx.to_graph6_bytes(network, header=False)
        for content in (nx.to_graph6_bytes(network), nx.to_sparse6_bytes(network)):
            assert graph_hash(read_one(content).graph) == graph_hash(graph)


def test_many_graphs_in_a_file_are_numbered():
    assert [(p.ending, p.graph.n) for p in read_all("Bw\n\n:Cdv\n")] == [("-1", 3), ("-2", 4)]


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml])
def test_files_of_networkx_keep_their_labels_and_weights(write):
    network = nx.relabel_nodes(nx.les_miserables_graph(), {"Valjean": 'Jean "Válj&an" <1>'})
    nx.set_node_attributes(network, dict(network.degree), "weight")
    stream = io.BytesIO()
    write(network, stream)
    parsed, (graph, labels) = read_one(stream.getvalue()), from_networkx(network)
    assert (graph_hash(parsed.graph), parsed.labels) == (graph_hash(graph), labels)


@pytest.mark.parametrize("suffix", ["graphml", "gml"])
def test_files_of_igraph_keep_their_names(suffix, tmp_path):
    path = tmp_path / f"a.{suffix}"
    igraph.Graph.Formula("x-y, y-z").write(str(path), suffix)
    assert spelled(read_one(path.read_bytes())) == "x-y y-z"


def test_others_read_our_exports():
    graph, labels = from_networkx(nx.florentine_families_graph())
    theirs = nx.read_graphml(io.BytesIO(written(graph, "graphml", labels)[0]))
    assert nx.utils.edges_equal(theirs.edges, to_networkx(graph, labels).edges)
    matrix = scipy.io.mmread(io.BytesIO(written(graph, "matrix-market")[0]), spmatrix=False)
    assert np.array_equal(matrix.toarray(), graph.matrix())
