"""Comparisons are costly, so the latest one is kept, with what has been made from it."""

from contextlib import ExitStack
from functools import cache, lru_cache, partial
from typing import NamedTuple

import pyarrow as pa

from boundbook.catalog.common.allocator import return_free_memory
from boundbook.catalog.warehouse import charts
from boundbook.catalog.warehouse.charts.figures import looks_of, subjects_of
from boundbook.catalog.warehouse.compare import MEASURES, Comparison, Scoreboard
from boundbook.catalog.warehouse.compare.paper_table import paper_table
from boundbook.catalog.warehouse.selection import Selection
from boundbook.dashboard.source import live, remembered


class Question(NamedTuple):
    selection: Selection
    by: str | None
    time_to: str | None
    baseline: str | None
    with_seeds: bool


class Answer:
    def __init__(self, comparison: Comparison) -> None:
        warehouse = live().warehouse
        self.comparison = comparison
        self.looks = looks_of(warehouse, comparison)
        self.subjects = cache(lambda kind: list(subjects_of(kind, comparison)))
        self.chart = lru_cache(8)(lambda kind, of: charts.figure(kind, warehouse, comparison, of))
        self.paper_table = lru_cache(2)(partial(paper_table, warehouse, comparison))


@remembered
def answer_to(question: Question) -> Answer:
    """A baseline that is not among the configs gives way to the first of them."""
    selection, by, time_to, baseline, with_seeds = question
    board = _bench().board_for(selection)
    baseline = board.named(baseline) if baseline else None
    return Answer(board.compare(baseline, by, MEASURES.get(time_to or ""), with_seeds=with_seeds))


class _Bench:
    """The latest scoreboard, which can often answer the next question too."""

    def __init__(self) -> None:
        self._held = ExitStack()
        self._board: Scoreboard | None = None

    def board_for(self, selection: Selection) -> Scoreboard:
        if self._board is None or not self._board.show(selection):
            self._board = None
            self._held.close()
            # Each page is made in a new thread, which cannot reuse all that earlier ones freed.
            pa.default_memory_pool().release_unused()
            return_free_memory()
            warehouse = live().warehouse
            session = self._held.enter_context(warehouse.session())
            self._board = Scoreboard(warehouse, session, selection)
        return self._board


@remembered
def _bench() -> _Bench:
    return _Bench()
