"""The LP reduction of Nemhauser and Trotter, by a matching between two copies of the vertices.

A crown is an independent set whose neighbours can all be matched into it. Some largest independent
set holds all of it, and the edge relaxation has an optimum that gives it the value 1.
"""

import numpy as np

from boundbook.solvers.arrays import Bools, Ints, Vertices
from boundbook.solvers.graph import Adjacency, Graph
from boundbook.solvers.independent_set.arcs import arcs
from boundbook.solvers.independent_set.reductions.step import Step
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.sparse import strong_components

NONE = -1


def remove_crown(graph: Graph, stop: Ints) -> tuple[Graph, Step, int]:
    """The graph without a crown and its neighbours, the way back, and the LP bound before it."""
    left_mate, right_mate, *scratch = np.full((6, graph.n), NONE, np.int32)
    queue, root, parent, seen = scratch
    reached = _match(graph.adjacency, left_mate, right_mate, queue, root, parent, seen, stop)
    crown = np.zeros(graph.n, np.bool_)
    if reached > 0:
        crown[queue[:reached]] = True
    elif reached == 0 and graph.n:
        crown = _tight_crown(graph, right_mate)
    remains = ~crown
    remains[graph.adjacency.neighbours[np.repeat(crown, graph.degrees)]] = False
    step = Step(crown, np.flatnonzero(remains), np.empty((0, 3), np.int32))
    bound = (2 * graph.n - int(np.count_nonzero(left_mate != NONE))) // 2
    return graph if remains.all() else graph.induced(step.kept), step, bound


def _tight_crown(graph: Graph, right_mate: Vertices) -> Bools:
    """A crown with as many neighbours as vertices, given a perfect matching.

    Let each vertex point to the mates of its neighbours. A strong component that no arc leaves
    has its neighbours matched into it, so it is a crown if it is independent.
    """
    start, neighbours = graph.adjacency
    targets = right_mate[neighbours]
    count, label = strong_components(start, targets)
    own = np.repeat(label, graph.degrees)
    is_closed = np.ones(count, np.bool_)
    is_closed[own[own != label[targets]]] = False
    # Of two closed components with an edge between them only one can be taken.
    ends = label[graph.edges]
    is_closed[ends[is_closed[ends].all(axis=1)].max(axis=1, initial=0)] = False
    crown: Bools = is_closed[label]
    return crown


@hot
def _match(
    graph: Adjacency,
    left_mate: Vertices,
    right_mate: Vertices,
    queue: Vertices,
    root: Vertices,
    parent: Vertices,
    seen: Vertices,
    stop: Ints,
) -> int:
    """Augment along breadth-first forests until the matching is largest. Gives -1 if stopped.

    Otherwise it counts the left vertices that alternating paths reach from the unmatched ones.
    They are in `queue`, and are a crown.
    """
    for phase in range(len(queue) + 1):
        tail = 0
        for vertex in range(len(queue)):
            if left_mate[vertex] == NONE:
                queue[tail] = root[vertex] = vertex
                tail += 1
        head, augmented = 0, False
        while head < tail:
            if stopped(stop):
                return -1
            left = queue[head]
            head += 1
            for right in graph.neighbours[arcs(graph, int(left))]:
                if left_mate[root[left]] != NONE:
                    break
                if seen[right] == phase:
                    continue
                seen[right], parent[right] = phase, left
                if right_mate[right] == NONE:
                    _augment(left_mate, right_mate, parent, right)
                    augmented = True
                else:
                    queue[tail], root[right_mate[right]] = right_mate[right], root[left]
                    tail += 1
        if not augmented:
            break
    return tail


@inline
def _augment(left_mate: Vertices, right_mate: Vertices, parent: Vertices, right: int) -> None:
    while right != NONE:
        left = parent[right]
        right_mate[right] = left
        left_mate[left], right = right, left_mate[left]
