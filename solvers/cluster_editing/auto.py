"""The default solver: cheap proofs first, then the semidefinite bound and size branching."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Ints
from boundbook.solvers.beside import beside
from boundbook.solvers.cluster_editing.annealing.search import MAX_VERTICES as MAX_DENSE_VERTICES
from boundbook.solvers.cluster_editing.annealing.search import Annealing, usual_rounds
from boundbook.solvers.cluster_editing.cuts.triangles import conflict_bound
from boundbook.solvers.cluster_editing.instance import Instance, settle_if_trivial
from boundbook.solvers.cluster_editing.sdp.search import SemidefiniteSearch
from boundbook.solvers.cluster_editing.sdp.settings import SdpSettings
from boundbook.solvers.cluster_editing.sizes.column_generation import SizeBranching
from boundbook.solvers.cluster_editing.sizes.large_p import sure_singletons, try_one_clique
from boundbook.solvers.cluster_editing.sparse.search import SparseSearch
from boundbook.solvers.cluster_editing.tree_search import exact
from boundbook.solvers.cluster_editing.tree_search.turns import Search, next_turn
from boundbook.solvers.cluster_editing.without_p.solve import solve_without_p
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options
from boundbook.solvers.problems.cluster_editing import CLUSTER_EDITING
from boundbook.solvers.solver import solver

MAX_VERTICES_TO_SEARCH = 1_000
FIRST_ANNEALING = 0.1
"""As a share of its usual rounds."""
ANNEALING_PER_WORK = 0.3
"""Likewise, for each unit of the searches' work. That is about a tenth of the time."""
ANNEALING_FADES, MOST_FADING = 5.0, 3
"""After so much work its share is halved, and in the end divided by this."""
ANNEALING_PER_SPARSE_WORK = 1.5
ROUNDS_BESIDE = 8


class Turn(NamedTuple):
    """Whose turn it was, its work, and the state of all the searches after it."""

    method: str
    work: float
    nodes: int
    bound: float


@solver(revision=3, exact=True)
def auto(graph: Graph, p: int | None, settings: Options, context: Context) -> None:
    """Annealing and reductions, then the semidefinite bound and size branching in turns."""
    instance = Instance(graph, p)
    if settle_if_trivial(instance, context):
        return
    if p is None:
        solve_without_p(graph, context)
        return
    if graph.n > MAX_DENSE_VERTICES:
        context.bound(instance.counting_bound)
        try_one_clique(instance, context)
        _search_sparsely(instance, None, context)
        return
    heuristic = _start(instance, context)
    if not context.done:
        try_one_clique(instance, context)
    if context.done:
        return
    assert context.value is not None
    alone = sure_singletons(instance, context.value, context.stop)
    context.count(sure_singletons=alone.sum())
    if alone.any():
        _solve_rest(instance, alone, context)
    else:
        _count(_search(instance, heuristic, context), context)


def _start(instance: Instance, context: Context) -> Annealing:
    context.bound(instance.counting_bound)
    heuristic = Annealing(instance, context)
    heuristic.run(_rounds(instance, FIRST_ANNEALING))
    return heuristic


def _solve_rest(instance: Instance, alone: Bools, context: Context) -> None:
    """Solve the graph without the vertices that stay alone, whose edges are all deleted."""
    assert instance.p is not None
    kept = np.flatnonzero(~alone)
    rest = Instance(instance.graph.induced(kept), instance.p - int(alone.sum()))
    deleted = instance.graph.m - rest.graph.m

    def offer(clusters: Ints) -> None:
        whole = np.arange(instance.n)
        _, first, numbers = np.unique(clusters, return_index=True, return_inverse=True)
        whole[kept] = kept[first[numbers]]
        context.offer(whole)

    inner = context.nested(CLUSTER_EDITING, rest.graph, offer, lambda b: context.bound(b + deleted))
    if not settle_if_trivial(rest, inner) and not context.done:
        _count(_search(rest, _start(rest, inner), inner), context, deleted)


def _search(instance: Instance, heuristic: Annealing, context: Context) -> Iterator[Turn]:
    """Give the searches turns, with annealing in between or on a second thread."""
    if instance.n > MAX_VERTICES_TO_SEARCH:
        _search_sparsely(instance, heuristic, context)
    if not context.done:
        context.bound(conflict_bound(instance, context))
    if context.done:
        return
    sizes = SizeBranching(instance, heuristic.pool(), exact.TreeSettings(), context)
    alone, spent = context.threads == 1, 0.0
    with beside([] if alone else [lambda: heuristic.run(ROUNDS_BESIDE)], context):
        for turn in _turns(instance, sizes, context):
            yield turn
            spent += turn.work
            if alone and not context.done:
                share = ANNEALING_PER_WORK / min(1 + spent / ANNEALING_FADES, MOST_FADING)
                heuristic.run(_rounds(instance, share * turn.work))
    # The trees can end without a proof only by a numerical failure.
    _search_sparsely(instance, heuristic, context)


def _turns(instance: Instance, sizes: SizeBranching, context: Context) -> Iterator[Turn]:
    by_sizes = Search("branch-and-price", sizes.tree, lambda: sizes.work)
    at_most = _semidefinite(instance, context, exactly=False)
    searches, first_bound = [at_most, by_sizes], float(context.proved_bound or 0)
    while not context.done:
        if at_most is searches[0] and (at_most.ended or at_most.hopeless()):
            # Fewer clusters would be cheaper, which is where size branching is at home.
            searches = [by_sizes, _semidefinite(instance, context, exactly=True), at_most]
            at_most.ended, searches[1].charged = True, by_sizes.charged
        if not (running := [search for search in searches if not search.ended]):
            return
        search, leading = next_turn(running)
        work = search.take_turn(context, leading)
        nodes = sum(each.tree.nodes for each in searches)
        yield Turn(search.name, work, nodes, max(first_bound, *(each.bound for each in searches)))


def _search_sparsely(instance: Instance, heuristic: Annealing | None, context: Context) -> None:
    """Improve the solution and the bound without a tree, until they meet or the deadline comes."""
    if context.done:
        return
    context.log("The exact methods cannot take this graph, so only annealing and an LP run.")
    search = SparseSearch(instance.graph, instance.p, context, instance.graph.m)
    while not context.done:
        search.run(1.0)
        if heuristic and not context.done:
            heuristic.run(_rounds(instance, ANNEALING_PER_SPARSE_WORK))


def _count(turns: Iterator[Turn], context: Context, deleted: int = 0) -> None:
    for method, _, nodes, bound in turns:
        context.count(last_method=method, nodes=nodes, fractional_bound=bound + deleted)


def _semidefinite(instance: Instance, context: Context, exactly: bool) -> Search:
    search = SemidefiniteSearch(instance, SdpSettings(), context, exactly)
    return Search("sdp", search.tree, lambda: search.work, lambda: search.outgrown)


def _rounds(instance: Instance, share: float) -> int:
    return 1 + int(share * usual_rounds(instance.n))
