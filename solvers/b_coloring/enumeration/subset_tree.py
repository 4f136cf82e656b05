"""Belo's binary tree: a left child makes the next candidate a b-vertex, a right child drops it.

The vertices are numbered by falling degree, so the last b-vertex has the smallest degree.
"""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Ints, Words
from boundbook.solvers.b_coloring.enumeration.feasibility_test import (
    FOUND,
    IMPOSSIBLE,
    WORK,
    Tester,
    search,
    start_test,
)
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.bits import ONE, add, adjacency_bits, lowest_bit, remove, size
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.problems.definition import END_OF_ROW

LEVEL, BEST_SIZE, NODES, LEAVES, ROWS_WANTED, ROWS_END = range(6)
EXHAUSTED, STOPPED = -1, -2
_LOW_DEGREE, _DOMINATED, _TOO_FEW, _TOO_MANY = range(4)
_UNLIMITED = 2**62


class Tree(NamedTuple):
    adjacent: Words
    degree: Ints
    name: Ints
    """By vertex: its number in the user's graph."""
    chosen: Ints
    """The b-vertices, B. A level has the first `size[level]` of them."""
    size: Ints
    candidates: Words
    """By level: C."""
    children_made: Ints
    pruning_on: Bools
    pruned: Ints
    """By pruning: the children that it cut off, or from which it took candidates."""
    sets_of_size: Ints
    rows: Ints
    """The kept sets, in the user's numbers."""
    registers: Ints


def new_tree(graph: Graph, name: Ints, prunings: list[bool], keep: int, room: int) -> Tree:
    adjacent = adjacency_bits(graph)
    n, words = adjacent.shape
    tree = Tree(
        adjacent,
        graph.degrees,
        name,
        chosen=np.zeros(n, np.int64),
        size=np.zeros(n + 1, np.int64),
        candidates=np.zeros((n + 1, words), np.uint64),
        children_made=np.zeros(n + 1, np.int64),
        pruning_on=np.array(prunings),
        pruned=np.zeros(4, np.int64),
        sets_of_size=np.zeros(n + 1, np.int64),
        rows=np.empty(room, np.int64),
        registers=np.zeros(6, np.int64),
    )
    tree.registers[NODES], tree.registers[ROWS_WANTED] = 1, min(keep, room)
    _fill(tree.candidates[0], n)
    return tree


@hot
def next_improvement(tree: Tree, tester: Tester, stop: Ints) -> int:
    """Test leaf after leaf, up to a valid one that is larger than all before it."""
    while True:
        count = next_leaf(tree, stop)
        if count < 0:
            return count
        if count and tree.degree[tree.chosen[count - 1]] < count - 1:
            continue
        start_test(tester, tree.chosen[:count])
        outcome = search(tester, tester.registers[WORK] + _UNLIMITED, stop)
        if outcome == FOUND:
            if accept(tree, count, tester.colour):
                return count
        elif outcome != IMPOSSIBLE:
            return STOPPED


@hot
def accept(tree: Tree, count: int, colouring: Ints) -> bool:
    """Record the last leaf as valid, and say whether it is the largest so far."""
    tree.sets_of_size[count] += 1
    n, row = len(colouring), tree.rows[tree.registers[ROWS_END] :]
    if tree.registers[ROWS_WANTED] and len(row) > n + count:
        for vertex in range(n):
            row[tree.name[vertex]] = colouring[vertex]
        for index in range(count):
            row[n + index] = tree.name[tree.chosen[index]]
        row[n + count] = END_OF_ROW
        tree.registers[ROWS_END] += n + count + 1
        tree.registers[ROWS_WANTED] -= 1
    best = tree.registers[BEST_SIZE]
    tree.registers[BEST_SIZE] = max(best, count)
    return bool(count > best)


@hot
def next_leaf(tree: Tree, stop: Ints) -> int:
    """The size of B at the next leaf, or EXHAUSTED, or STOPPED."""
    while tree.registers[LEVEL] >= 0:
        level = tree.registers[LEVEL]
        if stopped(stop):
            return STOPPED
        vertex = _first(tree.candidates[level])
        if vertex < 0:
            tree.registers[LEVEL] -= 1
            tree.registers[LEAVES] += 1
            return int(tree.size[level])
        if tree.children_made[level] == 2:
            tree.registers[LEVEL] -= 1
            continue
        is_left = tree.children_made[level] == 0
        tree.children_made[level] += 1
        _make_child(tree, level, vertex, is_left)
        if _survives(tree, level + 1, is_left):
            tree.registers[LEVEL] += 1
            tree.registers[NODES] += 1
    return EXHAUSTED


@inline
def _make_child(tree: Tree, level: int, vertex: int, is_left: bool) -> None:
    for word in range(tree.candidates.shape[1]):
        tree.candidates[level + 1, word] = tree.candidates[level, word]
    remove(tree.candidates[level + 1], vertex)
    tree.chosen[tree.size[level]] = vertex
    tree.size[level + 1] = tree.size[level] + is_left
    tree.children_made[level + 1] = 0


@inline
def _survives(tree: Tree, level: int, is_left: bool) -> bool:
    """Apply the four prunings to a new child."""
    candidates, count, best = tree.candidates[level], tree.size[level], tree.registers[BEST_SIZE]
    least_degree = tree.degree[tree.chosen[count - 1]] if count else _UNLIMITED
    if tree.pruning_on[_LOW_DEGREE]:
        if least_degree < best:
            tree.pruned[_LOW_DEGREE] += 1
            return False
        tree.pruned[_LOW_DEGREE] += _drop_low_degrees(tree, candidates, best)
    if tree.pruning_on[_DOMINATED] and is_left:
        tree.pruned[_DOMINATED] += _drop_dominated(tree, candidates, tree.chosen[count - 1])
    if tree.pruning_on[_TOO_FEW] and size(candidates) + count <= best:
        tree.pruned[_TOO_FEW] += 1
        return False
    if tree.pruning_on[_TOO_MANY] and least_degree < count - 1:
        tree.pruned[_TOO_MANY] += 1
        return False
    return True


@inline
def _drop_low_degrees(tree: Tree, candidates: Words, best: int) -> bool:
    before, vertex = size(candidates), len(tree.degree) - 1
    while vertex >= 0 and tree.degree[vertex] < best:
        remove(candidates, vertex)
        vertex -= 1
    return size(candidates) < before


@inline
def _drop_dominated(tree: Tree, candidates: Words, b_vertex: int) -> bool:
    """A vertex with no neighbour outside the b-vertex's neighbours cannot see its colour."""
    before, near = size(candidates), tree.adjacent[b_vertex]
    for word in range(len(candidates)):
        strangers = candidates[word] & ~near[word]
        while strangers:
            vertex = 64 * word + lowest_bit(strangers)
            strangers &= strangers - ONE
            if _is_subset(tree.adjacent[vertex], near):
                remove(candidates, vertex)
    return size(candidates) < before


@inline
def _is_subset(part: Words, whole: Words) -> bool:
    word = 0
    while word < len(part) and not part[word] & ~whole[word]:
        word += 1
    return word == len(part)


@inline
def _first(bitset: Words) -> int:
    for word in range(len(bitset)):
        if bitset[word]:
            return 64 * word + lowest_bit(bitset[word])
    return -1


@hot
def _fill(bitset: Words, n: int) -> None:
    for vertex in range(n):
        add(bitset, vertex)
