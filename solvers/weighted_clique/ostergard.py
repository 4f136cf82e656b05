"""Östergård's algorithm, to maximise."""

from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options
from boundbook.solvers.solver import solver
from boundbook.solvers.weighted_clique.incumbent import Incumbent
from boundbook.solvers.weighted_search.exact.ostergard import new_russian_doll_search
from boundbook.solvers.weighted_search.ranked import colouring_bound
from boundbook.solvers.weighted_search.work_sharing import explore


@solver(revision=1, exact=True)
def ostergard(graph: Graph, settings: Options, context: Context) -> None:
    """Östergård's algorithm: it solves ever larger subgraphs, and each optimum bounds the searches
    that follow (Vilas Boas, sections 2.5 and 4.3).
    """
    with Incumbent(graph, context) as incumbent:
        search = new_russian_doll_search(graph, maximising=True, stop=context.stop)
        bound = colouring_bound(search.ranked, context.stop)
        context.bound(incumbent.floor if explore([search], incumbent, context) else bound)
