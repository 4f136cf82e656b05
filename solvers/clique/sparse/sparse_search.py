"""The search of a sparse graph outside its core, one neighbourhood at a time."""

import numpy as np

from boundbook.solvers.clique.exact.tree import Tree
from boundbook.solvers.clique.sparse.core_split import new_scan
from boundbook.solvers.clique.sparse.neighbourhoods import END, NEXT, WORK, next_promising
from boundbook.solvers.clique.sparse.orientation import Oriented
from boundbook.solvers.context import Context
from boundbook.solvers.scheduler import Scheduler

BATCHES = 256
"""Threads claim the periphery in about this many batches of vertices."""
CALL_COST = 8_000


class _Batch:
    """One thread's vertices, and the tree of the one that it is at."""

    def __init__(self, whole: Oriented) -> None:
        self.scan = new_scan(whole)
        self.nodes = 0
        self._whole = whole
        self._tree = Tree(self.scan.rows, self.scan.labels, sort_from=0)
        self._searching = False

    @property
    def finished(self) -> bool:
        return bool(self.scan.state[NEXT] == self.scan.state[END])

    def advance(self, work: int, context: Context) -> int:
        state = self.scan.state
        state[WORK] = 0
        while state[WORK] < work and not self.finished and not context.done:
            if self._searching:
                spent, nodes = self._tree.advance(0, work - state[WORK], context)
                state[WORK] += spent + CALL_COST
                self.nodes += nodes
                if self._tree.finished:
                    self._searching = False
                    state[NEXT] += 1
            elif size := next_promising(
                self._whole, self.scan, context.value or 0, work, context.stop
            ):
                self._tree.restart(size)
                self._searching = True
        return int(state[WORK])


class PeripherySearch:
    """Covers the cliques whose last vertex is `first` or later."""

    def __init__(self, whole: Oriented, first: int, scheduler: Scheduler, context: Context) -> None:
        self.spent = 0
        self._whole, self._scheduler, self._context = whole, scheduler, context
        self._n, self._unclaimed = len(whole.labels), first
        self._upper_bound_from = np.append(np.maximum.accumulate(whole.upper_bound[::-1])[::-1], 0)
        self._batches: list[_Batch] = []
        self._idle: list[_Batch] = []

    @property
    def nodes(self) -> int:
        return sum(batch.nodes for batch in self._batches)

    @property
    def upper(self) -> int:
        """No clique of the periphery is larger than both this and the incumbent."""
        open_from = [batch.scan.state[NEXT] for batch in self._batches if not batch.finished]
        return int(self._upper_bound_from[min(open_from, default=self._unclaimed)])

    @property
    def ready(self) -> bool:
        if self.upper <= (self._context.value or 0):
            return False
        return self._unclaimed < self._n or not all(batch.finished for batch in self._idle)

    def turn(self, work: int) -> int:
        batch = self._claim()
        with self._scheduler.unlocked():
            work = batch.advance(work, self._context)
        self._idle.append(batch)
        self.spent += work
        return work

    def _claim(self) -> _Batch:
        """A batch that was left unfinished, or else the next vertices."""
        self._idle.sort(key=lambda batch: not batch.finished)
        if not self._idle:
            self._batches.append(_Batch(self._whole))
            self._idle.append(self._batches[-1])
        batch = self._idle.pop()
        if batch.finished:
            end = min(self._n, self._unclaimed + self._n // BATCHES + 1)
            batch.scan.state[[NEXT, END]] = self._unclaimed, end
            self._unclaimed = end
        return batch
