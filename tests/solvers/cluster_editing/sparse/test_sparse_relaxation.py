"""The sparse LP, against dense arithmetic and brute force."""

import itertools

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

from boundbook.solvers.clock import Clock
from boundbook.solvers.cluster_editing.sparse import relaxation
from boundbook.solvers.cluster_editing.sparse.pairs import UNIT, new_pairs, price
from boundbook.solvers.cluster_editing.sparse.relaxation import SparseRelaxation
from boundbook.solvers.context import Context
from boundbook.solvers.problems.cluster_editing import CLUSTER_EDITING
from tests.support.brute_force import editing_costs
from tests.support.graphs import from_networkx, random_graph

GO = np.zeros(1, np.int64)


def relax(graph, rounds, room_per_edge=5, clock=None):
    context = Context(CLUSTER_EDITING, graph, clock or Clock())
    lp = SparseRelaxation(graph, room_per_edge * (graph.m + 1), context)
    for _ in range(rounds):
        lp.step()
    return lp, context


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("room", [0, 10_000])
def test_any_multipliers_are_priced_over_all_pairs(seed, room):
    """Also over those for which there is no room, and so the bound is below the optimum."""
    graph, rng = random_graph(7, 0.5, seed), np.random.default_rng(seed)
    signs = rng.integers(-1, 2, (6, graph.n), np.int8)
    multipliers, cuts = rng.integers(UNIT, size=6), sparse.csr_array(signs)
    negative, terms = price(
        *(graph.adjacency, relaxation._lists(cuts), relaxation._lists(cuts.tocsc()), multipliers),
        *(new_pairs(graph.n, 0), new_pairs(graph.n, graph.m + room), 1.0, room, GO),
    )
    reduced = np.triu(-UNIT * graph.weight_matrix() - (signs.T * multipliers) @ signs, 1)
    assert negative == np.minimum(reduced, 0).sum()
    assert len(terms.codes) <= room
    bound = graph.m + (negative - multipliers @ (signs < 0).sum(axis=1)) / UNIT
    assert bound <= min(editing_costs(graph).values())


def test_the_bound_never_passes_the_optimum_and_mostly_meets_it():
    met = 0
    for seed, density in itertools.product(range(8), (0.2, 0.45, 0.7)):
        graph = random_graph(7, density, seed)
        bound, optimum = relax(graph, 10)[1].proved_bound, min(editing_costs(graph).values())
        assert bound <= optimum
        met += bound == optimum
    assert met >= 22


def test_several_hubs_prove_what_stars_cannot():
    """A perfect matching is the best that K(8, 8) can keep. Stars alone prove 42 at most."""
    bound = relax(from_networkx(nx.complete_bipartite_graph(8, 8)), 60)[1].proved_bound
    assert 50 < bound <= 64 - 8


def test_the_cuts_keep_within_their_room(monkeypatch):
    """With too little room the bound is weaker, but still of use."""
    graph = random_graph(40, 0.4)
    roomy = relax(graph, 25)[1].proved_bound
    monkeypatch.setattr(relaxation, "TERMS", 6)
    monkeypatch.setattr(relaxation, "MEMBERS", 4)
    lp, context = relax(graph, 25, room_per_edge=1)
    assert lp._cuts.nnz <= 4 * (graph.m + 1)
    assert roomy / 2 < context.proved_bound <= roomy


def test_a_round_cut_short_reports_no_bound():
    """Its sum leaves out pairs, so it would be too high."""
    clock = Clock()
    lp, context = relax(random_graph(30, 0.3), 3, clock=clock)
    before = context.proved_bound
    clock.expire()
    assert not lp.step()
    assert context.proved_bound == before
