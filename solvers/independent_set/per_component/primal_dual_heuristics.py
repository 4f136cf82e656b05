"""Closing the gap without a search tree: local search from below, and cliques from above.

Work is counted in units of about a nanosecond, from the size of what is done and never from the
clock, so that a seed repeats the search.
"""

from collections.abc import Callable
from functools import partial

from boundbook.solvers.arrays import Ints
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.cliques.partition import SPARSE, Partition
from boundbook.solvers.independent_set.local_search.greedy import greedy_set
from boundbook.solvers.independent_set.local_search.swaps import MATRIX_VERTICES
from boundbook.solvers.independent_set.maxsat.core_guided import CoreGuidedSearch, sat_bytes
from boundbook.solvers.independent_set.maxsat.formula import Formula, transversal_formula
from boundbook.solvers.independent_set.per_component.local_searches import LocalSearches
from boundbook.solvers.independent_set.relax_and_cut import (
    MAX_VERTICES,
    RelaxAndCut,
    RelaxAndCutSettings,
)
from boundbook.solvers.problems.independent_set import INDEPENDENT_SET
from boundbook.solvers.transversal import (
    MAX_PART_SIZE,
    MAX_PARTS,
    fits,
)

NARROW_GAP = 0.1
"""A solution within this share of a partition's size suggests that the partition is tight."""
BOUND_ONLY = RelaxAndCutSettings(tabu_iterations=0, cliques_per_iteration=5)

Share = tuple[float, Callable[[float], None]]
"""A method, which takes an amount of work, and its weight among the others."""


def heuristics_bytes(graph: Graph, threads: int) -> int:
    """The memory for the bit matrices, and for the SAT solver.

    Separation and the greedy have a matrix each, and so has each thread's transversal search.
    """
    limits = (MAX_VERTICES, MATRIX_VERTICES, *[MAX_PARTS * MAX_PART_SIZE] * threads)
    matrices = sum(graph.n**2 // 8 for most in limits if graph.n <= most)
    return matrices + (sat_bytes(graph) if graph.density < SPARSE else 0)


class PrimalDualHeuristics:
    """Improves the solution by local search, and the bound by cliques. `advance` resumes it.

    Until `has_memory` is set, only the methods run that `heuristics_bytes` does not count.
    """

    def __init__(self, graph: Graph, context: Context, part: Ints | None = None) -> None:
        self.has_memory = False
        self._graph, self._context = graph, context
        context.offer(greedy_set(graph))
        self._partition = Partition(graph, context, part)
        self._searches = LocalSearches(graph, context)
        self._helpers: list[LocalSearches] = []
        self._formula: Formula | None = None
        self._cores: CoreGuidedSearch | None = None
        self._lagrangian: RelaxAndCut | None = None
        # Building the cover or the formula is paid for in advance, so easy graphs never wait.
        self._lagrangian_credit = -2e7 - 300 * graph.m
        self._formula_credit = -1e6 - 20 * graph.m

    @property
    def promising(self) -> bool:
        """Whether the transversal search is the likeliest proof."""
        return self._may_meet_every_clique and fits(self._partition.part)

    @property
    def suits_sat(self) -> bool:
        """Whether the SAT solver runs, and has few cores to find."""
        return self._formula is not None and self._is_narrow

    def advance(self, work: float) -> None:
        self._update_formula(work)
        focused = self.suits_sat or (self.has_memory and self.promising)
        relaxes = self.has_memory and not self._lagrangian_ended
        shares = [
            *self._search_shares(self._searches),
            (0 if self._formula is None else 12 if self.suits_sat else 1, self._seek_cores),
            (0 if self._partition.settled else 1, self._partition.advance),
            (0 if not relaxes else 0.5 if focused else 2, self._relax_and_cut),
        ]
        self._share_out(shares, work)

    def helper_turns(self, work: float) -> list[Callable[[], None]]:
        """For each further thread, `work` of local search, which may run beside `advance`."""
        graph, context = self._graph, self._context
        while len(self._helpers) < context.threads - 1:
            own = context.nested(INDEPENDENT_SET, graph, context.offer)
            own.offer(context.solution if context.solution is not None else [])
            self._helpers.append(LocalSearches(graph, own))
        return [partial(self._share_out, self._search_shares(one), work) for one in self._helpers]

    def close(self) -> None:
        if self._cores is not None:
            self._cores.close()

    @property
    def _is_narrow(self) -> bool:
        size = self._partition.size
        return size - (self._context.value or 0) <= max(1, NARROW_GAP * size)

    @property
    def _may_meet_every_clique(self) -> bool:
        return self._partition.size == self._context.proved_bound and self._is_narrow

    @property
    def _lagrangian_ended(self) -> bool:
        if self._lagrangian is None:
            return self._graph.n > MAX_VERTICES
        return self._lagrangian.iterations >= BOUND_ONLY.iterations

    def _search_shares(self, searches: LocalSearches) -> list[Share]:
        shares: list[Share] = [(1, searches.weigh_edges)]
        if self.has_memory and self.promising:
            shares.append((20, partial(searches.seek_transversal, self._partition.part)))
        elif self._formula is not None and self._may_meet_every_clique:
            shares.append((6, partial(searches.walk, self._formula)))
        return shares

    def _share_out(self, shares: list[Share], work: float) -> None:
        total = sum(share for share, _ in shares)
        for share, method in shares:
            if share and not self._context.done:
                method(work * share / total)

    def _update_formula(self, work: float) -> None:
        """Begin anew on a smaller partition, unless the cores have done as well."""
        graph = self._graph
        if not (self.has_memory and graph.density < SPARSE and sat_bytes(graph)):
            return
        self._formula_credit += work
        is_behind = self._cores is None or self._partition.size < self._cores.bound
        if is_behind and self._formula_credit > 0:
            self._formula_credit -= 1e7 + 3000 * graph.m
            self.close()
            self._formula = transversal_formula(graph, self._partition.part)
            self._cores = CoreGuidedSearch(self._formula, self._context)

    def _seek_cores(self, work: float) -> None:
        assert self._cores is not None
        self._cores.advance(work)

    def _relax_and_cut(self, work: float) -> None:
        self._lagrangian_credit += work
        if self._lagrangian_credit <= 0:
            return
        method = self._lagrangian or RelaxAndCut(self._graph, BOUND_ONLY, self._context)
        self._lagrangian = method
        iterations = int(self._lagrangian_credit / method.work_per_iteration) + 1
        self._lagrangian_credit -= iterations * method.work_per_iteration
        method.advance(min(method.iterations + iterations, BOUND_ONLY.iterations))
