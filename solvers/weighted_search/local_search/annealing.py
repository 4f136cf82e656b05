"""Simulated annealing over ADD, SWAP and DROP (Vilas Boas, section 2.7)."""

import math
from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Floats, Ints, Words
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.random import below, uniform
from boundbook.solvers.weighted_search.local_search.bloom_filter import record_if_new
from boundbook.solvers.weighted_search.local_search.walk import (
    ADDS,
    MOVES,
    NO_VERTEX,
    SIZE,
    SWAPS,
    Walk,
    first_vertex,
    has_moves_left,
    may_drop,
    move,
    restart,
    swap_partner,
)
from boundbook.solvers.weighted_search.tally import Tally, may_go_on, spend


class Schedule(NamedTuple):
    initial: float
    cooling: float
    steps: int
    """SAmax: the neighbours tried at each temperature."""
    frozen: float
    """Below this temperature the search starts afresh."""
    temperature: Floats
    steps_left: Ints


@hot
def advance(schedule: Schedule, walk: Walk, seen: Words, tally: Tally) -> None:
    temperature, steps_left = schedule.temperature, schedule.steps_left
    while may_go_on(tally) and has_moves_left(walk):
        walk.cells[MOVES] += 1
        if steps_left[0] == 0:
            temperature[0] *= schedule.cooling
            steps_left[0] = schedule.steps
        steps_left[0] -= 1
        is_isolated = walk.cells[SIZE] <= 1 and not walk.cells[ADDS]
        if is_isolated or temperature[0] < schedule.frozen:
            restart(walk, first_vertex(walk, tally), tally)
            temperature[0], steps_left[0] = schedule.initial, schedule.steps
        elif not _try_neighbour(walk, temperature[0], tally):
            continue
        record_if_new(walk, seen, tally)


@inline
def _try_neighbour(walk: Walk, temperature: float, tally: Tally) -> bool:
    """Draw one move from all three neighbourhoods, and make it if Metropolis's rule allows."""
    adds, swaps = walk.cells[ADDS], walk.cells[SWAPS]
    index = below(walk.random, adds + swaps + (walk.cells[SIZE] if may_drop(walk) else 0))
    entering, leaving, gain = NO_VERTEX, NO_VERTEX, 0
    if index < adds:
        entering = walk.addable[index]
    elif index < adds + swaps:
        entering = walk.swappable[index - adds]
        leaving = swap_partner(walk, entering)
    else:
        leaving = walk.clique[index - adds - swaps]
    if entering != NO_VERTEX:
        gain += walk.weights[entering]
    if leaving != NO_VERTEX:
        gain -= walk.weights[leaving]
    spend(tally, 20)
    if gain < 0 and uniform(walk.random) >= math.exp(gain / temperature):
        return False
    move(walk, np.int64(entering), np.int64(leaving), tally)
    return True
