"""Searches a clique tree depth first, and writes it down as it goes."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Ints, Words
from boundbook.solvers.certificate import LineWriter
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.bits import highest_bit, remove
from boundbook.solvers.kernels.jit import hot
from boundbook.solvers.kernels.sets import everything
from boundbook.solvers.weighted_search.certificate.node import (
    COST,
    TEXT_BYTES,
    WRITTEN,
    Node,
    new_node,
    write_node,
)
from boundbook.solvers.weighted_search.certificate.order import peeling_order

MAX_TREE_VERTICES, MAX_DEPTH, MAX_RENUMBERING_DEPTH = 8192, 500, 16
"""The checker's limits."""
BRANCHES_WORTH_RENUMBERING = 20
FINISHED, PAUSED, RENUMBER, HEAVIER, TOO_DEEP = range(5)


class GaveUp(Exception):
    """The tree would take too long to write or to check, or is beyond the checker's limits."""


class HeavierClique(Exception):
    """The bound is false, as these vertices show."""

    def __init__(self, vertices: list[int]) -> None:
        self.vertices = vertices


class Subgraph(NamedTuple):
    """Vertex i is `labels[i]` of the whole graph."""

    adjacent: Bools
    weights: Ints
    labels: Ints

    def select(self, order: Ints) -> "Subgraph":
        return Subgraph(self.adjacent[order][:, order], self.weights[order], self.labels[order])

    def peeling_order(self) -> Ints:
        return peeling_order(self.adjacent, self.weights)


class _Path(NamedTuple):
    """A row for each node from the root down to the current one, which is at `depth[0]`."""

    candidates: Words
    branches: Words
    budget: Ints
    taken: Ints
    depth: Ints


class TreeWriter(LineWriter):
    """Writes trees for as long as the checker would take at most `allowance` seconds."""

    def __init__(self, allowance: float, stop: Ints) -> None:
        super().__init__()
        self.check_seconds = 0.0
        self._allowance, self._stop = allowance, stop

    def tree(self, graph: Subgraph, budget: int, depth: int = 0) -> None:
        """Prove that no clique weighs more than `budget`. The checker has the reverse order."""
        n = len(graph.weights)
        node = new_node(graph.adjacent, graph.weights, self._stop)
        path = _new_path(n, len(node.scratch), budget, min(n + 2, MAX_DEPTH + 1 - depth))
        self._charge(30_000 + 1500 * n + 3 * n * n)
        outcome = PAUSED
        while outcome != FINISHED:
            outcome = _search(node, path, outcome == RENUMBER, MAX_RENUMBERING_DEPTH - depth)
            self._charge(node.registers[COST] * (1 + len(node.scratch) / 25))
            self.text(node.text[: node.registers[WRITTEN]].tobytes())
            node.registers[:] = 0
            try:
                if outcome == HEAVIER:
                    raise HeavierClique([])
                if outcome == TOO_DEEP:
                    raise GaveUp
                if outcome == RENUMBER:
                    self._renumber(graph, path, depth)
            except HeavierClique as found:
                found.vertices += graph.labels[path.taken[: path.depth[0]]].tolist()
                raise

    def _renumber(self, graph: Subgraph, path: _Path, depth: int) -> None:
        level = int(path.depth[0])
        bits = np.unpackbits(path.candidates[level].view(np.uint8), bitorder="little")
        members = np.flatnonzero(bits)
        order = members[graph.select(members).peeling_order()]
        self.line([0, *(len(graph.weights) - order[::-1]).tolist()])
        self.tree(graph.select(order), int(path.budget[level]), depth + level + 1)

    def _charge(self, nanoseconds: float) -> None:
        self.check_seconds += nanoseconds / 1e9
        if self.check_seconds > self._allowance or self._stop[0]:
            raise GaveUp


def _new_path(n: int, words: int, budget: int, levels: int) -> _Path:
    candidates, branches = np.zeros((2, levels, words), np.uint64)
    budgets, taken = np.zeros((2, levels), np.int64)
    candidates[0], budgets[0] = everything(n, words), budget
    return _Path(candidates, branches, budgets, taken, np.zeros(1, np.int64))


@hot
def _search(node: Node, path: _Path, is_written: bool, renumber_to: int) -> int:
    """Go on from the current node. `is_written` says that the caller has dealt with it."""
    while not is_written or _next_node(node, path):
        depth, written = path.depth[0], node.registers[WRITTEN]
        if path.budget[depth] < 0:
            return HEAVIER
        if written > TEXT_BYTES // 4 or stopped(node.stop):
            return PAUSED
        branches = path.branches[depth]
        count = write_node(node, path.candidates[depth], path.budget[depth], branches)
        if count and depth + 1 == len(path.budget):
            return TOO_DEEP
        if count >= BRANCHES_WORTH_RENUMBERING and 0 < depth <= renumber_to:
            node.registers[WRITTEN], branches[:] = written, 0
            return RENUMBER
        is_written = True
    return FINISHED


@hot
def _next_node(node: Node, path: _Path) -> bool:
    """Take the last branch that is open at the deepest node that has one."""
    words = path.branches.shape[1]
    for depth in range(path.depth[0], -1, -1):
        for word in range(words - 1, -1, -1):
            if path.branches[depth, word]:
                vertex = 64 * word + highest_bit(path.branches[depth, word])
                path.taken[depth] = vertex
                remove(path.branches[depth], vertex)
                remove(path.candidates[depth], vertex)
                for other in range(words):
                    row = node.compatible[vertex, other]
                    path.candidates[depth + 1, other] = path.candidates[depth, other] & row
                path.budget[depth + 1] = path.budget[depth] - node.weights[vertex]
                path.depth[0] = depth + 1
                return True
    return False
