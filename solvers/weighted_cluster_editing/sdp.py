"""The solver `sdp`."""

from boundbook.solvers.cluster_editing.sdp.settings import SdpSettings
from boundbook.solvers.cluster_editing.sdp.solver import run_sdp
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.solver import solver
from boundbook.solvers.weighted_cluster_editing.infinite_weights import solve_merged


@solver(revision=1, exact=True)
def sdp(graph: Graph, p: int | None, settings: SdpSettings, context: Context) -> None:
    """Branch-and-bound over a semidefinite relaxation with cuts; for few clusters."""
    solve_merged(graph, p, context, lambda merged, inner: run_sdp(merged, settings, inner))
