"""The searches of `auto`: a branch and bound for each thread, and heuristics in the first."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from boundbook.solvers.graph import Graph
from boundbook.solvers.weighted_clique.exact.root_upper_bounds import RootUpperBounds
from boundbook.solvers.weighted_clique.exact.tree import Tree, advance
from boundbook.solvers.weighted_search.exact.frames import TICKET, split_off
from boundbook.solvers.weighted_search.local_search import tabu
from boundbook.solvers.weighted_search.local_search.bloom_filter import new_bloom_filter
from boundbook.solvers.weighted_search.local_search.walk import Walk, new_walk
from boundbook.solvers.weighted_search.ranked import Ranked, Roots
from boundbook.solvers.weighted_search.tally import SLICE, Tally, work_done

TABU_DEPTH = 400
FIRST_TREE_WORK = SLICE // 2
"""Graphs that take no more than this are done before a heuristic could pay."""


class SharedRoots:
    """The roots, and every search that is at work on them."""

    def __init__(self, ranked: Ranked, roots: Roots) -> None:
        self.ranked, self.roots = ranked, roots
        self._trees: list[Tree] = []

    def search(self, tree: Tree) -> "BranchAndBound":
        self._trees.append(tree)
        return BranchAndBound(self, tree)

    def first_open_ticket(self) -> int:
        """Every root before this one is finished. Not to be called during a split."""
        end = len(self.roots.ranks)
        self._trees = [tree for tree in self._trees if tree.frames.cells[TICKET] < end]
        return min((int(tree.frames.cells[TICKET]) for tree in self._trees), default=end)


@dataclass
class BranchAndBound:
    shared: SharedRoots
    tree: Tree

    def advance(self, tally: Tally) -> bool:
        return advance(self.shared.ranked, self.shared.roots, self.tree, tally)

    def split(self) -> "BranchAndBound | None":
        part = split_off(self.tree)
        return None if part is None else self.shared.search(part)


class WithHeuristics:
    """A branch and bound that gives a shrinking share of its work to tabu search, for a heavier
    clique, and to tightening the roots' upper bounds."""

    def __init__(
        self,
        search: BranchAndBound,
        graph: Graph,
        upper_bounds: RootUpperBounds,
        rng: np.random.Generator,
    ) -> None:
        self._search, self._graph, self._upper_bounds, self._rng = search, graph, upper_bounds, rng
        self._tabu = tabu.new_tabu(graph.n, TABU_DEPTH)
        self._tree_work = self._tabu_work = self._bounding_work = 0

    @cached_property
    def _walk(self) -> Walk:
        return new_walk(self._graph, self._rng, iterations=None)

    def advance(self, tally: Tally) -> bool:
        finished, allowance = False, self._allowance()
        if self._tabu_work < allowance:
            tabu.advance(self._tabu, self._walk, new_bloom_filter(0, maximising=True), tally)
            self._tabu_work += work_done(tally)
        elif self._bounding_work + 2 * SLICE < allowance and not self._upper_bounds.are_tight:
            self._upper_bounds.tighten(tally)
            self._bounding_work += SLICE
        else:
            finished = self._search.advance(tally)
            self._tree_work += work_done(tally)
        return finished

    def split(self) -> BranchAndBound | None:
        return self._search.split()

    def _allowance(self) -> float:
        if self._tree_work < FIRST_TREE_WORK:
            return 0
        return math.sqrt(self._tree_work * SLICE) / 2 + self._tree_work / 50
