"""The thesis's Bron-Kerbosch, to enumerate."""

from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.heavy_cliques.clique_counter import Census, CensusSettings
from boundbook.solvers.solver import solver
from boundbook.solvers.weighted_search.exact.bron_kerbosch_versions import (
    VersionSettings,
    backtrackings,
)
from boundbook.solvers.weighted_search.team import explore


class BronKerboschSettings(CensusSettings, VersionSettings):
    pass


@solver(revision=1, exact=True)
def bron_kerbosch(
    graph: Graph, threshold: int, settings: BronKerboschSettings, context: Context
) -> None:
    """Bron-Kerbosch with the weight bound, in each of Vilas Boas's versions (sections 2.3 and 2.4,
    chapter 3). The defaults are version 5.
    """
    with Census(graph, threshold, settings, context) as census:
        if explore(backtrackings(graph, settings, context), census, context):
            census.declare_complete()
