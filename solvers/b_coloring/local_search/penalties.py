"""An assignment of k colours with a leader for each, and the weighted faults that it has.

A *clash* is an edge within a colour. A *gap* is a colour that another colour's leader does not
see. Without faults the assignment is a b-colouring, and the leaders are b-vertices.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from boundbook.solvers.arrays import Ints, Vertices
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.jit import hot, inline

NONE = -1
Table = NDArray[np.int32]
wide: Callable[[Any], int] = np.int64  # type: ignore[assignment]
"""Numba compiles a function once for each width of integer, and for each literal."""
ON, OFF = wide(1), wide(-1)


class Penalties(NamedTuple):
    start: Ints
    neighbours: Vertices
    edges: Vertices
    edge_of_arc: Table
    colour: Ints
    leader: Ints
    """By colour."""
    leads: Ints
    """By vertex: the colour that it leads, or NONE."""
    seen: Table
    """[c, v]: how many neighbours of v have the colour c."""
    witnesses: Table
    """[a, c]: the XOR of those neighbours of a's leader, which names the only one."""
    clash_weight: Table
    gap_weight: Table
    """[c, v]: what it costs if v leads and does not see c."""
    cost: Table
    """[c, v]: the weight of all faults if v took the colour c, up to a constant for each v."""
    unseen_weight: Ints
    """By vertex: the weights of the colours that it does not see, its own included."""
    faults: Table
    """Clashes as the edge's index, and gaps as m + a·k + c. The first `fault_count[0]` count."""
    place: Table
    fault_count: Ints


def new_penalties(
    graph: Graph, edge_of_arc: Table, clash_weight: Table, gap_weight: Table
) -> Penalties:
    """No vertex has a colour yet, and no colour a leader."""
    k, n = gap_weight.shape
    possible_faults = graph.m + k * k
    return Penalties(
        *graph.adjacency,
        graph.edges,
        edge_of_arc,
        colour=np.full(n, NONE),
        leader=np.full(k, NONE),
        leads=np.full(n, NONE),
        seen=np.zeros((k, n), np.int32),
        witnesses=np.zeros((k, k), np.int32),
        clash_weight=clash_weight,
        gap_weight=gap_weight,
        cost=np.zeros((k, n), np.int32),
        unseen_weight=gap_weight.sum(axis=0, dtype=np.int64),
        faults=np.empty(possible_faults, np.int32),
        place=np.empty(possible_faults, np.int32),
        fault_count=np.zeros(1, np.int64),
    )


def edges_of_arcs(graph: Graph) -> Table:
    edge_of_arc = np.empty(2 * graph.m, np.int32)
    _number_arcs(graph.edges, graph.adjacency.start.copy(), edge_of_arc)
    return edge_of_arc


@hot
def _number_arcs(edges: Vertices, next_arc: Ints, edge_of_arc: Table) -> None:
    # Sorted edges reach each vertex in the order of its neighbours.
    for edge in range(len(edges)):
        for end in (edges[edge, 0], edges[edge, 1]):
            edge_of_arc[next_arc[end]] = edge
            next_arc[end] += 1


@hot
def set_colour(state: Penalties, vertex: int, colour: int, sign: int) -> None:
    """Give an uncoloured vertex the colour (ON), or take it away again (OFF)."""
    state.colour[vertex] = colour if sign > 0 else NONE
    seen, cost = state.seen[colour], state.cost[colour]
    for arc in range(state.start[vertex], state.start[vertex + 1]):
        neighbour, edge = np.uint32(state.neighbours[arc]), np.uint32(state.edge_of_arc[arc])
        cost[neighbour] += sign * state.clash_weight[edge]
        if state.colour[neighbour] == colour:
            _record(state, wide(edge), sign)
        others = seen[neighbour] - (sign < 0)
        seen[neighbour] += sign
        if others == 0:
            state.unseen_weight[neighbour] -= sign * state.gap_weight[colour, neighbour]
        led = state.leads[neighbour]
        if led in (NONE, colour):
            continue
        weight = sign * state.gap_weight[colour, neighbour]
        before = state.witnesses[led, colour]
        state.witnesses[led, colour] ^= vertex
        if others == 0:
            _record(state, _gap(state, led, colour), -sign)
            _charge_neighbours(state, wide(neighbour), colour, weight)
            cost[vertex] -= weight
        elif others == 1:
            cost[before if sign > 0 else before ^ vertex] += weight


@hot
def set_leader(state: Penalties, vertex: int, sign: int) -> None:
    """Make a vertex the leader of its colour (ON), or dismiss it (OFF)."""
    led = state.colour[vertex]
    state.leader[led], state.leads[vertex] = (vertex, led) if sign > 0 else (NONE, NONE)
    if sign > 0:
        for colour in range(len(state.leader)):
            state.witnesses[led, colour] = 0
        for arc in range(state.start[vertex], state.start[vertex + 1]):
            neighbour = state.neighbours[arc]
            if state.colour[neighbour] != NONE:
                state.witnesses[led, state.colour[neighbour]] ^= neighbour
    for colour in range(len(state.leader)):
        weight = sign * state.gap_weight[colour, vertex]
        if colour != led and state.seen[colour, vertex] == 0:
            _record(state, _gap(state, led, colour), sign)
            _charge_neighbours(state, vertex, colour, -weight)
        elif colour != led and state.seen[colour, vertex] == 1:
            state.cost[colour, state.witnesses[led, colour]] -= weight


@inline
def raise_clash_weight(state: Penalties, edge: int) -> None:
    state.clash_weight[edge] += 1
    for end in (state.edges[edge, 0], state.edges[edge, 1]):
        state.cost[state.colour[end], end] += 1


@inline
def raise_gap_weight(state: Penalties, leader: int, colour: int) -> None:
    state.gap_weight[colour, leader] += 1
    state.unseen_weight[leader] += 1
    _charge_neighbours(state, leader, colour, -1)


@inline
def gaps_if_leading(state: Penalties, vertex: int, colour: int) -> int:
    """The weight of the gaps that the vertex would have as the leader of the colour."""
    own_colour = state.gap_weight[colour, vertex] if state.seen[colour, vertex] == 0 else 0
    return int(state.unseen_weight[vertex] - own_colour)


@inline
def _gap(state: Penalties, led: int, colour: int) -> int:
    return len(state.edges) + led * len(state.leader) + colour


@inline
def _charge_neighbours(state: Penalties, vertex: int, colour: int, amount: int) -> None:
    cost = state.cost[colour]
    for arc in range(state.start[vertex], state.start[vertex + 1]):
        cost[np.uint32(state.neighbours[np.uint64(arc)])] += amount


@inline
def _record(state: Penalties, fault: int, sign: int) -> None:
    count = state.fault_count[0]
    if sign > 0:
        state.faults[count], state.place[fault] = fault, count
    else:
        last = state.faults[count - 1]
        state.faults[state.place[fault]], state.place[last] = last, state.place[fault]
    state.fault_count[0] += sign
