"""The exact search on one connected component, which already has a solution and a bound."""

from collections import Counter

from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.sdp.search import SemidefiniteSearch
from boundbook.solvers.cluster_editing.sdp.settings import SdpSettings
from boundbook.solvers.cluster_editing.sdp.solver import MAX_VERTICES as MAX_SEMIDEFINITE_VERTICES
from boundbook.solvers.cluster_editing.set_partitioning.search import BranchAndPrice
from boundbook.solvers.cluster_editing.tree_search.portfolio import Portfolio
from boundbook.solvers.cluster_editing.tree_search.turns import Search
from boundbook.solvers.cluster_editing.without_p.stars import StarSearch
from boundbook.solvers.context import Context

SEMIDEFINITE_SHARE = 2
"""Without weights, its root starts far behind the LP, and yet often ends the proof."""


def prove(instance: Instance, context: Context, max_work: float) -> Counter[str]:
    """Solve the star LP's root. Then its tree takes turns with the other searches that fit."""
    stars = StarSearch(instance, context)
    methods: list[StarSearch | SemidefiniteSearch | BranchAndPrice] = [stars]
    portfolio = Portfolio(instance, context)
    portfolio.searches.append(Search("star_nodes", stars.tree, lambda: stars.work))
    portfolio.run(lambda: portfolio.work > max_work or stars.root_groups is not None)
    if stars.root_groups is not None and not context.done and portfolio.work <= max_work:
        # The others start level with it, and not by catching up on its root.
        portfolio.searches[0].charged = 0
        methods.append(pricing := BranchAndPrice(instance, context, groups=stars.root_groups))
        portfolio.add_branch_and_price("price_nodes", pricing)
        if instance.n <= MAX_SEMIDEFINITE_VERTICES:
            methods.append(sdp := SemidefiniteSearch(instance, SdpSettings(), context))
            portfolio.searches.append(Search("sdp_nodes", sdp.tree, lambda: sdp.work))
            if not instance.weighted:
                portfolio.least_shares["sdp_nodes"] = SEMIDEFINITE_SHARE
        portfolio.run(lambda: portfolio.work > max_work)
    nodes = Counter({search.name: search.tree.nodes for search in portfolio.searches})
    for method in methods:
        # A search and its tree refer to each other, which would keep their matrices in memory.
        del method.tree
    return nodes
