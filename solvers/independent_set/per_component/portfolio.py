"""All the methods for one connected graph that the reductions cannot shrink."""

from typing import Any

from boundbook.solvers.clique.search import CliqueSearch
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.cliques.cover import clique_cover
from boundbook.solvers.independent_set.cliques.formulation import solve_formulation
from boundbook.solvers.independent_set.per_component.primal_dual_heuristics import (
    PrimalDualHeuristics,
    matrix_bytes,
)
from boundbook.solvers.problems.clique import CLIQUE

FIRST_ROUND, LONGEST_ROUND = 1e6, 3e8
"""Work, in the units of `PrimalDualHeuristics`."""
OPENING = 2e8
"""Up to this much work, the search tree and the heuristics share evenly."""
FEASIBLE_TREE_WORK = 5e11
"""A search tree with less work left than this gets nearly all the effort."""
SPARSE = 0.05
"""Below this density the clique cover is small, and the MIP takes over from the search tree."""
MAX_SPARSE_COMPLEMENT = 1_500
"""A sparse graph with more vertices is never complemented."""
FIRST_NODE_LIMIT = 1_000
TREE_BYTES_PER_CELL = 5
"""Of the adjacency matrix: 4 for the complement's edges, and the rest for the search's bitsets."""
MAX_QUADRATIC_BYTES = 2**31


class MemoryBudget:
    """The memory that all components together may take beyond what is linear in their size."""

    def __init__(self) -> None:
        self._reserved = 0

    def reserve(self, size: int) -> bool:
        """Reserve `size` bytes if they fit. A lone request always does, so no component starves."""
        if self._reserved and self._reserved + size > MAX_QUADRATIC_BYTES:
            return False
        self._reserved += size
        return True

    def release(self, size: int) -> None:
        self._reserved -= size


class Portfolio:
    """Shares rounds of growing length between the primal-dual heuristics and an exact method.

    Until the memory budget allows them, it does without the search tree and the bit matrices.
    """

    def __init__(self, graph: Graph, context: Context, budget: MemoryBudget) -> None:
        self.context = context
        self._graph = graph
        self._is_sparse = graph.density < SPARSE
        self._suits_tree = not self._is_sparse or graph.n <= MAX_SPARSE_COMPLEMENT
        self._bytes = matrix_bytes(graph.n) + self._suits_tree * TREE_BYTES_PER_CELL * graph.n**2
        self._budget, self._has_memory = budget, False
        self._heuristics = PrimalDualHeuristics(graph, context)
        self._tree: tuple[CliqueSearch, Context] | None = None
        self._cover: Any = None
        self._spent = 0.0
        self._mip_due = OPENING + 1e5 * graph.n
        self._node_limit = FIRST_NODE_LIMIT

    def advance(self) -> None:
        self._has_memory = self._has_memory or self._budget.reserve(self._bytes)
        work = min(max(FIRST_ROUND, self._spent / 2), LONGEST_ROUND)
        share = self._tree_share()
        self._spent += work
        value = self.context.value
        self._heuristics.advance(work * (1 - share), with_matrices=self._has_memory)
        if share and not self.context.done:
            self._search_tree(work * share)
        if self.context.value != value:
            # HiGHS may not return for long, so it waits while the local search still gains.
            self._mip_due = max(self._mip_due, 2 * self._spent)
        if self._mip_suits() and self._spent >= self._mip_due and not self.context.done:
            self._solve_mip()
        if self.context.solved and self._has_memory:
            self._budget.release(self._bytes)
            self._has_memory = False

    def _tree_share(self) -> float:
        if not (self._suits_tree and self._has_memory):
            return 0.0
        if self._spent < OPENING or self._tree is None:
            return 0.5
        if self._heuristics.promising:
            return 0.5 if self._tree[0].remaining_work < 10 * self._spent else 0.05
        return 0.95 if self._tree_within_reach() else 0.3

    def _tree_within_reach(self) -> bool:
        reach = max(FEASIBLE_TREE_WORK, 100 * self._spent)
        return self._tree is not None and self._tree[0].remaining_work < reach

    def _mip_suits(self) -> bool:
        return self._is_sparse and not self._tree_within_reach()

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
