"""The default solver of `heavy-cliques`."""

from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.heavy_cliques.clique_counter import Census, CensusSettings
from boundbook.solvers.heavy_cliques.enumeration import enumerations
from boundbook.solvers.solver import solver
from boundbook.solvers.weighted_search.team import explore


@solver(revision=1, exact=True)
def auto(graph: Graph, threshold: int, settings: CensusSettings, context: Context) -> None:
    """Bron-Kerbosch on bitsets, split by degeneracy, with Tomita's pivot and a weighted colouring
    bound. Threads share the work to its end.
    """
    with Census(graph, threshold, settings, context) as census:
        if explore(enumerations(graph, context.threads, context.stop), census, context):
            census.declare_complete()
