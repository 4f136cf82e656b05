"""What follows from a choice of some leaders, without any LP. A colour is named by its leader."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Floats, Ints, Words
from boundbook.solvers.b_coloring.leaders.demands import Demands
from boundbook.solvers.kernels.bits import ONE, ZERO, add, bit, contains, lowest_bit, remove, size
from boundbook.solvers.kernels.jit import hot, inline

OUT, OPEN, LEADER = range(3)
"""The status of a candidate."""
NONE = -1


class Domains(NamedTuple):
    allowed: Words
    """By candidate: the vertices that may have its colour, if it is a leader."""
    conflicts: Words
    """By open candidate: the others with which it cannot be a leader."""
    blame: Floats
    """By candidate: how often its demands have failed."""
    scratch: Words
    clique: Ints
    """By open candidate: the first of its set, in a partition into sets with one leader at most."""
    owner: Ints
    """By vertex: the colour that it is matched with."""
    mate: Ints
    reached_from: Ints
    queue: Ints


def new_domains(demands: Demands, candidates: int) -> Domains:
    n, words = demands.adjacent.shape
    allowed, conflicts = np.zeros((2, candidates, words), np.uint64)
    scratch = np.zeros((2, words), np.uint64)
    return Domains(allowed, conflicts, np.zeros(candidates), scratch, *np.zeros((5, n), np.int64))


@inline
def count(status: Ints, least: int) -> int:
    """The candidates whose status is at least this."""
    total = 0
    for candidate in range(len(status)):
        total += status[candidate] >= least
    return total


@inline
def blame(demands: Demands, domains: Domains, demand: int, amount: float) -> None:
    first, second, third = demands.leaders[demand]
    domains.blame[first] += amount
    domains.blame[second] += amount * (second != first)
    domains.blame[third] += amount * (third != first)


@hot
def narrow(demands: Demands, domains: Domains, status: Ints) -> bool:
    """Fill `allowed`, put out candidates whose colour cannot be shown, and say if all is well.

    A vertex that is adjacent to every way of showing a colour to a leader cannot have that colour.
    """
    allowed, taken, coloured = domains.allowed, domains.scratch[0], domains.scratch[1]
    for word in range(len(taken)):
        taken[word] = ZERO
    for colour in range(len(status)):
        if status[colour] == LEADER:
            add(taken, colour)
    for colour in range(len(status)):
        for word in range(len(taken)):
            allowed[colour, word] = ~(demands.adjacent[colour, word] | taken[word])
        add(allowed[colour], colour)
    changed = True
    while changed:
        changed = False
        for demand in range(demands.single):
            if status[demands.leaders[demand, 0]] != LEADER:
                continue
            for colour in range(len(status)):
                if status[colour] == OUT:
                    continue
                ways, first, has_barred = _bar_neighbours(demands, domains, demand, colour)
                changed |= has_barred
                if ways == 0:
                    blame(demands, domains, demand, 0.3)
                    if status[colour] == LEADER:
                        return False
                    status[colour] = OUT
                elif ways == 1 and status[colour] == LEADER and not contains(taken, first):
                    add(taken, first)
                    for other in range(len(status)):
                        remove(allowed[other], first)
                    add(allowed[colour], first)
                    if first < len(status):
                        status[first] = OUT
                    changed = True
    for word in range(len(taken)):
        coloured[word] = ZERO
        for colour in range(len(status)):
            coloured[word] |= allowed[colour, word] if status[colour] != OUT else ZERO
    coloured[-1] &= ~ZERO >> np.uint64(-len(demands.adjacent) & 63)
    return size(coloured) == len(demands.adjacent)


@inline
def _bar_neighbours(
    demands: Demands, domains: Domains, demand: int, colour: int
) -> tuple[int, int, bool]:
    """The ways to meet the demand (0, 1 or more), the first, and whether any vertex was barred."""
    allowed, barred = domains.allowed[colour], domains.scratch[1]
    ways, first, remains = 0, NONE, ZERO
    for word in range(len(allowed)):
        options = demands.members[demand, word] & allowed[word]
        while options:
            vertex = 64 * word + lowest_bit(options)
            options &= options - ONE
            remains = ZERO
            for at in range(len(allowed)):
                barred[at] = (barred[at] if ways else allowed[at]) & demands.adjacent[vertex, at]
                remains |= barred[at]
            ways, first = ways + 1, first if ways else vertex
            if ways > 1 and remains == ZERO:
                return ways, first, False
    if remains:
        for word in range(len(allowed)):
            allowed[word] &= ~barred[word]
    return ways, first, remains != ZERO


@hot
def check_demands(demands: Demands, domains: Domains, status: Ints) -> bool:
    """Put out each candidate that would complete a demand that fails, and say if all is well."""
    for candidate in range(len(status)):
        for word in range(domains.conflicts.shape[1]):
            domains.conflicts[candidate, word] = ZERO
    for demand in range(len(demands.slack)):
        if demand >= demands.single and demands.slack[demand] >= 0:
            break
        missing, one, other = 0, NONE, NONE
        for place, leader in enumerate(demands.leaders[demand]):
            if status[leader] != LEADER and (place == 0 or leader != demands.leaders[demand, 0]):
                missing, one, other = missing + (1 if status[leader] == OPEN else 3), leader, one
        is_short = demands.slack[demand] < 0
        if missing == 2:
            add(domains.conflicts[one], other)
            add(domains.conflicts[other], one)
        elif missing < 2 and (is_short or not _shows_all(demands, domains, status, demand)):
            blame(demands, domains, demand, 1.0)
            if not missing:
                return False
            status[one] = OUT
    return count(status, LEADER) + _conflict_cliques(domains, status) >= demands.k


@inline
def _shows_all(demands: Demands, domains: Domains, status: Ints, demand: int) -> bool:
    """Whether k colours, those of all leaders among them, can be matched into the list."""
    free, unseen = domains.scratch[0], domains.scratch[1]
    for word in range(len(free)):
        free[word] = demands.members[demand, word]
    matched = 0
    for wanted in range(LEADER, OUT, -1):
        for colour in range(len(status)):
            if status[colour] == wanted and matched < demands.k:
                for word in range(len(free)):
                    unseen[word] = demands.members[demand, word]
                if _augment(domains, free, unseen, colour):
                    matched += 1
                elif wanted == LEADER:
                    return False
    return matched == demands.k


@inline
def _augment(domains: Domains, free: Words, unseen: Words, root: int) -> bool:
    """Match one more colour, along a shortest alternating path."""
    domains.queue[0], domains.mate[root] = root, NONE
    head, tail = 0, 1
    while head < tail:
        colour = domains.queue[head]
        head += 1
        for word in range(len(free)):
            options = domains.allowed[colour, word] & free[word]
            if options:
                vertex = 64 * word + lowest_bit(options)
                free[word] ^= bit(vertex)
                domains.reached_from[vertex] = colour
                while vertex != NONE:
                    domains.owner[vertex] = colour = domains.reached_from[vertex]
                    domains.mate[colour], vertex = vertex, domains.mate[colour]
                return True
        for word in range(len(free)):
            options = domains.allowed[colour, word] & unseen[word]
            unseen[word] ^= options
            while options:
                vertex = 64 * word + lowest_bit(options)
                options &= options - ONE
                domains.reached_from[vertex], domains.queue[tail] = colour, domains.owner[vertex]
                tail += 1
    return False


@inline
def _conflict_cliques(domains: Domains, status: Ints) -> int:
    """Fill `clique` greedily, and count the sets."""
    uncovered, joinable, degree = domains.scratch[0], domains.scratch[1], domains.mate
    for word in range(len(uncovered)):
        uncovered[word] = ZERO
    for candidate in range(len(status)):
        if status[candidate] == OPEN:
            add(uncovered, candidate)
            degree[candidate] = size(domains.conflicts[candidate])
    cliques = 0
    while size(uncovered):
        cliques, first = cliques + 1, _least(uncovered, degree)
        for word in range(len(uncovered)):
            joinable[word] = uncovered[word]
        while size(joinable):
            member = _least(joinable, degree)
            remove(uncovered, member)
            domains.clique[member] = first
            for word in range(len(uncovered)):
                joinable[word] &= domains.conflicts[member, word]
    return cliques


@inline
def _least(among: Words, key: Ints) -> int:
    best = NONE
    for word in range(len(among)):
        rest = among[word]
        while rest:
            member = 64 * word + lowest_bit(rest)
            rest &= rest - ONE
            best = member if best == NONE or key[member] < key[best] else best
    return best
