"""Simple solvers for all six problems, written as a user would. They need no compilation."""

import time
from pathlib import Path

import numpy as np

from boundbook.solvers.problems.b_coloring import b_vertices


def _maximal_cliques(matrix):
    def extend(clique, candidates, excluded):
        if not candidates and not excluded:
            yield clique
        for v in sorted(candidates):
            near = set(np.flatnonzero(matrix[v]).tolist())
            yield from extend([*clique, v], candidates & near, excluded & near)
            candidates, excluded = candidates - {v}, excluded | {v}

    return extend([], set(range(len(matrix))), set())


def exhaustive(graph, context):
    context.bound(int(graph.weights.sum()))
    for clique in _maximal_cliques(graph.matrix()):
        context.offer(clique)
    context.log("searched <b>everything</b> ![](x)")
    context.count(**{"<i>pairs</i>": graph.m})
    context.declare_optimal()


def first_clique(graph):
    return next(_maximal_cliques(graph.matrix()))


def broken(graph):
    raise ValueError("<b>no</b> ![](x)")


def independent(graph):
    return next(_maximal_cliques(graph.complement().matrix()))


def every_clique(graph, context, threshold=0):
    cliques = list(_maximal_cliques(graph.matrix()))
    context.offer(max(cliques, key=lambda clique: graph.weights[clique].sum()), len(cliques))
    context.keep([vertex for clique in cliques for vertex in [*clique, -1]])
    context.declare_optimal()


def slices(graph, context, p):
    context.bound(0)
    return np.arange(graph.n) * p // graph.n


def b_colouring(graph):
    """From all colours different, recolour each class that has no b-vertex."""
    colours = np.arange(graph.n)
    while lacking := set(colours.tolist()) - set(colours[b_vertices(graph, colours)].tolist()):
        others = set(colours.tolist()) - {min(lacking)}
        for v in np.flatnonzero(colours == min(lacking)):
            colours[v] = min(others - set(colours[graph.neighbours(v)].tolist()))
    return colours


def waiting(graph, context, until: str = ""):
    """From the third seed on, it reports and then goes on until a file exists."""
    context.offer([0])
    while context.seed >= 2 and not Path(until).exists() and not context.expired:
        context.bound(9)
        if Path(f"{until}.improve").exists() and context.value == 1:
            context.offer(graph.edges[0])
            print("found an edge", flush=True)
        time.sleep(0.05)
