"""The default solver for maximum independent set."""

from collections import Counter, deque

import numpy as np

from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.local_search.greedy import greedy_set
from boundbook.solvers.independent_set.per_component.portfolio import MemoryBudget, Portfolio
from boundbook.solvers.independent_set.per_component.totals import KernelComponents
from boundbook.solvers.independent_set.reductions.reduce import Reduction, reduce
from boundbook.solvers.options import Options
from boundbook.solvers.solver import solver

EFFORT = (
    *("edge_weighting_steps", "transversal_steps", "walk_steps"),
    *("sat_conflicts", "cores", "iterations", "clique_nodes", "nodes"),
)
"""The components' counters whose sums are kept."""


class AutoSettings(Options):
    reductions: bool = True
    """Shrink the graph first, by low degree, folding, domination, the LP and confinement."""


@solver(revision=3, exact=True)
def auto(graph: Graph, settings: AutoSettings, context: Context) -> None:
    """Reductions, then for each component local search and clique bounds, in turns with
    core-guided MaxSAT, the clique solver on the complement or the clique-cover MIP."""
    context.offer(greedy_set(graph))
    reduction = reduce(graph, context) if settings.reductions else Reduction(graph, 0, graph.n, [])
    context.count(kernel_vertices=reduction.kernel.n, kernel_edges=reduction.kernel.m)
    context.offer(reduction.lift(np.empty(0, np.int64)))
    context.bound(reduction.bound)
    if context.done:
        return
    components = KernelComponents(graph, reduction, context)
    context.count(components=len(components.totals.sizes))
    counters = _solve_components(components, context)
    context.count(**{name: counters[name] for name in EFFORT if name in counters})
    if len(components.totals.sizes) == 1 and "fractional_bound" in counters:
        context.count(fractional_bound=reduction.offset + counters["fractional_bound"])


def _solve_components(components: KernelComponents, context: Context) -> Counter[str]:
    """Give each open component a round in turn, so that a hard one holds up no other.

    The result is the sum of their counters.
    """
    effort: Counter[str] = Counter()
    still_open: deque[Portfolio] = deque()
    budget = MemoryBudget()

    def give_a_round(portfolio: Portfolio) -> None:
        if not context.done:
            portfolio.advance()
        if context.done or portfolio.context.solved:
            effort.update(portfolio.context.counters)
        else:
            still_open.append(portfolio)

    # Nothing holds on to a portfolio that has ended, so its memory is freed at once.
    for piece in components.still_open():
        give_a_round(Portfolio(*piece, budget))
    components.totals.report()
    while still_open:
        for _ in range(len(still_open)):
            give_a_round(still_open.popleft())
        components.totals.report()
    return effort
