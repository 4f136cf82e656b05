"""The rules that need no bound. They keep every optimal solution that has the most clusters."""

import numpy as np

from boundbook.solvers.arrays import Bools, Ints, Words
from boundbook.solvers.cluster_editing.without_p.weighted import WeightedInstance
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.bits import adjacency_bits, popcount
from boundbook.solvers.kernels.jit import hot


def reduce(graph: Graph) -> WeightedInstance:
    return WeightedInstance.of(graph).forbid(distant_pairs(graph)).merge(critical_cliques(graph))


def critical_cliques(graph: Graph) -> Ints:
    """Number the vertices by their closed neighbourhoods."""
    closed = np.packbits(graph.matrix() | np.eye(graph.n, dtype=np.bool_), axis=1)
    numbers: dict[bytes, int] = {}
    return np.array([numbers.setdefault(row.tobytes(), len(numbers)) for row in closed])


def distant_pairs(graph: Graph) -> Bools:
    """The pairs with no edge and fewer than two common neighbours."""
    distant = ~graph.matrix()
    np.fill_diagonal(distant, False)
    _clear_close_pairs(distant, adjacency_bits(graph))
    return distant


@hot
def _clear_close_pairs(distant: Bools, neighbours: Words) -> None:
    for u in range(len(distant)):
        for v in range(u):
            common = 0
            for word in range(neighbours.shape[1]):
                common += popcount(neighbours[u, word] & neighbours[v, word])
            if common >= 2:
                distant[u, v] = distant[v, u] = False
