import hashlib
import struct

import numpy as np
from hypothesis import given

from boundbook.catalog.storage import codec, keys
from boundbook.solvers.graph import Graph
from tests.support.graphs import small_graphs

PATH = Graph.from_edges(3, [(2, 1), (1, 0)], [5, 6, 2**40])


def test_the_hashed_bytes_never_change():
    spelled_out = struct.pack("<2q4i3q", 3, 2, 0, 1, 1, 2, 5, 6, 2**40)
    assert keys.graph_hash(PATH) == hashlib.sha256(spelled_out).hexdigest()


def test_instance_ids_never_change():
    params = keys.params_json({"p": 6, "absent": None})
    expected = hashlib.sha256(b'abc:cluster-editing:{"p":6}').hexdigest()[:20]
    assert keys.instance_id("abc", "cluster-editing", params) == expected


@given(small_graphs())
def test_a_packed_graph_comes_back(graph):
    unpacked = codec.unpack_graph(codec.pack_graph(graph))
    assert keys.graph_hash(unpacked) == keys.graph_hash(graph)
    assert unpacked.edges.dtype == np.int32
    assert unpacked.edges.flags.c_contiguous
