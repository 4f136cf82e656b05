"""Exact pricing in the quadratic formulation FNL, by a branch-and-bound for each cluster size.

At size k the reduced cost is a constant, plus a price for each vertex, plus 2 for each missing
edge. docs/solvers/cluster-editing.md gives the argument for the bound and for the allowances.
"""

import math

import numpy as np

from boundbook.solvers.arrays import Bools, Ints, Words
from boundbook.solvers.cluster_editing.instance import Signs
from boundbook.solvers.cluster_editing.pricing.compatibility import incompatible_pairs
from boundbook.solvers.cluster_editing.pricing.nodes import (
    AGAIN,
    CLOSED,
    FOUND,
    Search,
    drop,
    examine,
    new_search,
)
from boundbook.solvers.cluster_editing.pricing.semidefinite import decide_vertices
from boundbook.solvers.cluster_editing.pricing.subproblem import PricingResult, Subproblem
from boundbook.solvers.context import Context
from boundbook.solvers.kernels import bits
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot

_QUICK_SEARCH_NODES = 200
"""The node limit for a size once a proof is out of reach, or before vertices are decided."""
_GLANCE_NODES = 10
"""A size that takes no more is not worth a search for incompatible pairs."""
_UNFINISHED = -4
"""A search can also end as its nodes do."""


def price_quadratic(
    problem: Subproblem,
    floor: float,
    context: Context,
    max_nodes: int = 2**62,
    steps: int = 0,
    semidefinite_steps: int = 0,
) -> PricingResult:
    """At most one cluster of each size. A size may take up to `max_nodes`.

    With `semidefinite_steps`, a size that is not quickly settled first has vertices decided.
    """
    n, restrictions = problem.instance.n, problem.restrictions
    group = restrictions.groups(n)
    search = new_search(problem, group, steps)
    sizes = np.arange(n + 1)
    constants = problem.by_size - sizes * (sizes - 1) / 2
    can_leave = np.bincount(group)[group] == 1
    restricted, stop = search.barred.copy(), context.stop
    clusters: list[Words] = []
    proved, no_vertices = True, np.zeros(n, np.bool_)
    for size in range(1, problem.instance.largest_cluster + 1):
        if constants[size] == math.inf:
            continue
        saving = constants[size - 1] - constants[size] - search.prices + 2 * problem.error
        search.allowances[:] = np.where(can_leave & (size > 1), saving / 2, np.inf)
        room, deciding = floor - constants[size], proved and semidefinite_steps > 0
        budget = max_nodes if proved and not deciding else min(max_nodes, _QUICK_SEARCH_NODES)
        search.barred[:], ending = restricted, _UNFINISHED
        if steps:
            glance = min(budget, _GLANCE_NODES)
            ending = _search_size(search, no_vertices, no_vertices, size, room, glance, stop)
            if ending == _UNFINISHED:
                _bar_incompatible(search, problem.instance.signs, size)
        if ending == _UNFINISHED:
            ending = _search_size(search, no_vertices, no_vertices, size, room, budget, stop)
        if ending == _UNFINISHED and deciding and not context.expired:
            sides = decide_vertices(problem, size, room, semidefinite_steps, stop)
            search.work[0] += (semidefinite_steps + 10) * n**3 // 7
            ending = _search_size(search, *sides, size, room, max_nodes, stop)
        proved &= ending == CLOSED
        if ending == FOUND:
            clusters.append(search.found.copy())
        if not proved and context.expired:
            break
    packed = np.array(clusters, np.uint64).reshape(-1, len(search.found)).view(np.uint8)
    members = np.unpackbits(packed, axis=1, count=n, bitorder="little").view(np.bool_)
    return PricingResult(members, floor if proved else -math.inf, int(search.work[0]))


def _bar_incompatible(search: Search, signs: Signs, size: int) -> None:
    """Keep apart the pairs that cannot both stay within their allowances."""
    pairs = incompatible_pairs(signs, size - 1 - 2 * search.allowances)
    packed = np.packbits(pairs, axis=1, bitorder="little")
    search.barred.view(np.uint8)[:, : packed.shape[1]] |= packed
    search.work[0] += len(signs) ** 3 // 30


@hot
def _search_size(
    search: Search, inside: Bools, outside: Bools, size: int, floor: float, budget: int, stop: Ints
) -> int:
    """Look for `size` vertices whose prices and missing edges cost less than `floor`."""
    chosen, candidates = search.chosen, search.candidates
    search.multipliers.whole.length[0] = -1
    depth = 0 if _start(search, inside, outside) else -1
    while depth >= 0:
        if budget == 0 or stopped(stop):
            return _UNFINISHED
        verdict = examine(search, chosen[depth], candidates[depth], size, floor)
        if verdict == FOUND:
            for word in range(len(search.found)):
                search.found[word] = chosen[depth, word]
            return FOUND
        if verdict == CLOSED:
            depth -= 1
        elif verdict != AGAIN:
            # The child takes the vertex; this level goes on without it.
            drop(search, candidates[depth], verdict)
            for word in range(len(search.found)):
                chosen[depth + 1, word] = chosen[depth, word] | search.tied[verdict, word]
                candidates[depth + 1, word] = (
                    candidates[depth, word] & ~search.barred[verdict, word]
                )
            depth += 1
            budget -= 1
    return CLOSED


@hot
def _start(search: Search, inside: Bools, outside: Bools) -> bool:
    """Set the root to what has been decided, and say whether a cluster can obey it."""
    chosen, candidates = search.chosen[0], search.candidates[0]
    chosen[:] = 0
    candidates[:] = 0
    for vertex in range(len(inside)):
        bits.add(candidates, vertex)
    for vertex in range(len(inside)):
        if outside[vertex]:
            drop(search, candidates, vertex)
    for vertex in range(len(inside)):
        if inside[vertex] and not bits.contains(chosen, vertex):
            if not bits.contains(candidates, vertex):
                return False
            for word in range(len(chosen)):
                chosen[word] |= search.tied[vertex, word]
                candidates[word] &= ~(search.tied[vertex, word] | search.barred[vertex, word])
    return True
