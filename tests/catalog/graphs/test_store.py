"""Features and names of stored graphs."""

import networkx as nx
import numpy as np
import pytest

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.graphs.features import features
from boundbook.catalog.graphs.interchange import from_networkx
from boundbook.catalog.graphs.store import pack
from boundbook.catalog.storage.keys import graph_hash
from boundbook.solvers.graph import Graph
from tests.support.graphs import random_graph, to_networkx
from tests.support.records import Records, path


@pytest.mark.parametrize(("n", "density"), [(0, 0), (1, 0), (9, 0.2), (70, 0.02), (70, 0.7)])
def test_features_agree_with_networkx_and_ignore_the_order(n, density):
    graph = random_graph(n, density, max_weight=9)
    network, found = to_networkx(graph), features(graph)
    degrees = [degree for _, degree in network.degree] or [0]
    assert (found["min_degree"], found["max_degree"]) == (min(degrees), max(degrees))
    assert found["components"] == nx.number_connected_components(network)
    assert found["degeneracy"] == max(nx.core_number(network).values(), default=0)
    assert found["min_weight"] == min(graph.weights, default=0)
    assert features(graph.induced(np.random.default_rng(0).permutation(n))) == found


@pytest.mark.slow
def test_the_fingerprint_is_pinned_and_tells_all_small_graphs_apart():
    atlas = [from_networkx(network)[0] for network in nx.graph_atlas_g()]
    assert len({features(graph)["fingerprint"] for graph in atlas}) == len(atlas)
    assert (
        features(Graph.from_edges(3, [(0, 1)], [1, 2, 3]))["fingerprint"] == "ee6896c471be3f45daf6"
    )


def test_one_of_any_two_complements_knows_the_other():
    for graph in (path(1), path(4), path(9)):
        pair = graph, graph.complement()
        assert any(pack(a).row["complement_hash"] == graph_hash(b) for a, b in (pair, pair[::-1]))


def test_a_name_is_stored_once_and_keeps_its_graph(any_database):
    records = Records(any_database)
    assert records.graph("g", path(3)) == records.graph("g", path(3))
    with pytest.raises(BoundbookError, match="already names a different graph"):
        records.graph("g", path(4))


@pytest.mark.parametrize("name", ["", " ", "a/b", "a\0", "x" * 301])
def test_a_name_must_be_one_that_a_pattern_can_choose(database, name):
    with pytest.raises(BoundbookError, match="cannot name"):
        Records(database).graph(name, path(3))


def test_networkx_graphs_that_would_be_misread_are_refused():
    with pytest.raises(BoundbookError, match="written alike"):
        from_networkx(nx.Graph([(1, "1")]))
    network = nx.Graph()
    network.add_node("a", weight=0.5)
    with pytest.raises(BoundbookError, match=r"node 'a'.*0.5"):
        from_networkx(network)
