"""A first solution. With p and forbidden pairs, that is a colouring of the forbidden pairs."""

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.cluster_editing.instance import Instance, refuse_above
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph

CONFLICTS_PER_TURN = 2_000
MAX_CLAUSES = 20_000_000


def first_partition(instance: Instance, context: Context) -> Ints | None:
    """Any solution. None at the deadline, or after declaring that there is none."""
    n, p = instance.n, instance.p
    if p is None:
        return np.arange(n)
    if p > n:
        context.declare_infeasible()
        return None
    conflicts = Graph.from_edges(n, instance.forbidden)
    colours: Ints | None = _greedy_colours(conflicts)
    if colours is not None and colours.max() >= p:
        colours = _exact_colours(conflicts, p, context)
    return None if colours is None else _split(colours, p)


def _greedy_colours(conflicts: Graph) -> Ints:
    colours = np.where(conflicts.degrees > 0, -1, 0)
    for vertex in np.argsort(-conflicts.degrees, kind="stable")[: np.count_nonzero(colours)]:
        taken = set(colours[conflicts.neighbours(vertex)].tolist())
        colours[vertex] = next(colour for colour in range(len(taken) + 1) if colour not in taken)
    return colours


def _exact_colours(conflicts: Graph, p: int, context: Context) -> Ints | None:
    from pysat.solvers import Glucose4

    refuse_above(MAX_CLAUSES, p * conflicts.m, "clauses to part its forbidden pairs", "raise p")
    has_colour = 1 + np.arange(conflicts.n * p).reshape(-1, p)
    with Glucose4(bootstrap_with=has_colour.tolist()) as sat:
        # Colours are interchangeable, so those of one clique may be chosen freely.
        for colour, vertex in enumerate(_greedy_clique(conflicts)[:p]):
            sat.add_clause([int(has_colour[vertex, colour])])
        for pair in conflicts.edges:
            if context.expired:
                return None
            sat.append_formula((-has_colour[pair].T).tolist())
        while not context.expired:
            sat.conf_budget(CONFLICTS_PER_TURN)
            if (found := sat.solve_limited()) is False:
                context.declare_infeasible()
                return None
            if found:
                colours: Ints = (np.reshape(sat.get_model(), (-1, p)) > 0).argmax(axis=1)
                return colours
    return None


def _greedy_clique(graph: Graph) -> list[int]:
    clique, candidates = [], np.arange(graph.n)
    while len(candidates):
        clique.append(int(candidates[graph.degrees[candidates].argmax()]))
        candidates = np.intersect1d(candidates, graph.neighbours(clique[-1]))
    return clique


def _split(colours: Ints, p: int) -> Ints:
    """Make up p clusters with singletons. The first vertex of each colour stays."""
    _, firsts, clusters = np.unique(colours, return_index=True, return_inverse=True)
    leaving = np.setdiff1d(np.arange(len(colours)), firsts)[: p - len(firsts)]
    clusters[leaving] = np.arange(len(firsts), p)
    return clusters
