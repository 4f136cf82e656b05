"""The branch-and-bound tree, on an explicit stack so that it can pause, resume and be divided.

Level d belongs to the clique `clique[:d]`. Its candidates are split into `branches`, which are
still to be tried, and `settled`, which need no search of their own. A branch takes its candidates
from the settled ones, and then joins them. Between calls, the deepest level has just been entered:
all its candidates are in `settled`, and it has not been bounded.
"""

from typing import NamedTuple

from boundbook.solvers.arrays import Floats, Ints, Words
from boundbook.solvers.clique.exact.branching import choose_branches
from boundbook.solvers.clique.exact.dominance import dominating_vertex
from boundbook.solvers.clique.exact.orbital_branching import add_orbit, keep_one_branch_an_orbit
from boundbook.solvers.clique.renumbering import list_members, renumber, sort_by_degeneracy
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.bits import ZERO, bit
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.pointers import at
from boundbook.solvers.kernels.random import below
from boundbook.solvers.kernels.sets import copy, count, low_bits, nth, signed

# The cells of `Stack.state`. The search ends when DEPTH falls below TOP. Levels from SORT_FROM on
# may change the order of their vertices. With DIVING, random paths are sampled instead.
DEPTH, TOP, VERTICES, SORT_FROM, DIVING, NODES, WORK = range(7)
# The columns of `Stack.levels`: where the level's matrix and labels lie in the arena, the width
# of the matrix, where the arena is free, the word of the latest dominating vertex, and the number
# of branches left.
MATRIX, LABELS, WORDS, FREE, RESUME, PENDING = range(6)
COLUMNS = 6
AT_ROOT = -1
# The cells of `Stack.sample`: the number of nodes that the current one stands for, this dive's
# estimate of the whole tree's work, the sum of the finished dives' estimates, and their number.
WEIGHT, ESTIMATE, TOTAL, DIVES = range(4)

BRANCHES_TO_NARROW = 3
BRANCHES_TO_SORT = 16
DEEP, BRANCHES_TO_SORT_IF_DEEP = 24, 4
"""Where a better clique needs so many more vertices, branches are dear and sorting pays sooner."""


class Stack(NamedTuple):
    root: Words
    """The rows of the adjacency matrix, each as narrow as can be."""
    state: Ints
    clique: Ints
    levels: Ints
    settled: Words
    branches: Words
    arena: Words
    """The matrices of renumbered levels, each followed by its vertices' numbers at the root."""
    order: Ints
    scratch: Words
    next_in_orbit: Ints
    """Each orbit of the root's vertices as a cycle. Without symmetry, a vertex follows itself."""
    sample: Floats
    random: Words


@hot
def advance(stack: Stack, floor: int, work: int, stop: Ints) -> int:
    """Search on, for one node at least. Returns the size of a clique above `floor`, or 0."""
    state = at(stack.state, 0)
    end = state[WORK] + work
    while state[DEPTH] >= state[TOP]:
        depth: int = state[DEPTH]
        level = _level(stack, depth)
        size = count(_set(stack.settled, depth), level[WORDS])
        if size == 0 and depth > floor:
            return depth
        level[PENDING], cost = 0, 40
        if depth + size > floor:
            allowed = max(floor - depth, 0)
            # Only a node with very few non-edges can have a dominating vertex.
            if size <= 3 * allowed and _branch_on_dominating(stack, depth, size):
                cost += size * level[WORDS] // 4
            else:
                cost += _bound(stack, depth, size, allowed)
                if depth == 0:
                    level[PENDING] = keep_one_branch_an_orbit(
                        stack.next_in_orbit,
                        state[VERTICES],
                        _set(stack.branches, 0),
                        _set(stack.settled, 0),
                    )
        state[NODES] += 1
        state[WORK] += cost
        if state[DIVING]:
            _dive(stack, depth, cost)
        else:
            while depth >= state[TOP] and _level(stack, depth)[PENDING] == 0:
                depth -= 1
            state[DEPTH] = depth
            if depth >= state[TOP]:
                _descend(stack, depth, 0)
        if state[WORK] >= end or stopped(stop):
            break
    return 0


@hot
def enter_root(stack: Stack, vertices: int) -> None:
    """Begin a search of the matrix that `root` holds."""
    level, words = _level(stack, 0), (vertices + 63) >> 6
    level[MATRIX], level[WORDS], level[FREE], level[RESUME] = AT_ROOT, words, 0, 0
    for word in range(words):
        _set(stack.settled, 0)[word] = low_bits(vertices - 64 * word)
    stack.state[DEPTH] = stack.state[TOP] = 0
    stack.state[VERTICES] = vertices


@hot
def hand_over(giver: Stack, taker: Stack, depth: int) -> None:
    """Leave the last third of a level's branches, which are its largest, to a copy of the stack."""
    level, branches = _level(giver, depth), _set(giver.branches, depth)
    level[PENDING] = 2 * level[PENDING] // 3
    first_given = nth(branches, level[PENDING])
    for word in range(level[WORDS]):
        branches[word] &= low_bits(first_given - 64 * word)
    _descend(taker, depth, level[PENDING])
    taker.state[TOP] = depth


@inline
def _dive(stack: Stack, depth: int, cost: int) -> None:
    """A step of Knuth's estimator, which here prefers late branches: they hold most of the work."""
    stack.sample[ESTIMATE] += stack.sample[WEIGHT] * cost
    pending = _level(stack, depth)[PENDING]
    if pending:
        skipped = 0
        for _ in range(3):
            skipped = max(skipped, below(stack.random, pending))
        stack.sample[WEIGHT] *= float(pending) ** 3 / (3 * skipped * (skipped + 1) + 1)
        _descend(stack, depth, skipped)
    else:
        stack.sample[TOTAL] += stack.sample[ESTIMATE]
        stack.sample[DIVES] += 1
        stack.sample[WEIGHT], stack.sample[ESTIMATE] = 1, 0
        enter_root(stack, stack.state[VERTICES])


@inline
def _descend(stack: Stack, depth: int, skipped: int) -> None:
    """Enter a branch of a level, as if the `skipped` ones before it had been searched."""
    level, child = _level(stack, depth), _level(stack, depth + 1)
    settled, branches = _set(stack.settled, depth), _set(stack.branches, depth)
    words, vertex = level[WORDS], 0
    for _ in range(skipped + 1):
        vertex = nth(branches, 0)
        branches[vertex >> 6] ^= bit(vertex)
        settled[vertex >> 6] |= bit(vertex)
        if depth == 0:
            add_orbit(stack.next_in_orbit, vertex, settled)
    level[PENDING] -= skipped + 1
    row, inherited = at(_rows(stack, level), vertex * words), _set(stack.settled, depth + 1)
    for word in range(words):
        inherited[word] = settled[word] & row[word]
    for column in range(PENDING):
        child[column] = level[column]
    at(stack.clique, 0)[depth] = _label(stack, level, vertex)
    stack.state[DEPTH] = depth + 1


@inline
def _branch_on_dominating(stack: Stack, depth: int, size: int) -> bool:
    """Make a candidate the level's only branch, if one is sure to be in a largest clique."""
    level = _level(stack, depth)
    settled, branches = _set(stack.settled, depth), _set(stack.branches, depth)
    vertex = dominating_vertex(_rows(stack, level), level[WORDS], settled, size, level[RESUME])
    if vertex < 0:
        return False
    level[RESUME] = vertex >> 6
    for word in range(level[WORDS]):
        branches[word] = bit(vertex) if word == vertex >> 6 else ZERO
        settled[word] ^= branches[word]
    level[PENDING] = 1
    return True


@inline
def _bound(stack: Stack, depth: int, size: int, allowed: int) -> int:
    """Choose the level's branches, and renumber it if they will repay that. Returns the work."""
    level = _level(stack, depth)
    settled, branches = _set(stack.settled, depth), _set(stack.branches, depth)
    narrow = (size + 63) >> 6
    work = 0
    worth_sorting = BRANCHES_TO_SORT_IF_DEEP if allowed >= DEEP else BRANCHES_TO_SORT
    may_renumber = level[FREE] + size * (narrow + 1) <= len(stack.arena)
    while True:
        words: int = level[WORDS]
        copy(branches, settled, words)
        pending = choose_branches(
            _rows(stack, level), words, allowed, branches, at(stack.scratch, 0)
        )
        work += size * (8 + words) + allowed * (words + 1) * (256 + allowed) // 28
        sorts = depth >= stack.state[SORT_FROM] and pending >= worth_sorting
        narrows = narrow < words and pending >= BRANCHES_TO_NARROW
        if not may_renumber or not (sorts or narrows):
            break
        _renumber(stack, depth, size, sorts)
        work += size * words * (8 if sorts else 2)
        may_renumber = False
        if not sorts:
            break
    for word in range(level[WORDS]):
        settled[word] ^= branches[word]
    level[PENDING] = pending
    return work


@inline
def _renumber(stack: Stack, depth: int, size: int, sorts: bool) -> None:
    """Give the level a matrix of its candidates alone."""
    level = _level(stack, depth)
    settled, branches = _set(stack.settled, depth), _set(stack.branches, depth)
    rows, words, narrow = _rows(stack, level), level[WORDS], (size + 63) >> 6
    order, scratch = at(stack.order, 0), at(stack.scratch, 0)
    list_members(settled, words, order)
    if sorts:
        sort_by_degeneracy(rows, words, settled, order, size, scratch)
    renumber(rows, words, order, size, at(stack.arena, level[FREE]), scratch)

    copy(scratch, branches, words)
    labels = at(stack.arena, level[FREE] + size * narrow)
    for word in range(narrow):
        settled[word], moved = low_bits(size - 64 * word), ZERO
        for index in range(64 * word, min(size, 64 * word + 64)):
            vertex = order[index]
            labels[index] = _label(stack, level, vertex)
            moved |= bit(index) if scratch[vertex >> 6] & bit(vertex) else ZERO
        branches[word] = moved
    level[MATRIX], level[WORDS], level[RESUME] = level[FREE], narrow, 0
    level[LABELS] = level[MATRIX] + size * narrow
    level[FREE] = level[LABELS] + size


@inline
def _level(stack: Stack, depth: int) -> Ints:
    return at(stack.levels, COLUMNS * depth)


@inline
def _set(sets: Words, depth: int) -> Words:
    return at(sets, depth * sets.shape[1])


@inline
def _rows(stack: Stack, level: Ints) -> Words:
    return at(stack.root, 0) if level[MATRIX] == AT_ROOT else at(stack.arena, level[MATRIX])


@inline
def _label(stack: Stack, level: Ints, vertex: int) -> int:
    if level[MATRIX] == AT_ROOT:
        return vertex
    return signed(at(stack.arena, level[LABELS])[vertex])
