"""The solver `sdp`: first for at most p clusters, and if fewer are cheaper, for exactly p."""

from boundbook.solvers.cluster_editing.annealing.search import anneal
from boundbook.solvers.cluster_editing.instance import Instance, refuse_above, settle_if_trivial
from boundbook.solvers.cluster_editing.sdp.search import COUNTERS, SemidefiniteSearch
from boundbook.solvers.cluster_editing.sdp.settings import SdpSettings
from boundbook.solvers.cluster_editing.tree_search import exact
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.solver import solver

MAX_VERTICES = 1_000
ANNEALING_EFFORT = 0.1


@solver(revision=2, exact=True)
def sdp(graph: Graph, p: int | None, settings: SdpSettings, context: Context) -> None:
    """Branch-and-bound over a semidefinite relaxation with cuts; for few clusters."""
    instance = Instance(graph, p)
    if not settle_if_trivial(instance, context):
        run_sdp(instance, settings, context)


def run_sdp(instance: Instance, settings: SdpSettings, context: Context) -> None:
    refuse_above(MAX_VERTICES, instance.n, "rows in its matrix", "try annealing")
    context.bound(instance.counting_bound)
    anneal(instance, context, ANNEALING_EFFORT)
    exact.count_unsearched(context, *COUNTERS)
    for exactly in (False, True):
        if context.done:
            return
        search = SemidefiniteSearch(instance, settings, context, exactly)
        if not search.outgrown:
            _run(search, settings, context)
        if not search.outgrown:
            return


def _run(search: SemidefiniteSearch, settings: SdpSettings, context: Context) -> None:
    """Run a search as long as it can end in a proof, and add to the run's counters."""

    def finished() -> bool:
        return context.done or search.outgrown

    started, earlier = context.elapsed, dict(context.counters)
    bound = exact.follow(search.tree.solve_root(), context, finished, earlier["root_bound"])
    seconds = earlier["root_seconds"] + context.elapsed - started
    context.count(root_bound=bound, root_seconds=seconds)
    bound = max(bound, earlier["fractional_bound"])
    if not settings.root_only and not finished():
        bound = exact.follow(search.tree.solve_rest(), context, finished, bound)
    counters = search.counters | {"nodes": search.tree.nodes}
    context.count(**{name: earlier[name] + count for name, count in counters.items()})
    context.count(fractional_bound=bound)
