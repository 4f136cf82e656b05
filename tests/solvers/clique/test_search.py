"""The resumable search, and the threads that serve it."""

import math
import threading

import numpy as np
import pytest

from boundbook.solvers.clique.exact.colouring import Colourings
from boundbook.solvers.clique.exact.exact_search import Order
from boundbook.solvers.clique.local_search import moves
from boundbook.solvers.clique.local_search.colourful_search import ColourfulSearch
from boundbook.solvers.clique.matrix import Matrix
from boundbook.solvers.clique.search import CliqueSearch
from boundbook.solvers.clique.sparse.orientation import orient
from boundbook.solvers.clique.sparse.sparse_search import PeripherySearch
from boundbook.solvers.clock import Clock
from boundbook.solvers.context import Context
from boundbook.solvers.kernels.bits import adjacency_bits
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.scheduler import Scheduler
from tests.support.cliques import clique_number, planted_partition
from tests.support.graphs import random_graph


def new_context(graph, threads=1):
    return Context(PROBLEMS["clique"], graph, Clock(), threads=threads)


def stand_still(position, _best, _depth, end, _stop):
    position.state[moves.MOVES] = end


@pytest.mark.slow
@pytest.mark.parametrize("threads", [1, 2])
def test_small_advances_end_in_the_proof(threads):
    """Each call returns early, and together they finish."""
    graph = random_graph(300, 0.5)
    context = new_context(graph, threads)
    search, calls = CliqueSearch(graph, context), 0
    while not context.solved:
        search.advance(500_000)
        calls += 1
    assert calls > 3
    assert context.value == clique_number(graph)
    assert search.remaining_work == 0


@pytest.mark.slow
@pytest.mark.parametrize("threads", [1, 4])
@pytest.mark.parametrize("seed", range(3))
def test_no_bound_leans_on_the_tabu_searches(monkeypatch, seed, threads):
    """Without them the incumbent rises during the proofs, and cannot hide a bound that is low."""
    monkeypatch.setattr(moves, "advance", stand_still)
    graph = random_graph(300, 0.5, seed)
    context = new_context(graph, threads)
    CliqueSearch(graph, context).advance()
    assert context.value == context.proved_bound == clique_number(graph)


@pytest.mark.slow
@pytest.mark.parametrize("threads", [1, 4])
def test_a_periphery_of_wide_neighbourhoods(threads):
    """Their matrices have one to three words, and the bound holds at every pause."""
    graph = random_graph(420, 0.4)
    optimum, context = clique_number(graph), new_context(graph, threads)
    whole, scheduler = orient(graph, context.stop), Scheduler(context)
    assert np.diff(whole.start).max() > 128
    periphery = PeripherySearch(whole, 0, scheduler, context)

    def choose():
        assert max(periphery.upper, context.value or 0) >= optimum
        return periphery.turn if periphery.ready else None

    scheduler.run(choose, math.inf)
    assert periphery.upper <= context.value == optimum
    assert graph.induced(context.solution).density == 1


@pytest.mark.parametrize("seed", range(3))
def test_the_colourful_search_finds_a_clique_that_meets_every_colour(seed):
    """It alone takes turns here, on a matrix whose rows are not in the graph's order."""
    graph = planted_partition(15, 8, 0.8, seed)
    context = new_context(graph)
    matrix, scheduler = Matrix(adjacency_bits(graph), np.arange(graph.n)), Scheduler(context)
    matrix = matrix.by_degeneracy()
    colourings = Colourings(matrix, [Order("degeneracy", matrix, 1)], scheduler, context)
    scheduler.run(lambda: colourings.turn if colourings.fewest > 15 else None, 1e9)
    context.bound(colourings.fewest)
    colourful = ColourfulSearch(matrix, colourings, scheduler, context)
    assert not colourful.is_promising
    scheduler.run(lambda: colourful.turn, 1e9)
    assert context.value == 15
    assert graph.induced(context.solution).density == 1


def test_the_bound_falls_below_any_colouring_found():
    """With no proof in reach, the probing still tightens the bound."""
    graph = random_graph(400, 0.8)
    context = new_context(graph)
    search = CliqueSearch(graph, context)
    search.advance(2e8)
    assert context.value < context.proved_bound < 0.8 * search.counters["colours"]
    assert 2e9 < search.remaining_work < math.inf


def test_a_bound_from_outside_ends_the_search():
    """Another method may share the context."""
    graph = random_graph(400, 0.8)
    context = new_context(graph)
    search = CliqueSearch(graph, context)
    search.advance(1e6)
    before = search.counters
    context.declare_optimal()
    search.advance()
    assert search.counters == before


def test_a_failing_thread_stops_the_others():
    """The error reaches the caller, though the work has no end."""
    scheduler = Scheduler(new_context(random_graph(3, 1), threads=3))

    def turn(work):
        with scheduler.unlocked():
            if threading.current_thread() is not threading.main_thread():
                raise MemoryError
        return work

    with pytest.raises(MemoryError):
        scheduler.run(lambda: turn, math.inf)
