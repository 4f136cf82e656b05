"""Closing the gap without a search tree: local search from below, and cliques from above.

Work is counted in units of about a nanosecond, from the size of what is done and never from the
clock, so that a seed repeats the search.
"""

from collections.abc import Callable

from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.cliques.partition import Partition
from boundbook.solvers.independent_set.local_search.edge_weighting import EdgeWeighting
from boundbook.solvers.independent_set.local_search.greedy import greedy_set
from boundbook.solvers.independent_set.local_search.swaps import MATRIX_VERTICES
from boundbook.solvers.independent_set.local_search.transversal import (
    MAX_PART_SIZE,
    MAX_PARTS,
    Transversal,
    fits,
)
from boundbook.solvers.independent_set.relax_and_cut import (
    MAX_VERTICES,
    RelaxAndCut,
    RelaxAndCutSettings,
)

NARROW_GAP = 0.1
"""A solution within this share of a partition's size suggests that the partition is tight."""
BOUND_ONLY = RelaxAndCutSettings(tabu_iterations=0, cliques_per_iteration=5)


def matrix_bytes(n: int) -> int:
    """The memory for the bit matrices of separation, the greedy and the transversal search."""
    limits = (MAX_VERTICES, MATRIX_VERTICES, MAX_PARTS * MAX_PART_SIZE)
    return sum(n * n // 8 for most in limits if n <= most)


class PrimalDualHeuristics:
    """Improves the solution by local search, and the bound by cliques. `advance` resumes it."""

    def __init__(self, graph: Graph, context: Context) -> None:
        self._graph, self._context = graph, context
        context.offer(greedy_set(graph))
        self._partition = Partition(graph, context)
        self._local_search: EdgeWeighting | None = None
        self._transversal: Transversal | None = None
        self._lagrangian: RelaxAndCut | None = None
        # Building the cover is paid for in advance, so that easy graphs never wait for it.
        self._lagrangian_credit = -2e7 - 300 * graph.m

    @property
    def promising(self) -> bool:
        """Whether a solution that meets the bound is the likeliest proof."""
        size, context = self._partition.size, self._context
        gap = size - (context.value or 0)
        is_narrow = size == context.proved_bound and gap <= max(1, NARROW_GAP * size)
        return is_narrow and fits(self._partition.part)

    def advance(self, work: float, with_matrices: bool = True) -> None:
        """Without matrices, only the methods run whose memory is linear in the graph."""
        promising = with_matrices and self.promising
        relaxes = with_matrices and not self._lagrangian_ended
        shares: list[tuple[float, Callable[[float], None]]] = [
            (1, self._search_locally),
            (0 if self._partition.settled else 1, self._partition.advance),
            (20 if promising else 0, self._search_transversal),
            (0 if not relaxes else 0.5 if promising else 2, self._relax_and_cut),
        ]
        total = sum(share for share, _ in shares)
        for share, method in shares:
            if share and not self._context.done:
                method(work * share / total)

    @property
    def _lagrangian_ended(self) -> bool:
        if self._lagrangian is None:
            return self._graph.n > MAX_VERTICES
        return self._lagrangian.iterations >= BOUND_ONLY.iterations

    def _search_locally(self, work: float) -> None:
        self._local_search = self._local_search or EdgeWeighting(self._graph, self._context)
        self._local_search.advance(work)
        self._context.count(edge_weighting_steps=self._local_search.steps)

    def _search_transversal(self, work: float) -> None:
        if not self.promising:  # the partition may have changed within this step
            return
        if self._transversal is None or self._transversal.size > self._partition.size:
            self._transversal = Transversal(self._graph, self._partition.part, self._context)
        self._transversal.advance(work)
        self._context.count(transversal_steps=self._transversal.steps)

    def _relax_and_cut(self, work: float) -> None:
        self._lagrangian_credit += work
        if self._lagrangian_credit <= 0:
            return
        method = self._lagrangian or RelaxAndCut(self._graph, BOUND_ONLY, self._context)
        self._lagrangian = method
        iterations = int(self._lagrangian_credit / method.work_per_iteration) + 1
        self._lagrangian_credit -= iterations * method.work_per_iteration
        method.advance(min(method.iterations + iterations, BOUND_ONLY.iterations))
