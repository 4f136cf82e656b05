"""The solver `relax-and-cut-mip`."""

from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.cliques.formulation import solve_formulation
from boundbook.solvers.independent_set.relax_and_cut import RelaxAndCut, RelaxAndCutSettings
from boundbook.solvers.solver import solver


@solver(revision=1, exact=True)
def relax_and_cut_mip(graph: Graph, settings: RelaxAndCutSettings, context: Context) -> None:
    """Relax-and-cut, and then HiGHS, started with its cuts and its solution (Pereira, 5.1)."""
    method = RelaxAndCut(graph, settings, context)
    method.advance(settings.iterations)
    if not context.done:
        rows, limits = method.formulation()
        context.count(rows=len(limits))
        solve_formulation(rows, limits, context)
