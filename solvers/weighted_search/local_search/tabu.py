"""Multi-neighbourhood tabu search (Wu, Hao and Glover; Vilas Boas, Algorithm 4)."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Ints, Words
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.random import below
from boundbook.solvers.weighted_search.local_search.bloom_filter import record_if_new
from boundbook.solvers.weighted_search.local_search.walk import (
    ADDS,
    MOVES,
    NO_VERTEX,
    SIZE,
    SWAPS,
    WEIGHT,
    Walk,
    first_vertex,
    has_moves_left,
    may_drop,
    move,
    restart,
    swap_partner,
)
from boundbook.solvers.weighted_search.tally import NO_LIMIT, Tally, floor_of, may_go_on, spend

TENURE = 7
_PATIENCE, _ROUND_BEST, _ROUND_START = range(3)


class Tabu(NamedTuple):
    depth: int
    """L: the moves without a heavier clique after which the search starts afresh."""
    tenure: int
    cells: Ints
    tabu_until: Ints
    tabu_since: Ints


def new_tabu(n: int, depth: int, tenure: int = TENURE) -> Tabu:
    return Tabu(depth, tenure, np.zeros(3, np.int64), np.zeros(n, np.int64), np.zeros(n, np.int64))


@hot
def advance(tabu: Tabu, walk: Walk, seen: Words, tally: Tally) -> None:
    cells = tabu.cells
    while may_go_on(tally) and has_moves_left(walk):
        walk.cells[MOVES] += 1
        if not (cells[_PATIENCE] > 0 and _make_best_move(tabu, walk, tally)):
            restart(walk, first_vertex(walk, tally), tally)
            cells[_ROUND_BEST], cells[_ROUND_START] = -1, walk.cells[MOVES]
        cells[_PATIENCE] -= 1
        if walk.cells[WEIGHT] > cells[_ROUND_BEST]:
            cells[_ROUND_BEST], cells[_PATIENCE] = walk.cells[WEIGHT], tabu.depth
        if record_if_new(walk, seen, tally) and not tally.maximising:
            cells[_PATIENCE] = 0


@inline
def _make_best_move(tabu: Tabu, walk: Walk, tally: Tally) -> bool:
    """The admissible move of greatest gain, with ties drawn evenly; False if there is none."""
    adds, swaps = walk.cells[ADDS], walk.cells[SWAPS]
    drops = walk.cells[SIZE] if may_drop(walk) else 0
    best_gain, ties, best_entering, best_leaving = -NO_LIMIT, 0, NO_VERTEX, NO_VERTEX
    for index in range(adds + swaps + drops):
        if index < adds:
            entering, leaving = walk.addable[index], NO_VERTEX
            gain = walk.weights[entering]
        elif index < adds + swaps:
            entering = walk.swappable[index - adds]
            leaving = swap_partner(walk, entering)
            gain = walk.weights[entering] - walk.weights[leaving]
        else:
            entering, leaving = NO_VERTEX, walk.clique[index - adds - swaps]
            gain = -walk.weights[leaving]
        if gain >= best_gain and _is_admissible(tabu, walk, entering, gain, tally):
            best_gain, ties = gain, ties + 1 if gain == best_gain else 1
            if below(walk.random, ties) == 0:
                best_entering, best_leaving = entering, leaving
    spend(tally, 50 + 3 * (adds + swaps + drops))
    if not ties:
        return False
    if best_leaving != NO_VERTEX:
        extra = 0 if best_entering == NO_VERTEX else 1 + below(walk.random, swaps)
        tabu.tabu_since[best_leaving] = walk.cells[MOVES]
        tabu.tabu_until[best_leaving] = walk.cells[MOVES] + tabu.tenure + extra
    move(walk, np.int64(best_entering), np.int64(best_leaving), tally)
    return True


@inline
def _is_admissible(tabu: Tabu, walk: Walk, entering: int, gain: int, tally: Tally) -> bool:
    """A vertex that left in this round may not soon come back, unless that sets a record."""
    if entering == NO_VERTEX or tabu.tabu_until[entering] < walk.cells[MOVES]:
        return True
    if tabu.tabu_since[entering] <= tabu.cells[_ROUND_START]:
        return True
    return bool(walk.cells[WEIGHT] + gain > max(floor_of(tally), tabu.cells[_ROUND_BEST]))
