"""The solver `certify`."""

from boundbook.solvers.cluster_editing.annealing.search import anneal
from boundbook.solvers.cluster_editing.certificate.incumbent import FIRST_ANNEALING
from boundbook.solvers.cluster_editing.certificate.solver import solutions_only, write_certificate
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options
from boundbook.solvers.solver import solver
from boundbook.solvers.weighted_cluster_editing.infinite_weights import solve_merged


@solver(revision=1, exact=True)
def certify(graph: Graph, p: int | None, settings: Options, context: Context) -> None:
    """Branch-and-bound over the star LP and the semidefinite bound, with a certificate."""
    instance, has_start = Instance(graph, p, weighted=True), context.solution is not None
    heuristics = solutions_only(instance, context)

    def anneal_if_forced(merged: Instance, inner: Context) -> None:
        # Other graphs are annealed part by part.
        if merged.n < graph.n:
            anneal(merged, inner, FIRST_ANNEALING)

    if not has_start:
        solve_merged(graph, p, heuristics, anneal_if_forced)
    if heuristics.infeasible:
        context.declare_infeasible()
    else:
        write_certificate(instance, context, anneal=not has_start)
