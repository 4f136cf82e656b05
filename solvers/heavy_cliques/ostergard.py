"""Östergård's algorithm, to enumerate."""

from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.heavy_cliques.clique_counter import CliqueCounter, KeepSettings
from boundbook.solvers.solver import solver
from boundbook.solvers.weighted_search.exact.ostergard import new_russian_doll_search
from boundbook.solvers.weighted_search.work_sharing import explore


@solver(revision=1, exact=True)
def ostergard(graph: Graph, threshold: int, settings: KeepSettings, context: Context) -> None:
    """Östergård's algorithm, adapted to enumerate (Vilas Boas, section 2.5). It has no pivot, so it
    meets every heavy clique and tests each for maximality.
    """
    with CliqueCounter(graph, threshold, settings, context) as counter:
        if explore(
            [new_russian_doll_search(graph, maximising=False, stop=context.stop)], counter, context
        ):
            counter.declare_complete()
