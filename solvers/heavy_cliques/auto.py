"""The default solver of `heavy-cliques`."""

from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.heavy_cliques.clique_counter import CliqueCounter, KeepSettings
from boundbook.solvers.heavy_cliques.enumeration import enumerations
from boundbook.solvers.solver import solver
from boundbook.solvers.weighted_search.work_sharing import explore


@solver(revision=1, exact=True)
def auto(graph: Graph, threshold: int, settings: KeepSettings, context: Context) -> None:
    """Bron-Kerbosch on bitsets, split by degeneracy, with Tomita's pivot and a weighted colouring
    bound. Threads share the work to its end.
    """
    with CliqueCounter(graph, threshold, settings, context) as counter:
        if explore(enumerations(graph, context.threads, context.stop), counter, context):
            counter.declare_complete()
