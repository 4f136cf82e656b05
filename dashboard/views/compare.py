"""Solver against solver: the tables and the figures of `boundbook compare`."""

import streamlit as st

from boundbook.catalog.warehouse.browse import BoundbookError, comparing, graphs, runs
from boundbook.catalog.warehouse.charts import NEEDS_SEEDS
from boundbook.catalog.warehouse.compare import GROUPINGS, MEASURES
from boundbook.catalog.warehouse.selection import Selection
from boundbook.dashboard.comparisons import Answer, Question, answer_to
from boundbook.dashboard.source import live
from boundbook.dashboard.ui import campaigns, empty, filters, paper, scores, text
from boundbook.dashboard.ui.figure import Destination, Panel

_OF_ALL_INSTANCES = {
    "profile": "Profile",
    "cactus": "Cactus",
    "scatter": "Scatter",
    "quality-by-setting": "By setting",
}
_OF_ONE_SUBJECT = {
    "bounds-over-time": "Bounds over time",
    "bounds-by-parameter": "By parameter",
    "seeds": "Seeds",
}
_DESTINATIONS: dict[str, Destination] = {
    "scatter": scores.address_of_a_point,
    "seeds": lambda point: text.address("run", id=point["key"]),
}
_ROWS = {"instances": "Instance by instance", "paper": "For a paper"}
_OF_THESE_CONFIGS = ("config", "baseline", "of", "published", *scores.NARROWING)
_FLAGS_AS_FILTERS = {
    "with --solver, or an --experiment": "in the filter Configs, or an Experiment",
    "--all-versions compares them": "the filter Versions brings them in",
}


def show() -> None:
    text.heading("Compare", "On the instances that all the chosen configs ran")
    if empty.lacks_runs():
        return
    toolbar = st.container(horizontal=True, gap="xsmall")
    with toolbar:
        question = _ask()
    notes = st.container(gap="xxsmall")
    answer = _answer(question)
    comparison, experiment = answer.comparison, question.selection.experiment
    with toolbar:
        configs = comparison.configs
        if question.baseline not in (None, *configs):  # the field then shows its first choice
            configs = list(dict.fromkeys([comparison.baseline, *configs]))
        filters.required("Baseline", "baseline", configs, filters.NARROW, scores.NARROWING)
    with notes:
        campaigns.warn_unless_finished(experiment)
        if question.baseline not in (None, comparison.baseline):
            text.warning(
                f"No config here is called {question.baseline}, so the baseline is"
                f" {comparison.baseline}."
            )
        for note in comparison.notes:
            text.warning(_in_the_pages_words(note))
    scores.summary(comparison, answer.looks)
    left, right = st.columns(2, gap="medium")
    with left:
        _panel(answer, "plot", _OF_ALL_INSTANCES)
    with right:
        _panel(answer, "bounds", _OF_ONE_SUBJECT, resets=("of",))
    with st.container(key=scores.BELOW, gap="xsmall"):
        if filters.switch("Table", "rows", _ROWS, "instances") == "paper":
            paper.show(comparison, experiment, answer.paper_table)
        else:
            scores.instance_by_instance(comparison, answer.looks, experiment)


def _ask() -> Question:
    narrow, every = filters.NARROW, runs.problems(live())
    # Without one in the address it is the experiment's first. One without runs stays chosen.
    first = runs.problems(live(), filters.asked("experiment"))[:1]
    problems = list(filter(None, dict.fromkeys([*first, *every, filters.asked("problem")])))
    problem = filters.required("Problem", "problem", problems, narrow, _OF_THESE_CONFIGS)
    experiments = runs.experiments(live(), problem)
    experiment = filters.optional("Experiment", "experiment", experiments, resets=_OF_THESE_CONFIGS)
    collection = filters.optional(
        "Collection", "collection", graphs.collections(live()), width=narrow
    )
    where = graphs.graph_condition(collection, filters.graph_name(narrow))
    labels = runs.configs(live(), problem, experiment, versions=True)
    configs = tuple(filters.several("Configs", "config", labels))
    by = filters.optional("Group by", "by", list(GROUPINGS), "nothing", narrow, scores.NARROWING)
    time_to = filters.optional("Time to", "time_to", list(MEASURES), "automatic", narrow)
    versions = None
    if experiment and labels != runs.configs(live(), problem, experiment):
        versions = filters.optional("Versions", "versions", ["all"], "newest", narrow)
    if by is not None and by not in GROUPINGS:
        # The command takes any SQL here, which a URL must not be able to give.
        raise BoundbookError(f"there is no grouping {by!r}; choose one from the list.")
    if time_to is not None and time_to not in MEASURES:
        raise BoundbookError(f"there is no time to {time_to!r}; choose one from the list.")
    selection = Selection(
        problem, where=where, experiment=experiment, configs=configs, all_versions=versions == "all"
    )
    with_seeds = filters.asked("bounds") in NEEDS_SEEDS or filters.asked("rows") == "paper"
    return Question(selection, by, time_to, filters.asked("baseline"), with_seeds)


def _answer(question: Question) -> Answer:
    try:
        with st.spinner("Comparing…"):
            return answer_to(question)
    except BoundbookError as error:
        graph = filters.asked("collection"), (filters.asked("graphs") or "").strip() or None
        cause = comparing.why_empty(live(), question.selection, *graph)
        raise BoundbookError(cause or _in_the_pages_words(str(error))) from None


def _in_the_pages_words(message: str) -> str:
    for flags, words in _FLAGS_AS_FILTERS.items():
        message = message.replace(flags, words)
    return message


def _panel(answer: Answer, key: str, kinds: dict[str, str], resets: tuple[str, ...] = ()) -> None:
    panel = Panel()
    with panel.bar:
        kind = filters.switch("Figure", key, kinds, next(iter(kinds)), resets)
    choices = answer.subjects(kind)
    subject = filters.required("Drawn for", "of", choices, 360) if choices else None
    try:
        chart = answer.chart(kind, subject)
        panel.draw(kind, chart, stretch=kind != "scatter", leads_to=_DESTINATIONS.get(kind))
    except BoundbookError as error:
        with panel.body:
            text.remark(text.sentence(live().explain(error)))
