"""Östergård's algorithm, to enumerate."""

from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.heavy_cliques.clique_counter import Census, CensusSettings
from boundbook.solvers.solver import solver
from boundbook.solvers.weighted_search.exact.ostergard import doll_search
from boundbook.solvers.weighted_search.team import explore


@solver(revision=1, exact=True)
def ostergard(graph: Graph, threshold: int, settings: CensusSettings, context: Context) -> None:
    """Östergård's algorithm, adapted to enumerate (Vilas Boas, section 2.5). It has no pivot, so it
    meets every heavy clique and tests each for maximality.
    """
    with Census(graph, threshold, settings, context) as census:
        if explore([doll_search(graph, rising=False, stop=context.stop)], census, context):
            census.declare_complete()
