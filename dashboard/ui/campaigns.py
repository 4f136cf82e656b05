"""How far campaigns have got, in the words of `boundbook status`."""

import streamlit as st
from markupsafe import Markup

from boundbook.catalog.warehouse.browse import BoundbookError, overview
from boundbook.dashboard.source import live
from boundbook.dashboard.ui import cells, text
from boundbook.dashboard.ui.table import Column, Row, table

_LOOK_EVERY_SECONDS = 5
_MOST_RECENT = 3


# A campaign can start or end without a change to any run.
@st.fragment(run_every=_LOOK_EVERY_SECONDS)
def recent() -> None:
    try:
        campaigns = overview.campaigns(live(), _MOST_RECENT)
    except BoundbookError:
        return  # the frame says why the database cannot be read
    states = campaigns["state"].to_pylist()
    if states:
        table("campaigns", campaigns, _COLUMNS, title="Latest campaigns")
    remarks = [] if "running" in states else ["No campaign is running."]
    if "stopped" in states:
        remarks.append("Repeat the command of a stopped campaign, and it goes on where it was.")
    text.remark(" ".join(remarks))


def unless_finished(experiment: str) -> str:
    """The state of an experiment's latest campaign; nothing if that has finished."""
    campaign = overview.unfinished_campaign(live(), experiment)
    return _state(campaign) if campaign else ""


def warn_unless_finished(experiment: str | None) -> None:
    if state := experiment and unless_finished(experiment):
        text.warning(Markup("This experiment's latest campaign is {} runs.").format(state))


def _state(row: Row) -> Markup:
    return cells.status(row["state"]) + f", {row['done']:,} of {row['requested']:,}"


def _name(row: Row) -> Markup:
    return text.link(row["experiment"] or row["campaign"][:8], "runs", campaign=row["campaign"])


def _runs(status: str) -> Column:
    def cell(row: Row) -> str:
        return cells.counted(row[status], "runs", campaign=row["campaign"], status=status)

    return Column(status, cell=cell)


def _time_left(row: Row) -> str:
    return "" if row["seconds_left"] is None else text.duration(row["seconds_left"])


_COLUMNS: list[Column | str] = [
    Column("campaign", cell=_name),
    "host",
    Column("state", cell=_state),
    Column("done", cell=lambda row: cells.progress(row["done"], row["requested"])),
    _runs("running"),
    _runs("failed"),
    "waiting",
    Column("seconds", "time", lambda row: text.duration(row["seconds"])),
    Column("seconds_left", "left", _time_left),
]
