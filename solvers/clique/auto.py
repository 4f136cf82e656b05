"""The default solver for maximum clique."""

from boundbook.solvers.clique.search import CliqueSearch
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options
from boundbook.solvers.problems.independent_set import INDEPENDENT_SET
from boundbook.solvers.registry import DEFAULT_SOLVER, load_solver
from boundbook.solvers.solver import solver

DENSE, NEARLY_COMPLETE = 0.8, 0.95
ROUND = 1e9
"""The work before the first look at whether a dense graph is better solved as its complement."""
ALMOST_DONE, OUT_OF_REACH = 2e9, 1e11
"""Work left in the proof."""
TIGHT_COLOURING = 1.1


@solver(revision=3, exact=True)
def auto(graph: Graph, settings: Options, context: Context) -> None:
    """Bit-parallel branch-and-bound with colouring and unit propagation, and a tabu search."""
    search = CliqueSearch(graph, context)
    for index in context.repeat():
        search.advance(ROUND * (index + 1))
        context.count(**search.counters)
        if not context.done and _complement_suits(graph, search, context):
            _solve_complement(graph, context)


def _complement_suits(graph: Graph, search: CliqueSearch, context: Context) -> bool:
    """Whether reductions, clique cuts or a search for a missing solution may beat the tree."""
    if graph.density < DENSE or search.remaining_work < ALMOST_DONE:
        return False
    return (
        graph.density >= NEARLY_COMPLETE
        or search.remaining_work > OUT_OF_REACH
        or search.colours <= TIGHT_COLOURING * (context.value or 0)
    )


def _solve_complement(graph: Graph, context: Context) -> None:
    """The solver for independent sets goes on with the tree too, on what its reductions leave."""
    context.count(complemented=1)
    complement = graph.complement()
    inner = context.nested(INDEPENDENT_SET, complement, context.offer, context.bound)
    if context.solution is not None and context.proved_bound is not None:
        inner.offer(context.solution)
        inner.bound(context.proved_bound)
    method = load_solver(INDEPENDENT_SET.name, DEFAULT_SOLVER)
    method.solve(complement, Options(), method.settings(), inner)
