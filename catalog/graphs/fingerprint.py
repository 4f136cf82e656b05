"""A digest of a graph's shape, by which probable duplicates are found."""

import hashlib

import numpy as np

from boundbook.catalog.storage.keys import KEY_LENGTH
from boundbook.solvers.arrays import Ints, Vertices, Words
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.bits import adjacency_bits, popcount
from boundbook.solvers.kernels.jit import hot

# Stored fingerprints are compared with new ones, so these two can never change.
_REFINEMENTS = 4
_TRIANGLES_UP_TO = 2048


def fingerprint(graph: Graph, component_sizes: Ints) -> str:
    """A digest that no renumbering changes: colour refinement, as in Weisfeiler and Leman's test.

    Refinement alone cannot tell regular graphs apart, so the first colours know more than degrees.
    """
    triangles = np.zeros(graph.n, np.int64)
    if graph.n <= _TRIANGLES_UP_TO:
        _count_triangles(adjacency_bits(graph), graph.edges, triangles)
    colour = np.zeros(graph.n, np.uint64)
    for invariant in (graph.weights, graph.degrees, component_sizes, triangles):
        colour = _scramble(colour + invariant.astype(np.uint64))
    if graph.edge_weights is not None:
        pairs, values = graph.edge_weights
        for ends in pairs.T:
            np.add.at(colour, ends, _scramble(values.astype(np.uint64)))
        colour = _scramble(colour)
    for _ in range(_REFINEMENTS):
        around = colour * np.uint64(2**32 + 1)
        _add_neighbours(graph.edges, colour, around)
        colour = _scramble(around)
    return hashlib.sha256(np.sort(colour).astype("<u8").data).hexdigest()[:KEY_LENGTH]


def _scramble(values: Words) -> Words:
    """One step of Steele, Lea and Flood's SplitMix64."""
    values = values + np.uint64(0x9E3779B97F4A7C15)
    values = (values ^ (values >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    values = (values ^ (values >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return values ^ (values >> np.uint64(31))


@hot
def _count_triangles(rows: Words, edges: Vertices, totals: Ints) -> None:
    """Add the square of each edge's triangles to both its ends; a square shows uneven spread."""
    for index in range(len(edges)):
        first, second = edges[index, 0], edges[index, 1]
        common = 0
        for word in range(rows.shape[1]):
            common += popcount(rows[first, word] & rows[second, word])
        totals[first] += common * common
        totals[second] += common * common


@hot
def _add_neighbours(edges: Vertices, colour: Words, totals: Words) -> None:
    for index in range(len(edges)):
        first, second = edges[index, 0], edges[index, 1]
        totals[first] += colour[second]
        totals[second] += colour[first]
