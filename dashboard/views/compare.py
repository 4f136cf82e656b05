"""Solver against solver: the table and the figures of `boundbook compare`."""

from contextlib import ExitStack
from functools import cache, lru_cache
from typing import NamedTuple

import pyarrow as pa
import streamlit as st

from boundbook.catalog.common.allocator import return_free_memory
from boundbook.catalog.warehouse import charts
from boundbook.catalog.warehouse.browse import BoundbookError, UsageError, bounds, graphs, runs
from boundbook.catalog.warehouse.charts.figures import looks_of, subjects_of
from boundbook.catalog.warehouse.compare import GROUPINGS, MEASURES, Comparison, Scoreboard
from boundbook.catalog.warehouse.selection import Selection
from boundbook.dashboard.source import live, remembered
from boundbook.dashboard.ui import empty, filters, scores, text
from boundbook.dashboard.ui.figure import Panel

_OF_TIMES = {
    "profile": "Profile",
    "cactus": "Cactus",
    "scatter": "Solver against solver",
}
_OF_BOUNDS = {"bounds-over-time": "Bounds over time", "bounds-by-parameter": "By parameter"}


class _Question(NamedTuple):
    selection: Selection
    by: str | None
    time_to: str | None
    baseline: str | None


class _Answer:
    """A comparison, and those of its figures that have been asked for."""

    def __init__(self, comparison: Comparison) -> None:
        warehouse = live().warehouse
        self.comparison = comparison
        self.looks = looks_of(warehouse, comparison)
        self.subjects = cache(lambda kind: list(subjects_of(kind, comparison)))
        self.chart = lru_cache(8)(lambda kind, of: charts.figure(kind, warehouse, comparison, of))


def show() -> None:
    text.heading("Compare", "On the instances that all the chosen configs ran")
    if empty.lacks_runs():
        return
    toolbar = st.container(horizontal=True, gap="xsmall")
    with toolbar:
        question = _ask()
    with st.spinner("Comparing…"):
        try:
            answer = _answer(question)
        except UsageError:
            # The baseline may have been one of the configs that a filter has just left out.
            answer = _answer(question._replace(baseline=None))
    comparison, looks = answer.comparison, answer.looks
    with toolbar:
        filters.required("Baseline", "baseline", comparison.configs, filters.NARROW)

    with st.container(gap="xxsmall"):
        for note in comparison.notes:
            text.warning(note)
    scores.summary(comparison, looks)
    left, right = st.columns(2, gap="medium")
    with left:
        _panel(answer, "plot", _OF_TIMES)
    with right:
        _panel(answer, "bounds", _OF_BOUNDS)
    scores.instance_by_instance(comparison, looks)


def _ask() -> _Question:
    narrow = filters.NARROW
    problem = filters.required("Problem", "problem", runs.problems(live()), narrow)
    experiments = runs.experiments(live(), problem)
    experiment = filters.optional("Experiment", "experiment", experiments)
    collections = graphs.collections(live())
    collection = filters.optional("Collection", "collection", collections, width=narrow)
    where = bounds.graph_condition(collection, filters.graph_name(narrow))
    configs = filters.several("Configs", "config", runs.configs(live(), problem))
    by = filters.optional("Group by", "by", list(GROUPINGS), "nothing", narrow)
    time_to = filters.optional("Time to", "time_to", list(MEASURES), "automatic", narrow)
    if by is not None and by not in GROUPINGS:
        # The command takes any SQL here, which a URL must not be able to give.
        raise BoundbookError(f"there is no grouping {by!r}; choose one from the list.")
    selection = Selection(problem, (), where, experiment, tuple(configs))
    return _Question(selection, by, time_to, filters.asked("baseline"))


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


@remembered
def _answer(question: _Question) -> _Answer:
    selection, by, time_to, baseline = question
    return _Answer(_bench().board_for(selection).compare(baseline, by, MEASURES.get(time_to or "")))


def _panel(answer: _Answer, key: str, kinds: dict[str, str]) -> None:
    panel = Panel()
    with panel.bar:
        kind = filters.switch("Figure", key, kinds, next(iter(kinds)))
    choices = answer.subjects(kind)
    subject = filters.required("Drawn for", "of", choices, 360) if choices else None
    try:
        panel.draw(kind, answer.chart(kind, subject), stretch=kind != "scatter")
    except BoundbookError as error:
        with panel.body:
            text.remark(text.sentence(live().explain(error)))
