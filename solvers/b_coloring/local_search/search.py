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
    aggravate_clash,
    aggravate_gap,
    appoint,
    gaps_if_leading,
    paint,
    wide,
)
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.random import below

NO_MOVE = 2**62
SUCCESSION_ODDS = 4
"""One in so many steps that mend nothing goes on to question the leader."""


class Walk(NamedTuple):
    candidates: Ints
    """The vertices that may lead a colour."""
    rests_until: Ints
    """By vertex: the step before which it does not move again."""
    random: Words


class Move(NamedTuple):
    harm: int
    vertex: int
    colour: int


@hot
def construct(state: Penalties, leaders: Ints, wishes: Ints, order: Ints, stop: Ints) -> None:
    """Appoint the leaders, grant the wishes, and give each other vertex its cheapest colour."""
    for colour in range(len(leaders)):
        if not stopped(stop):
            paint(state, leaders[colour], colour, ON)
    for vertex in order:
        if state.colour[vertex] == NONE and wishes[vertex] != NONE and not stopped(stop):
            paint(state, vertex, wishes[vertex], ON)
    for vertex in leaders:
        if not stopped(stop):
            appoint(state, vertex, ON)
    for vertex in order:
        if state.colour[vertex] == NONE and not stopped(stop):
            cheapest = vertex % len(leaders)
            for colour in range(len(leaders)):
                if state.cost[colour, vertex] < state.cost[cheapest, vertex]:
                    cheapest = colour
            paint(state, vertex, cheapest, ON)


@hot
def mend(state: Penalties, walk: Walk, steps: int, stop: Ints) -> int:
    """Search until no fault is left, and return the number of steps taken."""
    for step in range(steps):
        if state.fault_count[0] == 0 or stopped(stop):
            return step
        fault = wide(state.faults[below(walk.random, state.fault_count[0])])
        if fault < len(state.edges):
            _mend_clash(state, walk, fault, step)
        else:
            led, colour = divmod(fault - len(state.edges), len(state.leader))
            _mend_gap(state, walk, state.leader[led], colour, step)
    return steps


@inline
def _mend_clash(state: Penalties, walk: Walk, edge: int, step: int) -> None:
    best, ties = Move(NO_MOVE, NONE, NONE), 0
    leader = NONE
    for end in (wide(state.edges[edge, 0]), wide(state.edges[edge, 1])):
        if state.leads[end] != NONE:
            leader = end
        elif walk.rests_until[end] <= step:
            for colour in range(len(state.leader)):
                if colour != state.colour[end]:
                    best, ties = _better(walk, best, ties, _recolouring(state, end, colour))
    if best.harm >= 0:
        aggravate_clash(state, edge)
    if best.harm <= 0:
        _recolour(state, walk, best, step)
    elif leader != NONE and below(walk.random, SUCCESSION_ODDS) == 0:
        _seek_successor(state, walk, leader, step)


@inline
def _mend_gap(state: Penalties, walk: Walk, leader: int, colour: int, step: int) -> None:
    best, ties = Move(NO_MOVE, NONE, NONE), 0
    for arc in range(state.start[leader], state.start[leader + 1]):
        neighbour = wide(state.neighbours[arc])
        if state.leads[neighbour] == NONE and walk.rests_until[neighbour] <= step:
            best, ties = _better(walk, best, ties, _recolouring(state, neighbour, colour))
    if best.harm >= 0:
        aggravate_gap(state, leader, colour)
    if best.harm <= 0:
        _recolour(state, walk, best, step)
    elif below(walk.random, SUCCESSION_ODDS) == 0:
        _seek_successor(state, walk, leader, step)


@hot
def _seek_successor(state: Penalties, walk: Walk, leader: int, step: int) -> None:
    """Hand the leader's colour to the best other candidate, if that promises a gain."""
    led = state.leads[leader]
    best, ties = Move(NO_MOVE, NONE, NONE), 0
    for vertex in walk.candidates:
        if state.leads[vertex] == NONE and walk.rests_until[vertex] <= step:
            harm = _recolouring(state, vertex, led).harm + gaps_if_leading(state, vertex, led)
            best, ties = _better(walk, best, ties, Move(harm, vertex, led))
    escape = 0
    for colour in range(len(state.leader)):
        escape = min(escape, _recolouring(state, leader, colour).harm)
    if best.harm < gaps_if_leading(state, leader, led) - escape:
        appoint(state, leader, OFF)
        _recolour(state, walk, best, step)
        appoint(state, best.vertex, ON)


@inline
def _recolouring(state: Penalties, vertex: int, colour: int) -> Move:
    harm = wide(state.cost[colour, vertex]) - state.cost[state.colour[vertex], vertex]
    return Move(harm, vertex, colour)


@inline
def _better(walk: Walk, best: Move, ties: int, move: Move) -> tuple[Move, int]:
    """The less harmful move, with each of the `ties` equal ones as likely as the others."""
    if move.harm > best.harm:
        return best, ties
    if move.harm < best.harm:
        return move, 1
    return (move if below(walk.random, ties + 1) == 0 else best), ties + 1


@inline
def _recolour(state: Penalties, walk: Walk, move: Move, step: int) -> None:
    paint(state, move.vertex, state.colour[move.vertex], OFF)
    paint(state, move.vertex, move.colour, ON)
    walk.rests_until[move.vertex] = step + 2 + below(walk.random, 3)
