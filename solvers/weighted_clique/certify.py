"""The heaviest clique, with a certificate for the upper bound."""

from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options
from boundbook.solvers.problems.weighted_clique import WEIGHTED_CLIQUE
from boundbook.solvers.solver import solver
from boundbook.solvers.weighted_search.certificate.whole_graph import certify_cliques


@solver(revision=1, exact=False)
def certify(graph: Graph, settings: Options, context: Context) -> None:
    """Takes a clique from `auto`, and writes a certificate: a tree of colourings that split
    weights."""
    certify_cliques(WEIGHTED_CLIQUE, graph, context)
