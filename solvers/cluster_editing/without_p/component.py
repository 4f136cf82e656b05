"""The exact search on one connected component, which already has a solution and a bound."""

from collections import Counter
from collections.abc import Iterator

from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.sdp.search import SemidefiniteSearch
from boundbook.solvers.cluster_editing.sdp.settings import SdpSettings
from boundbook.solvers.cluster_editing.sdp.solver import MAX_VERTICES as MAX_SEMIDEFINITE_VERTICES
from boundbook.solvers.cluster_editing.tree_search import exact
from boundbook.solvers.cluster_editing.without_p.stars import StarSearch
from boundbook.solvers.context import Context

SEMIDEFINITE_SHARE = 2
"""After the LP's root, the semidefinite search gets this many times the work of the LP's tree."""


def prove(instance: Instance, context: Context, max_work: float) -> Counter[str]:
    """Solve the LP's root, then let its tree and the semidefinite search take turns."""
    stars = StarSearch(instance, context)
    searches: dict[str, StarSearch | SemidefiniteSearch] = {"star_nodes": stars}

    def finished() -> bool:
        return context.done or sum(search.work for search in searches.values()) > max_work

    exact.follow(stars.tree.solve_root(), context, finished)
    if not finished():
        bounds = stars.tree.solve_rest()
        if instance.n <= MAX_SEMIDEFINITE_VERTICES:
            sdp = searches["sdp_nodes"] = SemidefiniteSearch(instance, SdpSettings(), context)
            bounds = _in_turns(stars, sdp)
        exact.follow(bounds, context, finished)
    nodes = Counter({name: search.tree.nodes for name, search in searches.items()})
    for search in searches.values():
        # A search and its tree refer to each other, which would keep their matrices in memory.
        del search.tree
    return nodes


def _in_turns(stars: StarSearch, sdp: SemidefiniteSearch) -> Iterator[float]:
    """The bounds of both trees. They end with the LP's tree, whose last bound is a proof."""
    root_work, sdp_bounds = stars.work, sdp.tree.solve()
    for star_bound in stars.tree.solve_rest():
        yield star_bound
        while sdp.work < SEMIDEFINITE_SHARE * (stars.work - root_work):
            if (bound := next(sdp_bounds, None)) is None:
                break
            yield bound
