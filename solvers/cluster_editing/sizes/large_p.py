"""What is known without a search when p is close to n: a closed form, and a reduction.

docs/solvers/cluster-editing-sizes.md has the arguments.
"""

import math

import numpy as np

from boundbook.solvers.arrays import Bools, Ints, Words
from boundbook.solvers.clique.search import CliqueSearch
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.context import Context
from boundbook.solvers.kernels import bits
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.degeneracy import cores
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.problems.clique import CLIQUE

CLIQUE_WORK = 1e8


def try_one_clique(instance: Instance, context: Context) -> None:
    """Look for a clique of n − p + 1 vertices, which is optimal, or use that there is none."""
    graph, size = instance.graph, instance.largest_cluster
    core_numbers = cores(graph, context.stop).core
    if context.expired:
        return
    most = int(core_numbers.max()) + 1
    if most >= size:
        core = np.flatnonzero(core_numbers >= size - 1)
        part = graph.induced(core)
        search = context.nested(CLIQUE, part)
        CliqueSearch(part, search).advance(CLIQUE_WORK)
        assert search.solution is not None
        assert search.proved_bound is not None
        most = max(size - 1, search.proved_bound)
        if len(search.solution) >= size:
            clusters, members = np.arange(graph.n), core[search.solution[:size]]
            clusters[members] = members[0]
            context.offer(clusters)
    one_cluster = math.comb(size, 2) - 2 * max(0, size - most)
    context.bound(graph.m - max(one_cluster, _most_pairs(size - 1, 2)))


def sure_singletons(instance: Instance, best_value: int, stop: Ints) -> Bools:
    """Vertices that some optimal solution leaves alone, all at once."""
    merges, gain = instance.largest_cluster - 1, instance.graph.m - best_value
    groups = max((c for c in range(merges + 1) if _most_pairs(merges, c) >= gain), default=0)
    alone = np.zeros(instance.n, np.bool_)
    if merges > 0:
        _mark_dominated(bits.adjacency_bits(instance.graph), merges + groups, alone, stop)
    return alone


def _most_pairs(merges: int, groups: int) -> int:
    """The most pairs within clusters, if there are n − `merges` and `groups` are no singletons."""
    return math.comb(merges - groups + 2, 2) + groups - 1


@hot
def _mark_dominated(adjacency: Words, needed: int, alone: Bools, stop: Ints) -> None:
    """Take out each vertex that `needed` others dominate, until there is none."""
    changed = True
    while changed:
        changed = False
        for vertex in range(len(alone)):
            if alone[vertex] or stopped(stop):
                continue
            dominating = 0
            for other in range(len(alone)):
                if other != vertex and not alone[other]:
                    dominating += _dominates(adjacency, other, vertex)
            if dominating >= needed:
                alone[vertex] = changed = True
                for other in range(len(alone)):
                    bits.remove(adjacency[other], vertex)


@inline
def _dominates(adjacency: Words, first: int, second: int) -> bool:
    """Whether each neighbour of `second` is `first` or one of its neighbours."""
    for word in range(adjacency.shape[1]):
        itself = bits.bit(first) if first >> 6 == word else bits.ZERO
        if adjacency[second, word] & ~(adjacency[first, word] | itself):
            return False
    return True
