"""All runs, the newest first."""

import streamlit as st
from markupsafe import Markup

from boundbook.catalog.warehouse.browse import graphs, runs
from boundbook.dashboard.source import live
from boundbook.dashboard.ui import campaigns, cells, empty, filters, text
from boundbook.dashboard.ui.table import table

_SET_BY_LINKS = {
    "campaign": "of one campaign",
    "instance": "on one instance",
    "question": "on one instance and those that share its optimum",
    "config_id": "of one config",
    "unbounded": "on instances that have no bound",
}


def show() -> None:
    text.heading("Runs", "The newest first")
    if empty.lacks_runs():
        return
    with st.container(horizontal=True, gap="xsmall"):
        problem = filters.optional("Problem", "problem", runs.problems(live()))
        experiment = filters.optional("Experiment", "experiment", runs.experiments(live(), problem))
        chosen = runs.runs(
            live(),
            problem=problem,
            experiment=experiment,
            collection=filters.optional("Collection", "collection", graphs.collections(live())),
            search=filters.graph_name(),
            config=filters.optional("Config", "config", runs.configs(live(), problem, experiment)),
            status=filters.optional("Status", "status", runs.STATUSES),
            campaign_id=filters.asked("campaign"),
            instance_id=filters.asked("instance"),
            question=filters.asked("question"),
            config_id=filters.asked("config_id"),
            without_a_bound=filters.asked("unbounded") is not None,
        )
    campaigns.warn_unless_finished(experiment)
    if which := [words for key, words in _SET_BY_LINKS.items() if filters.asked(key)]:
        everything = filters.link_here("Show all", dict.fromkeys(_SET_BY_LINKS))
        text.remark(Markup("Only the runs {}. {}").format(", ".join(which), everything))
    table("runs", chosen, cells.RUN_COLUMNS)
