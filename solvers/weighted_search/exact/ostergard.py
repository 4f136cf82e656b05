"""Östergård's order of the vertices, and his search as one that can be paused."""

from dataclasses import dataclass

import numpy as np

from boundbook.solvers.arrays import Bools, Ints, Vertices
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.jit import hot
from boundbook.solvers.weighted_search.deadline import check_deadline
from boundbook.solvers.weighted_search.exact.russian_doll_search import (
    RussianDollState,
    advance,
    new_state,
)
from boundbook.solvers.weighted_search.ranked import Ranked, neighbour_sums, rank_by
from boundbook.solvers.weighted_search.tally import Tally


@dataclass
class RussianDollSearch:
    ranked: Ranked
    state: RussianDollState

    def advance(self, tally: Tally) -> bool:
        return advance(self.ranked, self.state, tally)

    def split(self) -> None:
        """This search cannot be split: each subgraph needs the result of the one before it."""


def new_russian_doll_search(graph: Graph, maximising: bool, stop: Ints) -> RussianDollSearch:
    ranked = rank_by(graph, colouring_order(graph, stop), stop)
    return RussianDollSearch(ranked, new_state(ranked, maximising))


def colouring_order(graph: Graph, stop: Ints) -> Vertices:
    """v_n, …, v_1: one colour after another, each taking the lightest vertices first, and among
    equals the one with the most weight on its uncoloured neighbours."""
    around = neighbour_sums(graph, graph.weights, stop)
    uncoloured, order = np.arange(graph.n, dtype=np.int32), [np.empty(0, np.int32)]
    while len(uncoloured):
        check_deadline(stop)
        uncoloured = uncoloured[np.lexsort((-around[uncoloured], graph.weights[uncoloured]))]
        is_barred = np.zeros(graph.n, np.bool_)
        _take_colour(*graph.adjacency, graph.weights, uncoloured, around, is_barred)
        order.append(uncoloured[~is_barred[uncoloured]])
        uncoloured = uncoloured[is_barred[uncoloured]]
    return np.concatenate(order)


@hot
def _take_colour(
    start: Ints, neighbours: Vertices, weights: Ints, queue: Vertices, around: Ints, barred: Bools
) -> None:
    for vertex in queue:
        if not barred[vertex]:
            for neighbour in neighbours[start[vertex] : start[vertex + 1]]:
                barred[neighbour] = True
                around[neighbour] -= weights[vertex]
