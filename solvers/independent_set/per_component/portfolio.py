"""All the methods for one connected graph that the reductions cannot shrink."""

from contextlib import AbstractContextManager, nullcontext
from typing import Any

from boundbook.solvers.arrays import Ints
from boundbook.solvers.beside import beside
from boundbook.solvers.clique.search import CliqueSearch
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.cliques.cover import clique_cover
from boundbook.solvers.independent_set.cliques.formulation import solve_formulation
from boundbook.solvers.independent_set.cliques.partition import SPARSE
from boundbook.solvers.independent_set.per_component.primal_dual_heuristics import (
    PrimalDualHeuristics,
    heuristics_bytes,
)
from boundbook.solvers.problems.clique import CLIQUE

FIRST_ROUND, LONGEST_ROUND = 1e6, 3e8
"""Work, in the units of `PrimalDualHeuristics`."""
OPENING = 2e8
"""Up to this much work, the search tree and the heuristics share evenly."""
FEASIBLE_TREE_WORK = 5e11
"""A search tree with less work left than this gets nearly all the effort."""
MAX_SPARSE_COMPLEMENT = 1_500
"""A sparse graph with more vertices is never complemented."""
FIRST_NODE_LIMIT = 1_000
MIP_DELAY = 30
"""Where the SAT solver is the likelier proof, the MIP waits this many times as long."""
SHORTEST_SHARED_ROUND = 5e6
"""Less work than this is not worth starting a thread for."""
MAX_RESERVED_BYTES = 2**31


def tree_bytes(graph: Graph) -> int:
    """The most that complementing takes: three matrices of bytes, and the edges while listed."""
    return 3 * graph.n**2 + 32 * (graph.n * (graph.n - 1) // 2 - graph.m)


class MemoryBudget:
    """The memory that all components together may take for matrices, trees and SAT solvers."""

    def __init__(self) -> None:
        self._reserved = 0

    def reserve(self, size: int) -> bool:
        """Reserve `size` bytes if they fit."""
        if self._reserved + size > MAX_RESERVED_BYTES:
            return False
        self._reserved += size
        return True

    def release(self, size: int) -> None:
        self._reserved -= size


class Portfolio:
    """Shares rounds of growing length between the primal-dual heuristics and an exact method.

    Until the memory budget allows them, it does without the search tree, the bit matrices and SAT.
    Further threads search for solutions, except while the tree runs, which uses them itself.
    """

    def __init__(self, graph: Graph, context: Context, part: Ints, budget: MemoryBudget) -> None:
        self.context = context
        self._graph = graph
        self._is_sparse = graph.density < SPARSE
        self._bytes = heuristics_bytes(graph, context.threads)
        self._suits_tree = (not self._is_sparse or graph.n <= MAX_SPARSE_COMPLEMENT) and (
            self._bytes + tree_bytes(graph) <= MAX_RESERVED_BYTES
        )
        self._bytes += self._suits_tree * tree_bytes(graph)
        self._budget = budget
        self._heuristics = PrimalDualHeuristics(graph, context, part)
        self._tree: tuple[CliqueSearch, Context] | None = None
        self._cover: Any = None
        self._spent = 0.0
        self._mip_due = OPENING + 1e5 * graph.n
        self._node_limit = FIRST_NODE_LIMIT

    def advance(self) -> None:
        context, heuristics = self.context, self._heuristics
        heuristics.has_memory = heuristics.has_memory or self._budget.reserve(self._bytes)
        work = min(max(FIRST_ROUND, self._spent / 2), LONGEST_ROUND)
        share = self._tree_share()
        self._spent += work
        value = context.value
        with self._helpers(work * (1 - share)):
            heuristics.advance(work * (1 - share))
        if share and not context.done:
            self._search_tree(work * share)
        if context.value != value:
            # HiGHS may not return for long, so it waits while the local search still gains.
            self._mip_due = max(self._mip_due, 2 * self._spent)
        if self._mip_is_due() and not context.done:
            with self._helpers(work):
                self._solve_mip()
        if context.done and heuristics.has_memory:
            heuristics.close()
            heuristics.has_memory = False
            self._budget.release(self._bytes)

    def _helpers(self, work: float) -> AbstractContextManager[None]:
        if self.context.threads == 1 or work < SHORTEST_SHARED_ROUND:
            return nullcontext()
        return beside(self._heuristics.helper_turns(work / 8), self.context)

    def _tree_share(self) -> float:
        if not (self._suits_tree and self._heuristics.has_memory):
            return 0.0
        if self._spent < OPENING or self._tree is None:
            return 0.5
        if self._heuristics.promising:
            return 0.5 if self._tree[0].remaining_work < 10 * self._spent else 0.05
        return 0.95 if self._tree_within_reach() else 0.3

    def _tree_within_reach(self) -> bool:
        reach = max(FEASIBLE_TREE_WORK, 100 * self._spent)
        return self._tree is not None and self._tree[0].remaining_work < reach

    def _mip_is_due(self) -> bool:
        due = self._mip_due * (MIP_DELAY if self._heuristics.suits_sat else 1)
        return self._is_sparse and self._spent >= due and not self._tree_within_reach()

    def _search_tree(self, work: float) -> None:
        context = self.context
        if self._tree is None:
            complement = self._graph.complement()
            inner = context.nested(CLIQUE, complement, context.offer, context.bound)
            self._tree = CliqueSearch(complement, inner), inner
        search, inner = self._tree
        if context.solution is not None and context.proved_bound is not None:
            inner.offer(context.solution)
            inner.bound(context.proved_bound)
        search.advance(work)
        context.count(clique_nodes=search.counters["nodes"])

    def _solve_mip(self) -> None:
        """HiGHS cannot pause, so it starts anew each time, with far more nodes allowed."""
        if self._cover is None:
            self._cover = clique_cover(self._graph, self.context.stop)
        solve_formulation(self._cover, 1, self.context, self._node_limit)
        self._node_limit *= 16
        self._mip_due = 8 * self._spent
