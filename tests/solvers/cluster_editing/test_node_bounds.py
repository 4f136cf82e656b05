"""Branch-and-price's bounds at nodes below the root, against the partitions that they allow."""

import numpy as np
import pytest

from boundbook.solvers.clock import Clock
from boundbook.solvers.cluster_editing.branch_and_price import (
    EXACT_PRICING,
    BranchAndPriceSettings,
    ColumnGeneration,
)
from boundbook.solvers.cluster_editing.clusters import ClusterPool
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.pricing.restrictions import Restrictions
from boundbook.solvers.context import Context
from boundbook.solvers.lp.tree import Node
from boundbook.solvers.problems import PROBLEMS
from tests.support.brute_force import partitions
from tests.support.graphs import random_graph

N = 7
PROBLEM = PROBLEMS["cluster-editing"]
SOLUTIONS = np.array(partitions(N))
BRANCHES = [
    Restrictions(together=((0, 1), (1, 2), (3, 4))),  # leaves room for 4 clusters at most
    Restrictions(apart=((0, 1), (1, 2), (0, 2))),  # needs 3 at least
    Restrictions(together=((0, 5), (2, 6)), apart=((5, 6), (1, 3))),
]


def cheapest(graph, p, restrictions):
    allowed = SOLUTIONS if p is None else SOLUTIONS[SOLUTIONS.max(axis=1) == p - 1]
    for u, v in restrictions.together:
        allowed = allowed[allowed[:, u] == allowed[:, v]]
    for u, v in restrictions.apart:
        allowed = allowed[allowed[:, u] != allowed[:, v]]
    return min((PROBLEM.objective(graph, parts) for parts in allowed), default=np.inf)


@pytest.mark.parametrize("pricing", EXACT_PRICING)
@pytest.mark.parametrize("p", [2, 3, 5, None])
def test_no_bound_passes_the_nodes_optimum_and_an_empty_node_closes(p, pricing):
    instance = Instance(random_graph(N, 0.5, seed=p or 0), p)
    context = Context(PROBLEM, instance.graph, Clock())
    context.offer(instance.plain_solution())
    settings = BranchAndPriceSettings(pricing=pricing, pricing_heuristics="none")
    generation = ColumnGeneration(instance, ClusterPool(N), settings, context)
    # Above every cost, so that no incumbent hides a wrong bound.
    generation.cutoff = lambda: N * N
    for restrictions in BRANCHES:
        node, optimum = Node(restrictions), cheapest(instance.graph, p, restrictions)
        for bound in generation.tighten(node):
            node.bound = max(node.bound, bound)
        assert min(optimum - 2, N * N) < node.bound <= optimum
