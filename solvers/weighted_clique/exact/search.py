"""The searches of `auto`: a branch and bound for each thread, and the first one's side work."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from boundbook.solvers.graph import Graph
from boundbook.solvers.weighted_clique.exact.root_upper_bounds import Ceilings
from boundbook.solvers.weighted_clique.exact.tree import Tree, advance
from boundbook.solvers.weighted_search.exact.frames import TICKET, give_away
from boundbook.solvers.weighted_search.local_search import tabu
from boundbook.solvers.weighted_search.local_search.bloom_filter import new_memory
from boundbook.solvers.weighted_search.local_search.walk import Walk, new_walk
from boundbook.solvers.weighted_search.ranked import Ranked, Roots
from boundbook.solvers.weighted_search.tally import SLICE, Tally, work_done

TABU_DEPTH = 400
FIRST_TREE_WORK = SLICE // 2
"""Graphs that take no more than this are done before any side work could pay."""


class Forest:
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
    forest: Forest
    tree: Tree

    def advance(self, tally: Tally) -> bool:
        return advance(self.forest.ranked, self.forest.roots, self.tree, tally)

    def split(self) -> "BranchAndBound | None":
        part = give_away(self.tree)
        return None if part is None else self.forest.search(part)


class WithSideWork:
    """A branch and bound that lends a shrinking share of its work to tabu search, for a heavier
    clique, and to the ceilings, for a tighter bound to report."""

    def __init__(
        self, search: BranchAndBound, graph: Graph, ceilings: Ceilings, rng: np.random.Generator
    ) -> None:
        self._search, self._graph, self._ceilings, self._rng = search, graph, ceilings, rng
        self._tabu = tabu.new_tabu(graph.n, TABU_DEPTH)
        self._tree_work = self._tabu_work = self._ceiling_work = 0

    @cached_property
    def _walk(self) -> Walk:
        return new_walk(self._graph, self._rng, iterations=None)

    def advance(self, tally: Tally) -> bool:
        finished, allowance = False, self._allowance()
        if self._tabu_work < allowance:
            tabu.advance(self._tabu, self._walk, new_memory(0, rising=True), tally)
            self._tabu_work += work_done(tally)
        elif self._ceiling_work + 2 * SLICE < allowance and not self._ceilings.are_tight:
            self._ceilings.tighten(tally)
            self._ceiling_work += SLICE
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
