"""A construction in memory linear in the graph, for more colours than the local search can hold."""

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.b_coloring.local_search.greedy import NONE
from boundbook.solvers.graph import Adjacency, Graph
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot


def planted_colours(graph: Graph, leaders: Ints, stop: Ints) -> Ints:
    """A proper colouring of the leaders and some neighbours, in which leaders see many colours."""
    colour = np.full(graph.n, NONE)
    colour[leaders] = np.arange(len(leaders))
    seen, barred, missing = np.full((3, len(leaders) + 1), NONE)
    _plant(graph.adjacency, leaders, colour, seen, barred, missing, stop)
    return colour


@hot
def _plant(
    graph: Adjacency,
    leaders: Ints,
    colour: Ints,
    seen: Ints,
    barred: Ints,
    missing: Ints,
    stop: Ints,
) -> None:
    """`seen` and `barred` name the last vertex next to each colour. Their last cell is NONE's."""
    for leader in leaders:
        around = graph.neighbours[graph.start[leader] : graph.start[leader + 1]]
        seen[colour[leader]] = leader
        for neighbour in around:
            seen[colour[neighbour]] = leader
        count = 0
        for wanted in range(len(leaders)):
            missing[count] = wanted
            count += seen[wanted] != leader
        for vertex in around:
            if count == 0 or stopped(stop):
                break
            if colour[vertex] != NONE:
                continue
            for other in graph.neighbours[graph.start[vertex] : graph.start[vertex + 1]]:
                barred[colour[other]] = vertex
            for place in range(count):
                if barred[missing[place]] != vertex:
                    count -= 1
                    colour[vertex], missing[place] = missing[place], missing[count]
                    break
