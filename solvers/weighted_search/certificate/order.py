"""The usual order of a clique tree's vertices."""

import numpy as np

from boundbook.solvers.arrays import Bools, Floats, Ints
from boundbook.solvers.kernels.jit import hot

OWN_WEIGHT = -2.0
"""Of two vertices with as much weight around them, the heavier is taken off first."""


def peeling_order(adjacent: Bools, weights: Ints) -> Ints:
    """Repeatedly take off the vertex with the least weight around it, and put it last."""
    order, real = np.arange(len(weights)), weights.astype(np.float64)
    _peel(np.ascontiguousarray(adjacent), real, OWN_WEIGHT * real, order)
    return order


@hot
def _peel(adjacent: Bools, weights: Floats, score: Floats, order: Ints) -> None:
    for vertex in range(len(order)):
        for other in range(len(order)):
            score[other] += adjacent[vertex, other] * weights[vertex]
    for last in range(len(order) - 1, -1, -1):
        vertex = 0
        for other in range(len(order)):
            if score[other] <= score[vertex]:
                vertex = other
        order[last], score[vertex] = vertex, np.inf
        for other in range(len(order)):
            score[other] -= adjacent[vertex, other] * weights[vertex]
