"""The whole problem as one integer program."""

from typing import Literal

from boundbook.solvers.b_coloring.bounds import m_degree
from boundbook.solvers.b_coloring.local_search.greedy import greedy_b_colouring
from boundbook.solvers.b_coloring.models.koch_marenco import KochMarencoProgram
from boundbook.solvers.b_coloring.models.representatives_program import RepresentativesProgram
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.lp.model import add_rows, solve_mip
from boundbook.solvers.lp.rounding import round_down
from boundbook.solvers.options import Options
from boundbook.solvers.solver import solver

PROGRAMS: dict[str, type[RepresentativesProgram | KochMarencoProgram]] = {
    "representatives": RepresentativesProgram,
    "koch-marenco": KochMarencoProgram,
}


class MipSettings(Options):
    formulation: Literal["representatives", "koch-marenco"] = "representatives"
    """Colours named after their b-vertices, or numbered colours."""


@solver(revision=1, exact=True)
def mip(graph: Graph, settings: MipSettings, context: Context) -> None:
    """One integer program in HiGHS: the representatives model, or that of Koch and Marenco."""

    def report(bound: float) -> None:
        if bound < context.counters.get("fractional_bound", float("inf")):
            context.count(fractional_bound=bound)
            context.bound(round_down(bound))

    context.bound(most := m_degree(graph))
    context.offer(greedy_b_colouring(graph))
    if context.done:
        return
    program = PROGRAMS[settings.formulation](graph, context)
    if context.expired:
        return
    add_rows(program.model, program.costs.reshape(1, -1), upper=most)
    solve_mip(
        program.model, context, lambda values: context.offer(program.colouring(values)), report
    )
    context.count(nodes=max(0, program.model.getInfo().mip_node_count))
