"""A local search that weights edges, after NuMVC (Cai, Su, Luo and Sattar).

The set has one vertex more than the best solution, so some edges lie within it: the conflicts.
A step lets in the vertex with the least weight of edges into the set, puts out an end of a random
conflict, and adds 1 to the weight of every conflict that is left.
"""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Ints, Vertices, Words
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Adjacency, Graph
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.random import below, new_state

# A vertex's key, from the top: whether it is a member, the weight of its edges into the set, the
# step of its last move, and whether a neighbour has moved since. The least key is the one to enter.
MEMBER, COST_SHIFT, DISTURBED = 1 << 62, 32, 1
COST_MASK, STEP_MASK = MEMBER - (1 << COST_SHIFT), (1 << 31) - 1
WINDOW = 4096
"""On larger graphs a step chooses among this many vertices, from a random place."""
CONFLICTS, SIZE, BEST, MOVED, STEPS, ADDED_WEIGHT, LAST_OUT = range(7)
"""The cells of `_State.tally`."""


class _State(NamedTuple):
    key: Ints
    weight: Vertices
    twin: Ints
    """With `weight`, per arc: the arc of the same edge in the other direction."""
    conflicts: Ints
    best: Bools
    moved: Vertices
    """The vertices that may differ from `best`, which `has_moved` marks."""
    has_moved: Bools
    tally: Ints
    random: Words


class EdgeWeighting:
    """The search, from the context's solution, in resumable steps."""

    def __init__(self, graph: Graph, context: Context) -> None:
        self._graph, self._context = graph, context
        self._state = _State(
            key=np.zeros(graph.n, np.int64),
            weight=np.ones(2 * graph.m, np.int32),
            twin=np.empty(2 * graph.m, np.int64),
            conflicts=np.empty(graph.m, np.int64),
            best=np.zeros(graph.n, np.bool_),
            moved=np.empty(graph.n, np.int32),
            has_moved=np.zeros(graph.n, np.bool_),
            tally=np.zeros(7, np.int64),
            random=new_state(context.rng),
        )
        start = np.empty(0, np.int64) if context.solution is None else context.solution
        _begin(graph.adjacency, self._state, graph.adjacency.start.copy(), start, context.stop)

    @property
    def steps(self) -> int:
        return int(self._state.tally[STEPS])

    def advance(self, work: float) -> None:
        graph, state, context = self._graph, self._state, self._context
        per_step = 60 + min(graph.n, WINDOW) // 6 + 3 * graph.m // max(graph.n, 1)
        until = self.steps + int(work / per_step) + 1
        while self.steps < until and graph.n and not context.done:
            # Reporting reads every vertex, so on large graphs improvements are gathered first.
            gather_until = self.steps + graph.n // 16
            _search(graph.adjacency, state, gather_until, until, context.stop)
            if context.value is None or state.tally[BEST] > context.value:
                context.offer(np.flatnonzero(state.best))


@hot
def _begin(graph: Adjacency, state: _State, next_arc: Ints, members: Ints, stop: Ints) -> None:
    for arc, neighbour in enumerate(graph.neighbours):
        if stopped(stop):
            return
        state.twin[arc] = next_arc[neighbour]
        next_arc[neighbour] += 1
    for vertex in members:
        _enter(graph, state, vertex)
    _record(state)


@hot
def _search(graph: Adjacency, state: _State, gather_until: int, until: int, stop: Ints) -> None:
    tally = state.tally
    best = tally[BEST]
    # Forget when the mean weight reaches half the number of vertices, or costs could overflow.
    heaviest = min(len(state.key) * len(state.conflicts) // 2, 1 << 28)
    while tally[STEPS] < until and not stopped(stop):
        tally[STEPS] += 1
        growing = tally[CONFLICTS] == 0
        vertex = _cheapest(state)
        if state.key[vertex] & MEMBER:
            continue
        _enter(graph, state, vertex)
        if not growing:
            _leave(graph, state, _end_to_drop(graph, state))
            _weigh_conflicts(graph, state)
        if tally[CONFLICTS] == 0:
            _record(state)
        if tally[ADDED_WEIGHT] > heaviest:
            _decay_weights(graph, state)
        if tally[BEST] > best and tally[STEPS] >= gather_until:
            return


@inline
def _cheapest(state: _State) -> int:
    """The vertex to enter, but not the one that has just left. A member, if there is no other."""
    first = 0
    if len(state.key) > WINDOW:
        first = max(0, below(state.random, len(state.key) + WINDOW // 2) - WINDOW)
    keys = state.key[first : first + WINDOW]
    last_out = state.tally[LAST_OUT]
    saved = state.key[last_out]
    state.key[last_out] |= COST_MASK
    # Two plain passes, because each becomes vector instructions.
    least, place = keys[0], 0
    for index in range(len(keys)):
        least = min(least, keys[index])
    for index in range(len(keys)):
        place = max(place, index if keys[index] == least else 0)
    state.key[last_out] = saved
    return first + place


@inline
def _end_to_drop(graph: Adjacency, state: _State) -> int:
    """Choose which end of a random conflicting edge leaves the set.

    It is the end with the higher cost, or on a tie the older one. A vertex is not dropped if no
    neighbour has moved since it entered (configuration checking).
    """
    arc = state.conflicts[below(state.random, state.tally[CONFLICTS])]
    one, other = int(graph.neighbours[arc]), int(graph.neighbours[state.twin[arc]])
    return one if _drop_priority(state.key[one]) > _drop_priority(state.key[other]) else other


@inline
def _drop_priority(key: int) -> int:
    return (key ^ (STEP_MASK << 1)) * (key & DISTURBED)


@inline
def _enter(graph: Adjacency, state: _State, vertex: int) -> None:
    _note_move(state, vertex, MEMBER)
    state.tally[SIZE] += 1
    first, last = graph.start[vertex], graph.start[vertex + 1]
    neighbours, weights = graph.neighbours[first:last], state.weight[first:last]
    for index in range(len(neighbours)):
        neighbour = np.uint32(neighbours[index])
        key = state.key[neighbour]
        state.key[neighbour] = key + (weights[index] << COST_SHIFT) | DISTURBED
        if key & MEMBER:
            state.conflicts[state.tally[CONFLICTS]] = first + index
            state.tally[CONFLICTS] += 1


@inline
def _leave(graph: Adjacency, state: _State, vertex: int) -> None:
    _note_move(state, vertex, 0)
    state.tally[SIZE] -= 1
    state.tally[LAST_OUT] = vertex
    first, last = graph.start[vertex], graph.start[vertex + 1]
    neighbours, weights = graph.neighbours[first:last], state.weight[first:last]
    for index in range(len(neighbours)):
        neighbour = np.uint32(neighbours[index])
        state.key[neighbour] = state.key[neighbour] - (weights[index] << COST_SHIFT) | DISTURBED
    kept = 0
    for arc in state.conflicts[: state.tally[CONFLICTS]]:
        state.conflicts[kept] = arc
        kept += (graph.neighbours[arc] != vertex) & ((arc < first) | (arc >= last))
    state.tally[CONFLICTS] = kept


@inline
def _note_move(state: _State, vertex: int, member: int) -> None:
    step = (state.tally[STEPS] & STEP_MASK) << 1
    state.key[vertex] = member | state.key[vertex] & COST_MASK | step
    if not state.has_moved[vertex]:
        state.has_moved[vertex] = True
        state.moved[state.tally[MOVED]] = vertex
        state.tally[MOVED] += 1


@inline
def _weigh_conflicts(graph: Adjacency, state: _State) -> None:
    for conflict in state.conflicts[: state.tally[CONFLICTS]]:
        for arc in (conflict, state.twin[conflict]):
            state.weight[arc] += 1
            state.key[graph.neighbours[arc]] += 1 << COST_SHIFT
    state.tally[ADDED_WEIGHT] += state.tally[CONFLICTS]


@inline
def _decay_weights(graph: Adjacency, state: _State) -> None:
    """Scale the weights to three tenths."""
    added = 0
    for vertex in range(len(state.key)):
        cost = 0
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            state.weight[arc] = max(1, state.weight[arc] * 3 // 10)
            added += state.weight[arc] - 1
            if state.key[graph.neighbours[arc]] & MEMBER:
                cost += state.weight[arc]
        state.key[vertex] = state.key[vertex] & ~COST_MASK | cost << COST_SHIFT
    state.tally[ADDED_WEIGHT] = added // 2


@inline
def _record(state: _State) -> None:
    for vertex in state.moved[: state.tally[MOVED]]:
        state.best[vertex], state.has_moved[vertex] = state.key[vertex] >= MEMBER, False
    state.tally[MOVED], state.tally[BEST] = 0, state.tally[SIZE]
