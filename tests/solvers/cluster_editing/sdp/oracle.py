"""Every partition that a node of the semidefinite search allows, and nodes to try."""

from functools import cache

import numpy as np

from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.sdp.subproblem import Decisions, Subproblem
from boundbook.solvers.graph import Graph
from tests.support import brute_force

RUNNING = np.zeros(1, np.int64)


@cache
def partitions(n):
    return np.array(brute_force.partitions(n))


def matrices(parts):
    """The matrix X of each partition."""
    return parts[:, :, None] == parts[:, None, :]


def costs(graph, parts):
    return np.triu(matrices(parts) != graph.matrix(), 1).sum(axis=(1, 2))


def allowed(instance, decisions, fewest):
    """The partitions of the vertices that keep the decisions, and have `fewest` to p clusters."""
    parts = partitions(instance.n)
    counts, together = parts.max(axis=1) + 1, matrices(parts)
    kept = (fewest <= counts) & (counts <= (instance.p or instance.n))
    kept &= together[:, decisions.group_of[:, None] == decisions.group_of].all(axis=1)
    for u, v in decisions.apart:
        kept &= ~together[:, u, v]
    return parts[kept]


def optimum(instance, fewest, decisions=None):
    parts = allowed(instance, decisions or undecided(instance), fewest)
    return costs(instance.graph, parts).astype(float).min(initial=np.inf)


def undecided(instance):
    return Decisions(np.arange(instance.n))


def every_range(graph):
    """Each instance on the graph with its fewest clusters: no p, at most p, and exactly p."""
    yield Instance(graph, None), 1
    for p in range(1, graph.n + 1):
        for fewest in sorted({1, p}):
            yield Instance(graph, p), fewest


def random_path(instance, fewest, rng):
    """The nodes from the root down to a random leaf, as decisions and their subproblem."""
    decisions = undecided(instance)
    while True:
        yield decisions, (problem := Subproblem(instance, decisions, fewest))
        if problem.cost_if_decided() is not None:
            return
        u, v = problem.leaders[rng.choice(np.argwhere(problem.undecided))]
        decisions = decisions.joining(u, v) if rng.random() < 0.4 else decisions.parting(u, v)


def excesses(cuts, together):
    """By how much each of the matrices exceeds the limit of each row."""
    rows = np.zeros((len(cuts), cuts.order**2))
    np.add.at(rows, (np.repeat(np.arange(len(cuts)), cuts.lengths), cuts.cells), cuts.coefficients)
    return together.reshape(-1, cuts.order**2) @ rows.T - cuts.limits


def with_twins(graph, copies):
    """The graph with each vertex replaced by a clique of so many twins."""
    original = np.repeat(np.arange(graph.n), copies)
    closed = graph.matrix() | np.eye(graph.n, dtype=bool)
    return Graph.from_matrix(np.triu(closed[np.ix_(original, original)], 1))
