"""Vilas Boas's Algorithms 1 and 2: Bron-Kerbosch with the weight bound, recursive and iterative."""

from typing import NamedTuple

from boundbook.solvers.arrays import Ints, Vertices
from boundbook.solvers.kernels.atomic import fetch_add
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.weighted_search.exact.sets import (
    END,
    Sets,
    Version,
    choose_pivot,
    close,
    intersect,
    is_candidate,
    list_branches,
    take_branch,
)
from boundbook.solvers.weighted_search.tally import NODES, Tally, floor_of, may_go_on, record, spend

# The cells of one thread: its deepest open level (-1 between parts), the parts that it has begun,
# the branches of the first level that it has passed, and the one of those that it has claimed.
LEVEL, PARTS_BEGUN, BRANCHES_PASSED, BRANCH_CLAIMED = range(4)

_MAX_NESTING = 128
"""Deeper calls unwind and start again from the sets, so that no clique overflows the stack."""


class Parts(NamedTuple):
    """Sets of vertices with no edge between them. Threads claim whole parts, or else all enter
    the only part and claim the branches of its first level."""

    start: Ints
    vertices: Vertices
    by_branch: bool
    next_ticket: Ints


@hot
def advance(
    version: Version, parts: Parts, sets: Sets, cells: Ints, recursive: bool, tally: Tally
) -> bool:
    """Search for one slice, and say whether the parts have run out."""
    while may_go_on(tally):
        if cells[LEVEL] < 0:
            if not _begin_part(version, parts, sets, cells, tally):
                return True
        elif recursive:
            _recurse(version, parts, sets, cells, tally, cells[LEVEL] + _MAX_NESTING)
        elif not _descend(version, parts, sets, cells, tally):
            _return(sets, cells)
    return False


@hot
def _recurse(
    version: Version, parts: Parts, sets: Sets, cells: Ints, tally: Tally, deepest: int
) -> bool:
    """Run the loop of the open level, and say whether it came to its end."""
    while may_go_on(tally) and cells[LEVEL] < deepest:
        if not _descend(version, parts, sets, cells, tally):
            _return(sets, cells)
            return True
        if not _recurse(version, parts, sets, cells, tally, deepest):
            break
    return False


@inline
def _begin_part(version: Version, parts: Parts, sets: Sets, cells: Ints, tally: Tally) -> bool:
    part = cells[PARTS_BEGUN] if parts.by_branch else fetch_add(parts.next_ticket, 0, 1)
    if part >= len(parts.start) - 1:
        return False
    cells[PARTS_BEGUN] += 1
    sets.begin[1] = parts.start[part + 1] - parts.start[part]
    for index in range(sets.begin[1]):
        sets.members[index] = parts.vertices[parts.start[part] + index]
    _call(version, sets, cells, tally)
    return True


@hot
def _descend(version: Version, parts: Parts, sets: Sets, cells: Ints, tally: Tally) -> bool:
    """Call on C ∪ {v}, P ∩ N(v), S ∩ N(v) for the next v of P ∖ N(u), if there is one."""
    level = cells[LEVEL]
    vertex = take_branch(version, sets, level)
    while vertex != END and level == 0 and parts.by_branch and not _is_ours(parts, cells):
        vertex = take_branch(version, sets, level)
    if vertex == END:
        return False
    sets.clique[level] = version.graph.vertex[vertex]
    sets.weight[level + 1] = sets.weight[level] + version.graph.weights[vertex]
    intersect(version, sets, level, vertex, tally)
    _call(version, sets, cells, tally)
    return True


@inline
def _is_ours(parts: Parts, cells: Ints) -> bool:
    if cells[BRANCH_CLAIMED] < cells[BRANCHES_PASSED]:
        cells[BRANCH_CLAIMED] = fetch_add(parts.next_ticket, 0, 1)
    cells[BRANCHES_PASSED] += 1
    return bool(cells[BRANCH_CLAIMED] == cells[BRANCHES_PASSED] - 1)


@hot
def _call(version: Version, sets: Sets, cells: Ints, tally: Tally) -> None:
    """Lines 2 to 8 of Algorithm 1, on the members of the next level."""
    level = cells[LEVEL] = cells[LEVEL] + 1
    members = sets.members[sets.begin[level] : sets.begin[level + 1]]
    weight, estimate, has_candidates = sets.weight[level], 0, False
    for vertex in members:
        sets.level_of[vertex] = level
        if is_candidate(sets, vertex):
            estimate += version.graph.weights[vertex]
            has_candidates = True
    tally.cells[NODES] += 1
    spend(tally, 60 + 8 * len(members))
    sets.cursor[level] = END
    if weight + estimate <= floor_of(tally):
        return
    if has_candidates:
        list_branches(version, sets, level, choose_pivot(version, sets, level, tally), tally)
    elif level and not len(members):
        record(tally, sets.clique, level, weight)


@inline
def _return(sets: Sets, cells: Ints) -> None:
    close(sets, cells[LEVEL])
    cells[LEVEL] -= 1
