"""A b-colouring, with a certificate for the upper bound."""

from boundbook.solvers.b_coloring.auto import auto
from boundbook.solvers.b_coloring.bounds import m_degree
from boundbook.solvers.b_coloring.local_search.greedy import greedy_b_colouring
from boundbook.solvers.certificate import CertificateWriter
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options
from boundbook.solvers.problems.b_coloring import B_COLORING
from boundbook.solvers.solver import solver


@solver(revision=1, exact=False)
def certify(graph: Graph, settings: Options, context: Context) -> None:
    """Writes a certificate for the bound from degrees."""
    context.certify(CertificateWriter("b-coloring").finish(), m_degree(graph))
    context.offer(greedy_b_colouring(graph))
    if not context.done:
        auto(graph, settings, context.nested(B_COLORING, graph, context.offer))
