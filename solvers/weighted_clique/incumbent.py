"""Passes each heavier clique from a tally to the context."""

from typing import Self

import numpy as np
from pydantic import Field

from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.scratch import scratch
from boundbook.solvers.options import Options
from boundbook.solvers.weighted_search.deadline import OutOfTime
from boundbook.solvers.weighted_search.tally import (
    COUNT,
    HEAVIEST_SIZE,
    HEAVIEST_WEIGHT,
    NODES,
    Tally,
    begin_slice,
    new_tally,
)


class TargetSettings(Options):
    target: int | None = Field(None, ge=0)
    """Stop on a clique of at least this weight."""


class Incumbent:
    """The sink of `weighted-clique`. It starts from the heaviest vertex."""

    def __init__(self, graph: Graph, context: Context, target: int | None = None) -> None:
        self._context = context
        self._target = target
        self._longest = int(graph.degrees.max(initial=0)) + 1
        self._total_weight = int(graph.weights.sum())
        self._nodes = 0
        context.offer([int(graph.weights.argmax())] if graph.n else [])
        self._floor = scratch(1, np.int64)
        self._floor[0] = graph.weights.max(initial=0)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, *_: object) -> bool:
        if self._nodes:
            self._context.count(nodes=self._nodes)
        if kind is OutOfTime:
            self._context.bound(self._total_weight)
        return kind is OutOfTime

    @property
    def floor(self) -> int:
        """The weight of the heaviest clique, which some thread may still have to report."""
        return int(self._floor[0])

    @property
    def satisfied(self) -> bool:
        return self._target is not None and self.floor >= self._target

    def new_tally(self) -> Tally:
        tally = new_tally(self._longest, self._floor, maximising=True)
        begin_slice(tally, heaviest=-1, count=1)
        return tally

    def absorb(self, tally: Tally) -> None:
        cells = tally.cells.tolist()
        self._nodes += cells[NODES]
        if cells[COUNT]:
            clique = np.sort(tally.heaviest[: cells[HEAVIEST_SIZE]])
            self._context.offer(clique, cells[HEAVIEST_WEIGHT])
        begin_slice(tally, heaviest=-1, count=1)
