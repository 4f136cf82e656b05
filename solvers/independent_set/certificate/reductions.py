"""The checker's two reductions, on the same sets of neighbours that it keeps."""

from collections import deque

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.certificate import LineWriter
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph

PIECE, CLIQUE, FUNNEL, UNCONFINED = range(4)
"""The first number of a step."""
MAX_NEW_EDGES_PER_VERTEX = 2
"""A funnel joins two sets completely. The smaller may have this many vertices."""
MAX_WITNESSES = 50


class Reductions:
    """A largest independent set has `offset` more vertices than one of what is left."""

    def __init__(self, graph: Graph, context: Context) -> None:
        self.offset = 0
        self._steps = LineWriter()
        self._neighbours = {v: set(graph.neighbours(v).tolist()) for v in range(graph.n)}
        self._changed = deque(np.argsort(graph.degrees, kind="stable").tolist())
        self._is_queued = set(self._changed)
        size = None
        while size != len(self._neighbours) and not context.expired:
            size = len(self._neighbours)
            self._take_funnels(context)
            for v in list(self._neighbours):
                if v in self._neighbours and not context.expired and self._drop_if_unconfined(v):
                    self._take_funnels(context)
        self.packed = self._steps.finish()

    def kernel(self) -> tuple[Ints, Graph]:
        """The vertices that are left, and the graph on them."""
        vertices = np.array(list(self._neighbours), np.int64)
        edges = [(u, v) for u, around in self._neighbours.items() for v in around if u < v]
        return vertices, Graph.from_edges(len(vertices), np.searchsorted(vertices, edges))

    def _take_funnels(self, context: Context) -> None:
        while self._changed and not context.stop[0]:
            self._is_queued.remove(v := self._changed.popleft())
            if v not in self._neighbours:
                continue
            pair = self._pair_apart(self._neighbours[v])
            if pair is None:
                self._take([CLIQUE, v, *sorted(self._neighbours[v])], {v} | self._neighbours[v])
                continue
            for u in sorted(pair, key=lambda each: len(self._neighbours[each])):
                if self._pair_apart(self._neighbours[v] - {u}) is None and self._fold(v, u):
                    break

    def _pair_apart(self, vertices: set[int]) -> tuple[int, int] | None:
        for u in vertices:
            for other in vertices - self._neighbours[u]:
                if other != u:
                    return u, other
        return None

    def _fold(self, v: int, u: int) -> bool:
        around_v, around_u = self._neighbours[v], self._neighbours[u]
        of_v, of_u = around_v - around_u - {u}, around_u - around_v - {v}
        if min(len(of_v), len(of_u)) > MAX_NEW_EDGES_PER_VERTEX:
            return False
        self._take([FUNNEL, v, u], {v, u} | (around_v & around_u))
        for side, other_side in ((of_v, of_u), (of_u, of_v)):
            for w in side:
                self._neighbours[w] |= other_side
        return True

    def _drop_if_unconfined(self, v: int) -> bool:
        """The test of Xiao and Nagamochi, "Confining sets and avoiding bottleneck cases"."""
        neighbours = self._neighbours
        forced, near = {v}, neighbours[v] | {v}
        witnesses: list[int] = []
        while len(witnesses) < MAX_WITNESSES:
            best = None
            for u in near:
                if len(neighbours[u]) <= len(near) + 1 and len(neighbours[u] & forced) == 1:
                    escapes = neighbours[u] - near
                    if not escapes:
                        self._steps.line([UNCONFINED, v, *witnesses, u])
                        self._delete({v})
                        return True
                    if len(escapes) == 1:
                        best = u, escapes.pop()
            if best is None:
                break
            witnesses.append(best[0])
            forced.add(best[1])
            near |= neighbours[best[1]] | {best[1]}
        return False

    def _take(self, step: list[int], removed: set[int]) -> None:
        self._steps.line(step)
        self.offset += 1
        self._delete(removed)

    def _delete(self, vertices: set[int]) -> None:
        for v in vertices:
            for u in self._neighbours.pop(v):
                self._neighbours[u].remove(v)
                if u not in self._is_queued:
                    self._is_queued.add(u)
                    self._changed.append(u)
