"""One thread's part of a branch-and-bound tree."""

import sys

import numpy as np

from boundbook.solvers.arrays import Ints, Words
from boundbook.solvers.clique.exact import stack
from boundbook.solvers.clique.exact.branching import scratch_words
from boundbook.solvers.context import Context
from boundbook.solvers.kernels.bits import words_for
from boundbook.solvers.kernels.pointers import aligned_words

NEVER = sys.maxsize
"""As `sort_from`: keep the root's order throughout."""


class Tree:
    """Searches the graph on `labels` whose rows are in `rows`.

    Its arrays are sized for the deepest tree that could be, but only what it uses is ever touched.
    """

    def __init__(self, rows: Words, labels: Ints, sort_from: int) -> None:
        n, words = len(labels), words_for(len(labels))
        self._labels = labels
        self._stack = stack.Stack(
            root=rows.reshape(-1),
            state=np.array([0, 0, n, sort_from, 0, 0, 0], np.int64),
            clique=np.empty(n + 1, np.int64),
            levels=np.empty((n + 1, stack.COLUMNS), np.int64),
            settled=np.empty((n + 1, words), np.uint64),
            branches=np.empty((n + 1, words), np.uint64),
            arena=aligned_words(8 * n * (words + 1)),
            order=np.empty(n, np.int64),
            scratch=aligned_words(scratch_words(n, words)),
            next_in_orbit=np.arange(n),
            sample=np.array([1.0, 0.0, 0.0, 0.0]),
            random=np.zeros(1, np.uint64),
        )
        self.restart(n)

    def restart(self, vertices: int) -> None:
        """Search anew, when the caller has written a matrix of as many vertices into the rows."""
        stack.enter_root(self._stack, vertices)

    def use_orbits(self, orbit_of: Ints) -> None:
        """Before the search: rows with the same number here are exchanged by automorphisms."""
        by_orbit = np.argsort(orbit_of, kind="stable")
        ascending = orbit_of[by_orbit]
        following = np.roll(by_orbit, -1)
        is_last = np.append(ascending[1:] != ascending[:-1], True)
        following[is_last] = by_orbit[np.roll(is_last, 1)]
        self._stack.next_in_orbit[by_orbit] = following
        # The orbits are given in the root's numbering, so the root must keep it.
        self._stack.state[stack.SORT_FROM] = max(1, self._stack.state[stack.SORT_FROM])

    def dive_only(self, random: Words) -> None:
        """Sample paths for `estimate` instead of searching. Such a tree is never finished."""
        self._stack.state[stack.DIVING] = 1
        self._stack.random[:] = random

    @property
    def estimate(self) -> float:
        """The work of the whole search."""
        total, dives = self._stack.sample[[stack.TOTAL, stack.DIVES]]
        return float(total / dives) if dives else np.inf

    @property
    def finished(self) -> bool:
        return bool(self._stack.state[stack.DEPTH] < self._stack.state[stack.TOP])

    def advance(self, floor: int, work: int, context: Context) -> tuple[int, int]:
        """Seek cliques larger than `floor` and the incumbent. Returns the work done and nodes."""
        state = self._stack.state
        state[stack.WORK] = state[stack.NODES] = 0
        while True:
            floor = max(floor, context.value or 0)
            size = stack.advance(self._stack, floor, work - state[stack.WORK], context.stop)
            if size:
                context.offer(np.sort(self._labels[self._stack.clique[:size]]))
            if not size or context.done:
                return int(state[stack.WORK]), int(state[stack.NODES])

    def find_larger(self, floor: int, work: int, stop: Ints) -> tuple[int, int]:
        """Search on, with no incumbent. Returns the size of a larger clique or 0, and the work."""
        self._stack.state[stack.WORK] = 0
        return stack.advance(self._stack, floor, work, stop), int(self._stack.state[stack.WORK])

    def split(self) -> "Tree | None":
        """Give some of the branches that wait nearest the root, if any do, to a new tree."""
        mine = self._stack
        top = mine.state[stack.TOP]
        waiting = np.flatnonzero(mine.levels[top : mine.state[stack.DEPTH], stack.PENDING])
        if not len(waiting):
            return None
        depth = top + waiting[0]
        other = Tree(mine.root, self._labels, mine.state[stack.SORT_FROM])
        theirs, used = other._stack, mine.levels[depth, stack.FREE]
        theirs.arena[:used] = mine.arena[:used]
        theirs.next_in_orbit[:] = mine.next_in_orbit
        theirs.clique[:depth] = mine.clique[:depth]
        theirs.levels[depth] = mine.levels[depth]
        theirs.settled[depth] = mine.settled[depth]
        theirs.branches[depth] = mine.branches[depth]
        stack.hand_over(mine, theirs, depth)
        return other
