"""Graphs on which clique solvers have real work to do, and an oracle for them."""

import igraph
import numpy as np

from boundbook.solvers.graph import Graph


def clique_number(graph):
    """By igraph, in whichever way is quicker; its own `clique_number` is the slowest."""
    oracle, size = igraph.Graph(graph.n, graph.edges.tolist()), 0
    if graph.m and graph.density < 0.2:
        return len(oracle.largest_cliques()[0])
    while oracle.cliques(min=size + 1, max=size + 1, max_results=1):
        size += 1
    return size


def planted_partition(classes, size, density, seed=0):
    """Shuffled independent sets, random edges between them, and a clique that meets them all."""
    rng = np.random.default_rng(seed)
    colour, rank = np.divmod(rng.permutation(classes * size), size)
    matrix = rng.random((classes * size,) * 2) < density
    matrix |= np.outer(rank == 0, rank == 0)
    return Graph.from_matrix(matrix & (colour[:, None] != colour))


def sparse_with_pockets(seed, n=6000):
    """A bipartite core without triangles, and outside it small random graphs of high density."""
    rng = np.random.default_rng(seed)
    edges = [rng.integers(700, size=(30_000, 2)) + np.array([0, 700])]
    edges.append(rng.integers(n, size=(2 * n, 2)))
    for first in range(1400, n - 30, 90):
        edges.append(first + np.argwhere(np.triu(rng.random((30, 30)) < 0.65)))
    return Graph.from_edges(n, rng.permutation(n)[np.vstack(edges)])


def joined(pieces, seed):
    """Shuffled, with every edge between different pieces. Their clique numbers add up."""
    n = sum(piece.n for piece in pieces)
    matrix, first = np.ones((n, n), bool), 0
    for piece in pieces:
        matrix[first : first + piece.n, first : first + piece.n] = piece.matrix()
        first += piece.n
    return Graph.from_matrix(matrix).induced(np.random.default_rng(seed).permutation(n))
