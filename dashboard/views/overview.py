"""The first page: what is running, and where each problem and experiment stands."""

import streamlit as st

from boundbook.catalog.warehouse.browse import BoundbookError, overview
from boundbook.catalog.warehouse.browse.runs import runs
from boundbook.dashboard.source import live
from boundbook.dashboard.ui import cells, empty, text
from boundbook.dashboard.ui.table import Column, Row, table

_CAMPAIGN_SECONDS = 5


def show() -> None:
    text.heading("Overview", live().title)
    if empty.lacks_graphs():
        return
    totals, problems = overview.totals(live()), overview.by_problem(live())
    instances, proved = (sum(problems[name].to_pylist()) for name in ("instances", "proved"))
    text.figures(
        {
            "Graphs": totals["graphs"],
            "Runs": totals["runs"],
            "Instances proved": proved,
            "Instances with a gap": instances - proved,
            "Failed runs": totals["failed"],
            "Time in solvers": text.duration(totals["seconds"]),
        }
    )
    _campaigns()
    if empty.lacks_runs():
        return
    left, right = st.columns(2, gap="medium")
    with left:
        table("problems", problems, _PROBLEMS, title="Problems")
    with right:
        experiments = overview.by_experiment(live())
        table("experiments", experiments, _EXPERIMENTS, title="Experiments", size=6)
        if not experiments.count():
            text.remark("To name a set of runs, give boundbook run --experiment NAME.")
    table("runs", runs(live()), cells.RUN_COLUMNS, title="Latest runs", size=10)


# A campaign can start, end or vanish without a change to any run.
@st.fragment(run_every=_CAMPAIGN_SECONDS)
def _campaigns() -> None:
    try:
        campaigns = overview.unended_campaigns(live())
    except BoundbookError:
        return  # the frame says why the database cannot be read
    if not len(campaigns):
        text.remark("No campaign is running.")
        return
    table("campaigns", campaigns, _CAMPAIGNS, title="Running campaigns")
    if "vanished" in campaigns["state"].to_pylist():
        text.remark("A campaign has vanished. Repeat its command, and it goes on where it stopped.")


def _campaign(row: Row) -> object:
    return text.link(row["experiment"] or row["campaign"][:8], "runs", campaign=row["campaign"])


def _comparison(row: Row) -> object:
    experiment = row["experiment"]
    return text.link(experiment, "compare", problem=row["problem"], experiment=experiment)


_CAMPAIGNS: list[Column | str] = [
    Column("campaign", cell=_campaign),
    "host",
    Column("state", cell=lambda row: cells.status(row["state"])),
    Column("done", cell=lambda row: cells.progress(row["done"], row["to_run"])),
    Column("to_run", "of"),
    "running",
    "failed",
    Column("seconds", "going for", lambda row: text.duration(row["seconds"])),
]
_PROBLEMS: list[Column | str] = [
    Column("problem", cell=lambda row: text.link(row["problem"], "bounds", problem=row["problem"])),
    "instances",
    Column("proved", cell=lambda row: cells.progress(row["proved"], row["instances"])),
    "configs",
    Column("runs", cell=lambda row: text.link(f"{row['runs']:,}", "runs", problem=row["problem"])),
]
_EXPERIMENTS: list[Column | str] = [
    Column("experiment", cell=_comparison),
    "problem",
    "configs",
    "runs",
]
