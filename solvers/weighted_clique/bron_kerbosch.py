"""The thesis's Bron-Kerbosch, to maximise."""

from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.solver import solver
from boundbook.solvers.weighted_clique.incumbent import Incumbent
from boundbook.solvers.weighted_search.exact.bron_kerbosch_versions import (
    VersionSettings,
    backtrackings,
)
from boundbook.solvers.weighted_search.ranked import colouring_bound
from boundbook.solvers.weighted_search.work_sharing import explore


@solver(revision=1, exact=True)
def bron_kerbosch(graph: Graph, settings: VersionSettings, context: Context) -> None:
    """Bron-Kerbosch in each of Vilas Boas's versions, with a threshold that rises to the heaviest
    clique so far (section 4.3). The defaults are version 5.
    """
    with Incumbent(graph, context) as incumbent:
        searches = backtrackings(graph, settings, context)
        bound = colouring_bound(searches[0].version.graph, context.stop)
        context.bound(incumbent.floor if explore(searches, incumbent, context) else bound)
