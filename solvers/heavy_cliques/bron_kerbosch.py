"""The thesis's Bron-Kerbosch, to enumerate."""

from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.heavy_cliques.clique_counter import CliqueCounter, KeepSettings
from boundbook.solvers.solver import solver
from boundbook.solvers.weighted_search.exact.bron_kerbosch_versions import (
    VersionSettings,
    backtrackings,
)
from boundbook.solvers.weighted_search.work_sharing import explore


class BronKerboschSettings(KeepSettings, VersionSettings):
    pass


@solver(revision=1, exact=True)
def bron_kerbosch(
    graph: Graph, threshold: int, settings: BronKerboschSettings, context: Context
) -> None:
    """Bron-Kerbosch with the weight bound, in each of Vilas Boas's versions (sections 2.3 and 2.4,
    chapter 3). The defaults are version 5.
    """
    with CliqueCounter(graph, threshold, settings, context) as counter:
        if explore(backtrackings(graph, settings, context), counter, context):
            counter.declare_complete()
