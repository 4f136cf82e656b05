"""The free Lagrangian subproblem (Pereira, section 3.2)."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Floats
from boundbook.solvers.kernels.heap import Heap, pop, push
from boundbook.solvers.kernels.jit import hot


class Point(NamedTuple):
    """A solution of the subproblem, and a spare array of the same shape that is all false."""

    chosen: Bools
    marks: Bools


def new_point(n: int) -> Point:
    return Point(np.zeros(n, np.bool_), np.zeros(n, np.bool_))


@hot
def choose_freely(costs: Floats, fewest: int, most: int, heap: Heap, chosen: Bools) -> float:
    """Choose between `fewest` and `most` vertices of the greatest total cost, and give that."""
    count = 0
    for vertex in range(len(chosen)):
        chosen[vertex] = costs[vertex] > 0
        count += chosen[vertex]
    surplus = count > most
    changes = count - most if surplus else fewest - count
    if changes > 0:
        heap.size[0] = 0
        for vertex in range(len(chosen)):
            if chosen[vertex] == surplus:
                push(heap, -abs(costs[vertex]), vertex)
        for _ in range(changes):
            chosen[pop(heap)] = not surplus
    total = 0.0
    for vertex in range(len(chosen)):
        total += costs[vertex] * chosen[vertex]
    return total
