"""All runs, the newest first."""

import streamlit as st

from boundbook.catalog.warehouse.browse import graphs, runs
from boundbook.dashboard.source import live
from boundbook.dashboard.ui import cells, empty, filters, text
from boundbook.dashboard.ui.table import table


def show() -> None:
    campaign, instance = filters.asked("campaign"), filters.asked("instance")
    scope = "Of one campaign" if campaign else "Of one instance" if instance else "The newest first"
    text.heading("Runs", scope)
    if empty.lacks_runs():
        return
    with st.container(horizontal=True):
        problem = filters.optional("Problem", "problem", runs.problems(live()))
        chosen = runs.runs(
            live(),
            problem=problem,
            experiment=filters.optional(
                "Experiment", "experiment", runs.experiments(live(), problem)
            ),
            collection=filters.optional("Collection", "collection", graphs.collections(live())),
            search=filters.graph_name(),
            config=filters.optional("Config", "config", runs.configs(live(), problem)),
            status=filters.optional("Status", "status", runs.STATUSES),
            campaign_id=campaign,
            instance_id=instance,
        )
    table("runs", chosen, cells.RUN_COLUMNS)
    if instance and not chosen.count():
        text.remark("An instance can have its bounds from runs on a complement or a shuffled copy.")
