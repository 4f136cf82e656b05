"""A b-colouring, with a certificate for the upper bound."""

import numpy as np

from boundbook.solvers.b_coloring.bounds import singles_bound
from boundbook.solvers.b_coloring.local_search.greedy import greedy_b_colouring
from boundbook.solvers.certificate import CertificateWriter
from boundbook.solvers.certifying import improve_solution
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options
from boundbook.solvers.problems.b_coloring import B_COLORING
from boundbook.solvers.solver import solver


@solver(revision=1, exact=False)
def certify(graph: Graph, settings: Options, context: Context) -> None:
    """Writes a certificate for the bounds from degrees and from classes of one vertex, and takes a
    colouring from `auto`."""
    greedy = greedy_b_colouring(graph)
    context.offer(greedy)
    writer = CertificateWriter(B_COLORING.name)
    writer.line(greedy)
    context.certify(writer.finish(), min(_degree_bound(graph), singles_bound(graph, greedy)))
    improve_solution(B_COLORING, graph, context, share=1)


def _degree_bound(graph: Graph) -> int:
    """The m-degree, where vertices with the same neighbours count once."""
    degrees = {graph.neighbours(v).tobytes(): graph.degrees[v] for v in range(graph.n)}
    falling = np.sort(list(degrees.values()))[::-1]
    return int(np.count_nonzero(falling >= np.arange(len(falling))))
