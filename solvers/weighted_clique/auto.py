"""The default solver of `weighted-clique`."""

from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options
from boundbook.solvers.solver import solver
from boundbook.solvers.weighted_clique.exact.order import weighted_order
from boundbook.solvers.weighted_clique.exact.root_upper_bounds import RootUpperBounds
from boundbook.solvers.weighted_clique.exact.search import SharedRoots, WithHeuristics
from boundbook.solvers.weighted_clique.exact.tree import new_tree
from boundbook.solvers.weighted_clique.incumbent import Incumbent
from boundbook.solvers.weighted_search.ranked import rank_by, roots_of
from boundbook.solvers.weighted_search.work_sharing import Search, explore


@solver(revision=1, exact=True)
def auto(graph: Graph, settings: Options, context: Context) -> None:
    """Branch and bound on bitsets, with a colouring that splits weights and a tabu search beside
    it. Large sparse graphs are split by degeneracy, and threads share the work to its end.
    """
    with Incumbent(graph, context) as incumbent:
        ranked = rank_by(graph, weighted_order(graph, context.stop), context.stop)
        shared = SharedRoots(ranked, roots_of(ranked, context.stop))
        upper_bounds = RootUpperBounds(ranked, shared.roots)

        def report_bound() -> None:
            # In this order: a root that finishes in between has already raised the floor.
            upper = upper_bounds.from_ticket(shared.first_open_ticket())
            context.bound(max(upper, incumbent.floor))

        first, *others = [shared.search(new_tree(ranked)) for _ in range(context.threads)]
        searches: list[Search] = [WithHeuristics(first, graph, upper_bounds, context.rng), *others]
        explore(searches, incumbent, context, after_slice=report_bound)
