"""Construction and local search for a b-colouring with a given number of colours.

Each step draws a fault and makes the best move that mends it, unless that does more harm than
good. If no move gains, the fault gains weight, so that in time it is mended at the cost of others.
"""

from typing import NamedTuple

from boundbook.solvers.arrays import Ints, Words
from boundbook.solvers.b_coloring.local_search.penalties import (
    NONE,
    OFF,
    ON,
    Penalties,
    gaps_if_leading,
    raise_clash_weight,
    raise_gap_weight,
    set_colour,
    set_leader,
    wide,
)
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.random import below

NO_MOVE = 2**62
NEW_LEADER_ODDS = 4
"""One in this many steps that repair nothing also tries to replace the colour's leader."""


class Walk(NamedTuple):
    candidates: Ints
    """The vertices that may lead a colour."""
    tabu_until: Ints
    """By vertex: the step until which it is tabu."""
    random: Words


class Move(NamedTuple):
    delta: int
    vertex: int
    colour: int


@hot
def construct(state: Penalties, leaders: Ints, preferred: Ints, order: Ints, stop: Ints) -> None:
    """Colour the leaders, then vertices with a preferred colour, then the rest greedily."""
    for colour in range(len(leaders)):
        if not stopped(stop):
            set_colour(state, leaders[colour], colour, ON)
    for vertex in order:
        if state.colour[vertex] == NONE and preferred[vertex] != NONE and not stopped(stop):
            set_colour(state, vertex, preferred[vertex], ON)
    for vertex in leaders:
        if not stopped(stop):
            set_leader(state, vertex, ON)
    for vertex in order:
        if state.colour[vertex] == NONE and not stopped(stop):
            cheapest = vertex % len(leaders)
            for colour in range(len(leaders)):
                if state.cost[colour, vertex] < state.cost[cheapest, vertex]:
                    cheapest = colour
            set_colour(state, vertex, cheapest, ON)


@hot
def repair(state: Penalties, walk: Walk, steps: int, stop: Ints) -> int:
    """Search until no fault is left, and return the number of steps taken."""
    for step in range(steps):
        if state.fault_count[0] == 0 or stopped(stop):
            return step
        fault = wide(state.faults[below(walk.random, state.fault_count[0])])
        if fault < len(state.edges):
            _repair_clash(state, walk, fault, step)
        else:
            led, colour = divmod(fault - len(state.edges), len(state.leader))
            _repair_gap(state, walk, state.leader[led], colour, step)
    return steps


@inline
def _repair_clash(state: Penalties, walk: Walk, edge: int, step: int) -> None:
    best, ties = Move(NO_MOVE, NONE, NONE), 0
    leader = NONE
    for end in (wide(state.edges[edge, 0]), wide(state.edges[edge, 1])):
        if state.leads[end] != NONE:
            leader = end
        elif walk.tabu_until[end] <= step:
            for colour in range(len(state.leader)):
                if colour != state.colour[end]:
                    best, ties = _better(walk, best, ties, _recolouring(state, end, colour))
    if best.delta >= 0:
        raise_clash_weight(state, edge)
    if best.delta <= 0:
        _recolour(state, walk, best, step)
    elif leader != NONE and below(walk.random, NEW_LEADER_ODDS) == 0:
        _try_new_leader(state, walk, leader, step)


@inline
def _repair_gap(state: Penalties, walk: Walk, leader: int, colour: int, step: int) -> None:
    best, ties = Move(NO_MOVE, NONE, NONE), 0
    for arc in range(state.start[leader], state.start[leader + 1]):
        neighbour = wide(state.neighbours[arc])
        if state.leads[neighbour] == NONE and walk.tabu_until[neighbour] <= step:
            best, ties = _better(walk, best, ties, _recolouring(state, neighbour, colour))
    if best.delta >= 0:
        raise_gap_weight(state, leader, colour)
    if best.delta <= 0:
        _recolour(state, walk, best, step)
    elif below(walk.random, NEW_LEADER_ODDS) == 0:
        _try_new_leader(state, walk, leader, step)


@hot
def _try_new_leader(state: Penalties, walk: Walk, leader: int, step: int) -> None:
    """Hand the leader's colour to the best other candidate, if that promises a gain."""
    led = state.leads[leader]
    best, ties = Move(NO_MOVE, NONE, NONE), 0
    for vertex in walk.candidates:
        if state.leads[vertex] == NONE and walk.tabu_until[vertex] <= step:
            delta = _recolouring(state, vertex, led).delta + gaps_if_leading(state, vertex, led)
            best, ties = _better(walk, best, ties, Move(delta, vertex, led))
    escape = 0
    for colour in range(len(state.leader)):
        escape = min(escape, _recolouring(state, leader, colour).delta)
    if best.delta < gaps_if_leading(state, leader, led) - escape:
        set_leader(state, leader, OFF)
        _recolour(state, walk, best, step)
        set_leader(state, best.vertex, ON)


@inline
def _recolouring(state: Penalties, vertex: int, colour: int) -> Move:
    delta = wide(state.cost[colour, vertex]) - state.cost[state.colour[vertex], vertex]
    return Move(delta, vertex, colour)


@inline
def _better(walk: Walk, best: Move, ties: int, move: Move) -> tuple[Move, int]:
    """The move with the lower change in cost. Each of the `ties` equal ones is as likely."""
    if move.delta > best.delta:
        return best, ties
    if move.delta < best.delta:
        return move, 1
    return (move if below(walk.random, ties + 1) == 0 else best), ties + 1


@inline
def _recolour(state: Penalties, walk: Walk, move: Move, step: int) -> None:
    set_colour(state, move.vertex, state.colour[move.vertex], OFF)
    set_colour(state, move.vertex, move.colour, ON)
    walk.tabu_until[move.vertex] = step + 2 + below(walk.random, 3)
