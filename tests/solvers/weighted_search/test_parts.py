"""The parts that the weighted solvers share, each against its definition."""

import numba
import numpy as np
import pytest

from boundbook.solvers.clock import Clock
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.weighted_clique.incumbent import Incumbent
from boundbook.solvers.weighted_search.exact.bron_kerbosch_versions import pivot_order
from boundbook.solvers.weighted_search.exact.ostergard import colouring_order
from boundbook.solvers.weighted_search.exact.single_word import extract, extract_by_loop
from boundbook.solvers.weighted_search.local_search import walk
from boundbook.solvers.weighted_search.work_sharing import explore
from tests.support.graphs import random_graph


def context_for(graph):
    return Context(PROBLEMS["weighted-clique"], graph, Clock())


def test_bit_extraction_is_the_same_with_and_without_the_instruction():
    instruction = numba.njit(lambda word, mask: extract(word, mask))
    loop = numba.njit(extract_by_loop)
    pairs = np.random.default_rng(0).integers(2**64, size=(50, 2), dtype=np.uint64).tolist()
    for word, mask in [*pairs, (2**64 - 1, 0), (2**64 - 1, 2**64 - 1)]:
        places = [place for place in range(64) if mask >> place & 1]
        expected = sum((word >> place & 1) << index for index, place in enumerate(places))
        arguments = np.uint64(word), np.uint64(mask)
        assert instruction(*arguments) == loop(*arguments) == expected


@pytest.mark.parametrize("max_weight", [9, 2**58])
@pytest.mark.parametrize("pivot", ["degree", "weight", "degree-heaviest", "degree-lightest"])
def test_pivot_scores_are_those_of_the_thesis(pivot, max_weight):
    graph = random_graph(25, 0.4, max_weight=max_weight)
    weights = graph.weights.tolist()

    def score(vertex):
        closed = [vertex, *graph.neighbours(vertex)]
        degree, weight = sum(int(graph.degrees[v]) for v in closed), sum(weights[v] for v in closed)
        return {
            "degree": degree,
            "weight": weight,
            "degree-heaviest": degree * max(weights) + weight,
            "degree-lightest": degree * min(weights) + weight,
        }[pivot]

    order = pivot_order(graph, pivot, Clock().stop).tolist()
    assert order == sorted(range(25), key=score, reverse=True)


def test_ostergard_colours_the_lightest_first_and_breaks_ties_by_the_weight_around():
    path = Graph.from_edges(5, [(0, 1), (1, 2), (2, 3), (3, 4)], [1, 1, 5, 2, 9])
    assert colouring_order(path, Clock().stop).tolist() == [1, 3, 0, 2, 4]


@pytest.mark.parametrize("density", [0.4, 0.7])
def test_a_walk_knows_its_neighbourhoods(density):
    """PA and OM are right after any moves, on the graph's lists and on its complement's."""
    graph, rng = random_graph(30, density, max_weight=9), np.random.default_rng(0)
    matrix, state = graph.matrix(), walk.new_walk(graph, rng, None)
    tally = Incumbent(graph, context_for(graph)).new_tally()
    walk.restart(state, 0, tally)
    for _ in range(300):
        clique = state.clique[: state.cells[walk.SIZE]].tolist()
        barred_by = {v: [u for u in clique if not matrix[u, v]] for v in range(30)}
        adds = [(v, -1) for v, bars in barred_by.items() if not bars]
        swaps = [(v, *bars) for v, bars in barred_by.items() if len(bars) == 1 and v not in clique]
        swaps, drops = (swaps, [(-1, v) for v in clique]) if len(clique) > 1 else ([], [])
        assert sorted(state.addable[: state.cells[walk.ADDS]]) == [v for v, _ in adds]
        assert sorted(state.swappable[: state.cells[walk.SWAPS]]) == [v for v, _ in swaps]
        assert state.cells[walk.WEIGHT] == graph.weights[clique].sum()
        walk.move(state, *rng.choice(adds + swaps + drops), tally)


@pytest.mark.parametrize("place", [0, 1])
def test_a_failing_thread_ends_the_others(place):
    class Endless:
        def advance(self, _tally):
            return False

        def split(self):
            return None

    class Failing(Endless):
        def advance(self, _tally):
            raise MemoryError

    graph, searches = random_graph(3, 1.0), [Endless(), Endless()]
    searches.insert(place, Failing())
    context = context_for(graph)
    with pytest.raises(MemoryError):
        explore(searches, Incumbent(graph, context), context)
