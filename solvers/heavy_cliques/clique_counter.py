"""Adds up the tallies of an enumeration, and reports them at a bounded rate."""

from typing import Self

import numpy as np
from pydantic import Field

from boundbook.solvers.arrays import Vertices
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.scratch import scratch
from boundbook.solvers.options import Options
from boundbook.solvers.problems.definition import END_OF_ROW
from boundbook.solvers.weighted_search.deadline import OutOfTime
from boundbook.solvers.weighted_search.tally import (
    COUNT,
    HEAVIEST_SIZE,
    HEAVIEST_WEIGHT,
    NO_LIMIT,
    NODES,
    ROWS_USED,
    WEIGHT_HIGH,
    WEIGHT_LOW,
    Tally,
    begin_slice,
    new_tally,
)

DEFAULT_KEEP = 100_000
MEAN_KEPT_SIZE = 30
"""Keeping also ends at this many vertices for each clique of `keep`, or of its default if more."""


class KeepSettings(Options):
    keep: int = Field(DEFAULT_KEEP, ge=0)
    """The most cliques to store and verify. Fewer are kept if they average more than 30
    vertices and hold 3 million in all. Every clique is counted."""


class TargetSettings(KeepSettings):
    target_count: int | None = Field(None, ge=1)
    """Stop on finding this many cliques."""
    target_weight: int | None = Field(None, ge=1)
    """Stop once the weights of the cliques found add up to this."""


class CliqueCounter:
    """The sink of `heavy-cliques`. Leaving its `with` block makes the last report."""

    def __init__(
        self, graph: Graph, threshold: int, settings: KeepSettings, context: Context
    ) -> None:
        self._context = context
        self._longest = int(graph.degrees.max(initial=0)) + 1
        self._floor = scratch(1, np.int64)
        self._floor[0] = threshold - 1
        self._targets = settings if isinstance(settings, TargetSettings) else TargetSettings()
        self._count = self._total_weight = self._digest = self._nodes = 0
        self._heaviest: Vertices = np.empty(0, np.int32)
        self._heaviest_weight = -1
        self._kept: list[Vertices] = []
        self._rows_wanted = settings.keep
        self._vertex_budget = MEAN_KEPT_SIZE * max(settings.keep, DEFAULT_KEEP)
        self._next_report = 1

    def __enter__(self) -> Self:
        self._report()
        return self

    def __exit__(self, kind: object, *_: object) -> bool:
        self._report()
        self._hand_in_rows()
        return kind is OutOfTime

    @property
    def satisfied(self) -> bool:
        return min(self._missing()) <= 0

    def new_tally(self) -> Tally:
        tally = new_tally(self._longest, self._floor, maximising=False)
        self._begin(tally)
        return tally

    def absorb(self, tally: Tally) -> None:
        cells = tally.cells.tolist()
        self._nodes += cells[NODES]
        self._count += cells[COUNT]
        self._total_weight += cells[WEIGHT_LOW] + (cells[WEIGHT_HIGH] << 32)
        self._digest = (self._digest + int(tally.digest[0])) % 2**64
        if cells[HEAVIEST_WEIGHT] > self._heaviest_weight:
            self._heaviest_weight = cells[HEAVIEST_WEIGHT]
            self._heaviest = np.sort(tally.heaviest[: cells[HEAVIEST_SIZE]])
        if cells[ROWS_USED] and self._rows_wanted:
            self._keep(tally.rows[: cells[ROWS_USED]])
        # Reports follow the count and not the clock, so that a seed repeats them.
        if self._count >= self._next_report:
            self._report()
        self._begin(tally)

    def declare_complete(self) -> None:
        self._report()
        self._context.declare_optimal()

    def _missing(self) -> tuple[int, int]:
        """The cliques and the weight that are still to be found."""
        count, weight = self._targets.target_count, self._targets.target_weight
        return (
            NO_LIMIT if count is None else count - self._count,
            NO_LIMIT if weight is None else weight - self._total_weight,
        )

    def _begin(self, tally: Tally) -> None:
        count, weight = self._missing()
        begin_slice(tally, self._heaviest_weight, self._rows_wanted, count, weight)

    def _keep(self, rows: Vertices) -> None:
        ends = np.flatnonzero(rows == END_OF_ROW)[: self._rows_wanted]
        self._kept.append(rows[: ends[-1] + 1].copy())
        self._vertex_budget -= len(self._kept[-1]) - len(ends)
        self._rows_wanted = self._rows_wanted - len(ends) if self._vertex_budget > 0 else 0
        if not self._rows_wanted:
            self._report()
            self._hand_in_rows()

    def _hand_in_rows(self) -> None:
        if self._kept:
            self._context.keep(np.concatenate(self._kept))
            self._kept = []

    def _report(self) -> None:
        self._context.offer(self._heaviest, value=self._count)
        self._context.count(
            total_weight=self._total_weight,
            heaviest_weight=max(self._heaviest_weight, 0),
            digest=f"{self._digest:016x}",
        )
        if self._nodes:
            self._context.count(nodes=self._nodes)
        self._next_report = self._count + self._count // 8 + 1
