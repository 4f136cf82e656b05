"""The solver `annealing`."""

from boundbook.solvers.cluster_editing.annealing.solver import AnnealingSettings, run_annealing
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.solver import solver
from boundbook.solvers.weighted_cluster_editing.infinite_weights import solve_merged


@solver(revision=1, exact=False)
def annealing(graph: Graph, p: int | None, settings: AnnealingSettings, context: Context) -> None:
    """Iterated annealing, with a knapsack that chooses which clusters to dissolve."""
    solve_merged(graph, p, context, lambda merged, inner: run_annealing(merged, settings, inner))
