"""Confirms that a set of vertices holds no clique that weighs more than a budget."""

import numpy as np
from numpy.typing import NDArray

from boundbook.catalog.checker.reading import Lines, require

MAX_TREE_VERTICES = 8192
MAX_DEPTH = 500
MAX_RENUMBERING_DEPTH = 16


def listed_adjacency(vertices: list[int], neighbours: dict[int, set[int]]) -> NDArray[np.bool_]:
    require(len(vertices) <= MAX_TREE_VERTICES, "the tree has too many vertices")
    place = {v: index for index, v in enumerate(vertices)}
    require(len(place) == len(vertices), "a vertex is listed twice")
    matrix = np.zeros((len(vertices), len(vertices)), np.bool_)
    for v, index in place.items():
        matrix[index, [place[u] for u in place.keys() & neighbours[v]]] = True
    return matrix


class CliqueTree:
    """Vertices are numbered from 1, and a set is an integer, in which vertex v is bit v - 1.

    So `bit_length` gives the highest vertex of a set. Entry 0 of each list is padding.
    """

    def __init__(self, adjacent: NDArray[np.bool_], weights: list[int], lines: Lines) -> None:
        self.adjacent, self.lines, self.weights = adjacent, lines, [0, *weights]
        self.unweighted = set(weights) == {1}
        self.everyone = (1 << len(weights)) - 1
        self.bit = [(1 << v) >> 1 for v in range(len(self.weights))]
        packed = np.packbits(adjacent, axis=1, bitorder="little")
        rows = [0, *(int.from_bytes(row.tobytes(), "little") for row in packed)]
        # A vertex is compatible with itself and its neighbours, and excludes all others.
        self.compatible = [row | bit for row, bit in zip(rows, self.bit, strict=True)]
        self.excluded = [self.everyone ^ row for row in self.compatible]

    def confirm(self, candidates: int, budget: int, depth: int = 0) -> None:
        """Read one node, and all below it: no clique of candidates weighs more than `budget`."""
        require(budget >= 0, "a clique exceeds the bound")
        require(depth <= MAX_DEPTH, "the tree is too deep")
        steps = self.lines.numbers()
        if steps[:1] == [0]:
            return self._renumber(steps[1:], candidates, budget, depth)
        classes, shares, unpaid, uncovered = self._colour(candidates, budget)
        borrowers, end = [0] * len(classes), 0
        while end < len(steps):
            v, start = steps[end], end + 2
            end = start + steps[end + 1]
            if chain := steps[start:end]:
                self._borrow(v, chain, classes, borrowers)
                unpaid[v] -= 1 if self.unweighted else min([shares[index] for index in chain])
                if unpaid[v] > 0:
                    continue
            else:  # a branch: first the cliques with v, and from here on those without it
                candidates &= ~self.bit[v]
                self.confirm(candidates & self.compatible[v], budget - self.weights[v], depth + 1)
            uncovered &= ~self.bit[v]
        require(not uncovered, "a vertex is neither paid for nor branched on")

    def _colour(self, uncovered: int, budget: int) -> tuple[list[int], list[int], list[int], int]:
        """Share out the budget among greedy independent sets. Each pays its share of the weight of
        every member. A clique meets a set only once, so it is paid no more than the budget."""
        classes, shares, unpaid = [], [], self.weights.copy()
        bit, excluded = self.bit, self.excluded
        while uncovered and budget:
            members, colour_class, free = [], 0, uncovered
            while free:
                members.append(v := free.bit_length())
                colour_class |= bit[v]
                free &= excluded[v]
            if self.unweighted:  # only a short cut: the share is 1, and pays for every member
                share, uncovered = 1, uncovered ^ colour_class
            else:
                share = min(budget, min([unpaid[v] for v in members]))
                for v in members:
                    unpaid[v] -= share
                    if not unpaid[v]:
                        uncovered ^= bit[v]
            classes.append(colour_class)
            shares.append(share)
            budget -= share
        return classes, shares, unpaid, uncovered

    def _borrow(self, v: int, chain: list[int], classes: list[int], borrowers: list[int]) -> None:
        """A clique with v misses some class of the chain, whose share is then free to pay for v."""
        bit, compatible = self.bit, self.compatible
        possible, rivals = compatible[v], 0
        for index in chain:
            rivals |= borrowers[index]
            members, reach = classes[index] & possible, 0
            while members:
                u = members.bit_length()
                reach |= compatible[u]
                members ^= bit[u]
            possible &= reach
        require(not possible, "a clique may meet every class of a chain")
        require(not rivals & compatible[v], "two vertices of one clique may borrow the same share")
        for index in chain:
            borrowers[index] |= bit[v]

    def _renumber(self, order: list[int], candidates: int, budget: int, depth: int) -> None:
        require(depth <= MAX_RENUMBERING_DEPTH, "the tree is renumbered too far from its root")
        members = [v for v, bit in enumerate(self.bit) if candidates & bit]
        require(sorted(order) == members, "the new order does not list the candidates")
        rows = np.array(order, np.int64) - 1
        weights = [self.weights[v] for v in order]
        tree = CliqueTree(self.adjacent[rows][:, rows], weights, self.lines)
        tree.confirm(tree.everyone, budget, depth + 1)
