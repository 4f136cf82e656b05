"""The thesis's sets C, P and S as lists of vertices, in each of its storage variants."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Ints, Vertices
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import inline
from boundbook.solvers.kernels.scratch import scratch
from boundbook.solvers.weighted_search.ranked import Ranked
from boundbook.solvers.weighted_search.tally import Tally, end_slice, spend

END = -1
_NEVER = 2**31 - 1


class Version(NamedTuple):
    """The graph, stored as the chosen version stores it, and that version's choices."""

    graph: Ranked
    matrix: Bools
    score: Ints
    """The pivot is the candidate with the highest."""
    has_matrix: bool
    has_lists: bool
    ordered: bool
    """Ranks follow the score, so every list has its best vertex first."""
    linked: bool
    tomita: bool
    stop: Ints


class Sets(NamedTuple):
    """At level k, C is `clique[:k]` and P ∪ S is `members[begin[k]:begin[k + 1]]`."""

    clique: Vertices
    weight: Ints
    begin: Ints
    members: Vertices
    branches: Vertices
    """Beside `members`: P ∖ N(u) as offsets into it, either in a row or each naming the next."""
    cursor: Ints
    level_of: Vertices
    """The deepest level whose P ∪ S holds the vertex."""
    excluded_at: Vertices
    """The level at which the vertex moved from P to S."""


def new_sets(graph: Ranked) -> Sets:
    n, levels = len(graph.vertex), int(np.diff(graph.start).max(initial=0)) + 4
    # Level k + 1 lies within the neighbours of the k-th member of C, so 2m places are enough.
    room = n + len(graph.neighbours) + 1
    level_of, excluded_at = scratch(n, np.int32), scratch(n, np.int32)
    level_of[:], excluded_at[:] = -1, _NEVER
    return Sets(
        clique=scratch(levels, np.int32),
        weight=scratch(levels, np.int64),
        begin=scratch(levels, np.int64),
        members=scratch(room, np.int32),
        branches=scratch(room, np.int32),
        cursor=scratch(levels, np.int64),
        level_of=level_of,
        excluded_at=excluded_at,
    )


@inline
def is_candidate(sets: Sets, vertex: int) -> bool:
    return bool(sets.excluded_at[vertex] == _NEVER)


@inline
def intersect(version: Version, sets: Sets, level: int, vertex: int, tally: Tally) -> None:
    """Write (P ∪ S) ∩ N(v) as the members of the next level."""
    graph, end = version.graph, sets.begin[level + 1]
    if version.has_lists:
        for other in graph.neighbours[graph.start[vertex] : graph.start[vertex + 1]]:
            sets.members[end] = other
            end += sets.level_of[other] == level
        spend(tally, graph.start[vertex + 1] - graph.start[vertex])
    else:
        for other in range(len(graph.vertex)):
            sets.members[end] = other
            end += version.matrix[vertex, other] & (sets.level_of[other] == level)
        spend(tally, len(graph.vertex))
    sets.begin[level + 2] = end


@inline
def close(sets: Sets, level: int) -> None:
    for vertex in sets.members[sets.begin[level] : sets.begin[level + 1]]:
        sets.level_of[vertex] = level - 1
        if sets.excluded_at[vertex] == level:
            sets.excluded_at[vertex] = _NEVER


@inline
def choose_pivot(version: Version, sets: Sets, level: int, tally: Tally) -> int:
    pivot, best = -1, -1
    for vertex in sets.members[sets.begin[level] : sets.begin[level + 1]]:
        if version.tomita:
            score = _adjacent_candidates(version, sets, level, vertex, tally)
        elif not is_candidate(sets, vertex):
            continue
        elif version.ordered:
            return int(vertex)
        else:
            score = version.score[vertex]
        if score > best:
            pivot, best = vertex, score
        if _gives_up(version, tally):
            break
    return pivot


@inline
def list_branches(version: Version, sets: Sets, level: int, pivot: int, tally: Tally) -> None:
    """Store P ∖ N(u). It is built from its end, so that it is read from its beginning."""
    begin, size = sets.begin[level], sets.begin[level + 1] - sets.begin[level]
    first = END
    for offset in range(size - 1, -1, -1):
        vertex = sets.members[begin + offset]
        if is_candidate(sets, vertex) and not _are_adjacent(version, pivot, vertex, tally):
            if version.linked:
                sets.branches[begin + offset], first = first, offset
            else:
                first += 1
                sets.branches[begin + first] = offset
        if _gives_up(version, tally):
            break
    sets.cursor[level] = first


@inline
def take_branch(version: Version, sets: Sets, level: int) -> int:
    """The next vertex of P ∖ N(u), which moves from P to S, or END."""
    begin, cursor = sets.begin[level], sets.cursor[level]
    if cursor == END:
        return END
    if version.linked:
        offset, sets.cursor[level] = cursor, sets.branches[begin + cursor]
    else:
        offset, sets.cursor[level] = sets.branches[begin + cursor], cursor - 1
    vertex: int = sets.members[begin + offset]
    sets.excluded_at[vertex] = level
    return vertex


@inline
def _are_adjacent(version: Version, vertex: int, other: int, tally: Tally) -> bool:
    if version.has_matrix:
        return bool(version.matrix[vertex, other])
    graph = version.graph
    spend(tally, (graph.start[vertex + 1] - graph.start[vertex]) // 2)
    for neighbour in graph.neighbours[graph.start[vertex] : graph.start[vertex + 1]]:
        if neighbour >= other:
            return bool(neighbour == other)
    return False


@inline
def _adjacent_candidates(
    version: Version, sets: Sets, level: int, vertex: int, tally: Tally
) -> int:
    graph, count = version.graph, 0
    if version.has_matrix:
        others = sets.members[sets.begin[level] : sets.begin[level + 1]]
        for other in others:
            count += version.matrix[vertex, other] & is_candidate(sets, other)
    else:
        others = graph.neighbours[graph.start[vertex] : graph.start[vertex + 1]]
        for other in others:
            count += (sets.level_of[other] == level) & is_candidate(sets, other)
    spend(tally, len(others))
    return count


@inline
def _gives_up(version: Version, tally: Tally) -> bool:
    """One node of a large graph can outlast the deadline. It is then left half built, and the
    slice ends, never to be resumed."""
    if not stopped(version.stop):
        return False
    end_slice(tally)
    return True
