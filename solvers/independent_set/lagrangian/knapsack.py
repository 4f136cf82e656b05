"""The Lagrangian subproblem as a 0-1 knapsack (Pereira, section 3.4), by branch and bound."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Floats, Ints
from boundbook.solvers.kernels.heap import Heap, pop, push
from boundbook.solvers.kernels.jit import hot, inline

MAX_STEPS = 100_000


class Knapsack(NamedTuple):
    items: Ints
    """The vertices of positive cost, by falling cost per weight."""
    packed: Ints
    """The places in `items` of what the search holds."""
    chosen: Bools


def new_knapsack(n: int) -> Knapsack:
    return Knapsack(np.zeros(n, np.int64), np.zeros(n, np.int64), np.zeros(n, np.bool_))


@hot
def pack(knapsack: Knapsack, costs: Floats, weights: Ints, capacity: int, heap: Heap) -> float:
    """Set `knapsack.chosen` to a best packing, and give its value.

    A search that runs too long leaves the best that it found and gives Dantzig's bound, so the
    result is never below the optimum.
    """
    items = knapsack.items[: _by_efficiency(knapsack, costs, weights, heap)]
    best, value = -1.0, 0.0
    room = capacity
    place = depth = steps = 0
    while steps < MAX_STEPS or best < 0:
        bound, looked_at = _dantzig(items[place:], costs, weights, room)
        steps += looked_at + 1
        if value + bound > best:
            while place < len(items) and weights[items[place]] <= room:
                room -= weights[items[place]]
                value += costs[items[place]]
                knapsack.packed[depth] = place
                depth += 1
                place += 1
            if place < len(items):
                place += 1
                continue
            if value > best:
                best = value
                _keep(knapsack, depth)
        if depth == 0:
            return best
        depth -= 1
        place = knapsack.packed[depth]
        room += weights[items[place]]
        value -= costs[items[place]]
        place += 1
    return _dantzig(items, costs, weights, capacity)[0]


@inline
def _by_efficiency(knapsack: Knapsack, costs: Floats, weights: Ints, heap: Heap) -> int:
    """Fill `items`, and count them."""
    heap.size[0] = 0
    for vertex in range(len(knapsack.items)):
        if costs[vertex] > 0:
            push(heap, costs[vertex] / weights[vertex] if weights[vertex] else np.inf, vertex)
    count: int = heap.size[0]
    for place in range(count):
        knapsack.items[place] = pop(heap)
    return count


@inline
def _dantzig(items: Ints, costs: Floats, weights: Ints, room: int) -> tuple[float, int]:
    """The best value when the last item may be cut, and the number of whole items in it."""
    value = 0.0
    for whole, item in enumerate(items):
        if weights[item] > room:
            return value + costs[item] * room / weights[item], whole
        room -= weights[item]
        value += costs[item]
    return value, len(items)


@inline
def _keep(knapsack: Knapsack, depth: int) -> None:
    for vertex in range(len(knapsack.chosen)):
        knapsack.chosen[vertex] = False
    for place in knapsack.packed[:depth]:
        knapsack.chosen[knapsack.items[place]] = True
