"""One node of a clique tree: the checker's greedy classes, and chains for the vertices they leave.

The checker colours from its highest vertex down. Here that is index 0, so index i is its n - i.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from boundbook.solvers.arrays import Bools, Ints, Words
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.bits import (
    ONE,
    ZERO,
    add,
    contains,
    lowest_bit,
    popcount,
    remove,
    words_for,
)
from boundbook.solvers.kernels.jit import hot, inline

TEXT_BYTES = 2**20
"""Chains are written only into the first half, so that the rest of a line always fits."""
WIDEST_STEP = 2
"""A chain goes on through a class in which at most this many vertices are still possible."""
CLASSES, WRITTEN, COST = range(3)
NODE_COST, MEMBER_COST, WEIGHTED_MEMBER_COST, CHAIN_COST, STEP_COST = 3000, 110, 250, 900, 350
"""About the nanoseconds that the checker takes."""
_SPACE, _NEWLINE, _DIGIT_ZERO = b" \n0"


class Node(NamedTuple):
    compatible: Words
    """For each vertex, itself and its neighbours."""
    weights: Ints
    member_cost: int
    classes: Words
    shares: Ints
    borrowers: Words
    unpaid: Ints
    lenders: Ints
    """The classes that the current vertex may still borrow from."""
    chain: Ints
    possible: Words
    """Row i has the vertices that are possible before step i of the chain."""
    scratch: Words
    text: NDArray[np.uint8]
    registers: Ints
    stop: Ints


def new_node(adjacent: Bools, weights: Ints, stop: Ints) -> Node:
    n, words = len(weights), words_for(len(weights))
    padded = np.zeros((n, 64 * words), np.bool_)
    padded[:, :n] = adjacent
    np.fill_diagonal(padded, True)
    compatible = np.packbits(padded, axis=1, bitorder="little").view(np.uint64)
    classes, borrowers, possible = np.empty((3, n + 2, words), np.uint64)
    shares, unpaid, lenders, chain = np.empty((4, n + 2), np.int64)
    return Node(
        compatible,
        weights,
        MEMBER_COST if (weights == 1).all() else WEIGHTED_MEMBER_COST,
        classes,
        shares,
        borrowers,
        unpaid,
        lenders,
        chain,
        possible,
        scratch=np.empty(words, np.uint64),
        text=np.empty(TEXT_BYTES, np.uint8),
        registers=np.zeros(3, np.int64),
        stop=stop,
    )


@hot
def write_node(node: Node, candidates: Words, budget: int, branches: Words) -> int:
    """Write the node's line, leave the vertices to branch on in `branches`, and count them.

    Once `stop` is raised, the line must not be used.
    """
    _colour(node, candidates, budget, branches)
    count = 0
    for word in range(len(branches)):
        bits = branches[word]
        while bits:
            vertex = 64 * word + lowest_bit(bits)
            bits &= bits - ONE
            if not stopped(node.stop) and _pay_by_chains(node, vertex):
                remove(branches, vertex)
            else:
                count += 1
    for vertex in range(len(node.weights) - 1 if count else -1, -1, -1):
        if contains(branches, vertex):
            _write(node, len(node.weights) - vertex)
            _write(node, 0)
    node.text[node.registers[WRITTEN]] = _NEWLINE
    node.registers[WRITTEN] += 1
    node.registers[COST] += NODE_COST
    return count


@inline
def _colour(node: Node, candidates: Words, budget: int, uncovered: Words) -> None:
    """Exactly as the checker does."""
    words, free, members, left = len(candidates), node.scratch, node.chain, 0
    for word in range(words):
        uncovered[word] = candidates[word]
        left += popcount(candidates[word])
    for vertex in range(len(node.weights)):
        node.unpaid[vertex] = node.weights[vertex]
    count = 0
    while left and budget and not stopped(node.stop):
        size, share = 0, budget
        for word in range(words):
            free[word] = uncovered[word]
            node.classes[count, word] = node.borrowers[count, word] = ZERO
        for word in range(words):
            while free[word]:
                vertex = members[size] = 64 * word + lowest_bit(free[word])
                size += 1
                share = min(share, node.unpaid[vertex])
                for later in range(word, words):
                    free[later] &= ~node.compatible[vertex, later]
        for vertex in members[:size]:
            add(node.classes[count], vertex)
            node.unpaid[vertex] -= share
            if not node.unpaid[vertex]:
                remove(uncovered, vertex)
                left -= 1
        node.shares[count] = share
        node.registers[COST] += (size + 2) * node.member_cost
        budget -= share
        count += 1
    node.registers[CLASSES] = count


@inline
def _pay_by_chains(node: Node, vertex: int) -> bool:
    """Write chains until they pay for the vertex. If they cannot, take them all back."""
    written, cost = node.registers[WRITTEN], node.registers[COST]
    while node.unpaid[vertex] > 0 and node.registers[WRITTEN] < TEXT_BYTES // 2:
        length = _find_chain(node, vertex)
        if not length:
            break
        first = _trim_chain(node, length)
        _write(node, len(node.weights) - vertex)
        _write(node, length - first)
        loan = node.unpaid[vertex]
        for index in node.chain[first:length]:
            _write(node, index)
            add(node.borrowers[index], vertex)
            loan = min(loan, node.shares[index])
        node.unpaid[vertex] -= loan
        node.registers[COST] += CHAIN_COST + STEP_COST * (length - first)
    if node.unpaid[vertex] > 0 and node.registers[WRITTEN] > written:
        node.registers[WRITTEN], node.registers[COST] = written, cost
        for index in range(node.registers[CLASSES]):
            remove(node.borrowers[index], vertex)
    return bool(node.unpaid[vertex] == 0 and node.registers[WRITTEN] > written)


@hot
def _find_chain(node: Node, vertex: int) -> int:
    """Propagate from the vertex until some class is empty. Return the steps, or 0 if none is."""
    words, count = len(node.scratch), 0
    for word in range(words):
        node.possible[0, word] = node.compatible[vertex, word]
    for index in range(node.registers[CLASSES] - 1, -1, -1):
        rivals = ZERO
        for word in range(words):
            rivals |= node.borrowers[index, word] & node.compatible[vertex, word]
        node.lenders[count] = index
        count += rivals == ZERO
    length, width = 0, 1
    while width <= WIDEST_STEP:
        before, kept = length, 0
        for index in node.lenders[:count]:
            size = 0
            for word in range(words):
                size += popcount(node.classes[index, word] & node.possible[length, word])
            node.chain[length] = index
            if size == 0:
                return length + 1
            if size <= width and _narrows(node, index, length):
                length += 1
                width = 1
            node.lenders[kept] = index
            kept += size > 1
        count = kept
        width += length == before
    return 0


@inline
def _narrows(node: Node, index: int, step: int) -> bool:
    """Keep what is compatible with some possible member of the class, and say if any is lost."""
    words, before, after = len(node.scratch), node.possible[step], node.possible[step + 1]
    for word in range(words):
        after[word] = ZERO
    for word in range(words):
        bits = node.classes[index, word] & before[word]
        while bits:
            member = 64 * word + lowest_bit(bits)
            bits &= bits - ONE
            for other in range(words):
                after[other] |= node.compatible[member, other] & before[other]
    lost = ZERO
    for word in range(words):
        lost |= before[word] ^ after[word]
    return bool(lost)


@inline
def _trim_chain(node: Node, length: int) -> int:
    """Move the steps that the conflict rests on to the chain's end, and return the first."""
    must_go, first = node.scratch, length - 1
    for word in range(len(must_go)):
        must_go[word] = node.classes[node.chain[first], word]
    for step in range(length - 2, -1, -1):
        needed = ZERO
        for word in range(len(must_go)):
            needed |= must_go[word] & node.possible[step, word] & ~node.possible[step + 1, word]
        if needed:
            first -= 1
            index = node.chain[first] = node.chain[step]
            for word in range(len(must_go)):
                must_go[word] |= node.classes[index, word] & ~node.possible[step, word]
    return first


@hot
def _write(node: Node, number: int) -> None:
    """A number below 10,000, and a space."""
    start = node.registers[WRITTEN]
    end = start + 1 + (number > 9) + (number > 99) + (number > 999)
    for place in range(end - 1, start - 1, -1):
        node.text[place] = _DIGIT_ZERO + number % 10
        number //= 10
    node.text[end] = _SPACE
    node.registers[WRITTEN] = end + 1
