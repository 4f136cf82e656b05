"""One run: its bounds over time, its solution, its config and its log."""

import json
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

import pyarrow as pa
import streamlit as st

from boundbook.catalog.warehouse.browse import BoundbookError, graphs
from boundbook.catalog.warehouse.charts.bounds import bounds_over_time, history, objective_of
from boundbook.catalog.warehouse.charts.marking import marking_of
from boundbook.catalog.warehouse.detail import RunDetail, run_detail, run_solution
from boundbook.dashboard.downloads import offer
from boundbook.dashboard.source import live, look_of
from boundbook.dashboard.ui import cells, drawing, filters, text
from boundbook.dashboard.ui.figure import Panel
from boundbook.dashboard.ui.table import facts, table

MOST_SOLUTION_ROWS = 10_000
MOST_LOG_CHARACTERS = 50_000


def show() -> None:
    run_id = filters.asked("id")
    if run_id is None:
        text.heading("Run", "Choose one among the " + text.link("runs", "runs"))
        return
    detail = run_detail(live().database, run_id)
    run = detail.row
    text.heading(
        cells.graph(run["collection"], run["graph"]),
        f"{run['problem']} {text.assignments(run['params'])}",
        cells.config(run["config"], run["config_id"]),
        f"seed {run['seed']}",
        f"run {run['run_id']}",
    )
    if run["message"]:
        text.warning(run["message"])
    text.figures(
        {
            "Status": cells.status(run["status"]),
            "Lower bound": run["lower"],
            "Upper bound": run["upper"],
            "Solution": "verified" if run["verified"] else "none",
            "Time": None if run["seconds"] is None else text.duration(run["seconds"]),
            "Peak memory": _megabytes(run["peak_memory"]),
        }
    )
    left, right = st.columns([6, 5], gap="medium")
    with left:
        _progress(detail)
        facts("config", "Config", _config(run))
        facts("counters", "Counters", json.loads(run["counters"]))
    with right:
        _solution(run)
        facts("conditions", "Conditions", _conditions(detail))
    _log(detail.log)


def _progress(detail: RunDetail) -> None:
    run = detail.row
    series = history(run["config"], detail.improvements.to_pylist(), run)
    if not series.points:
        text.section("Bounds over time")
        text.remark("This run has reported no bound.")
        return
    looks = {run["config"]: look_of(run["config_id"])}
    chart = bounds_over_time([series], looks, objective_of(live().database, run["problem"]))
    Panel("Bounds over time").draw("bounds", chart)


class _Solution(NamedTuple):
    drawing: drawing.Drawing
    first_rows: pa.Table


@lru_cache(maxsize=2)
def _load(run_id: str) -> _Solution:
    found = run_solution(live().database, run_id)
    marking = marking_of(found.graph, found.problem, found.witness.solution)
    rows = found.problem.describe(found.graph, found.witness, found.labels)
    return _Solution(
        drawing.Drawing(found.graph, found.labels, marking),
        pa.Table.from_pylist(list(islice(rows, MOST_SOLUTION_ROWS))),
    )


def _solution(run: dict[str, Any]) -> None:
    if not run["verified"] or run["ended_at"] is None:
        text.section("Solution")
        text.remark("This run has no solution.")
        return
    try:
        graph = graphs.described(live(), run["collection"], run["graph"])
        if graph["vertices"] + graph["edges"] > drawing.MOST_ITEMS:
            text.remark(f"{drawing.TOO_LARGE} The command boundbook show lists the solution.")
            return
        picture, rows = _load(run["run_id"])
    except BoundbookError as error:
        text.warning(live().explain(error))
        return
    picture.show("Solution")

    def every_row() -> pa.Table:
        return run_solution(live().database, run["run_id"]).rows()

    table("solution", rows, rows.column_names, size=10, download=every_row)
    if len(rows) == MOST_SOLUTION_ROWS:
        text.remark("These are the first rows; the downloads have them all.")


def _config(run: dict[str, Any]) -> dict[str, object]:
    settings = json.loads(run["settings"])
    typed = {key: v if isinstance(v, str) else json.dumps(v) for key, v in settings.items()}
    return {"solver and revision": f"{run['solver']}, {run['revision']}", **typed}


def _conditions(detail: RunDetail) -> dict[str, object]:
    run, machine = detail.row, detail.machine
    packages = machine.get("packages", {})
    return {
        "time limit": run["time_limit"] and f"{run['time_limit']:g} s",
        "memory limit": _megabytes(run["memory_limit"]),
        "threads": run["threads"],
        "CPU time": run["cpu_seconds"] and text.duration(run["cpu_seconds"]),
        "timed": "whole, with its start and input" if run["timed_whole"] else None,
        "started (UTC)": run["started_at"],
        "experiments": ", ".join(detail.experiments),
        "machine": run["machine"],
        "processor": machine.get("processor"),
        "system": machine.get("system"),
        "packages": ", ".join(f"{name} {version}" for name, version in packages.items()),
    }


def _log(log: str) -> None:
    if not log:
        text.section("Log")
        text.remark("The solver wrote nothing.")
        return
    text.show(text.bar("Log", offer("log", txt=lambda: log)))
    if len(log) > MOST_LOG_CHARACTERS:
        text.remark("This is the end of the log; the download has all of it.")
    st.code(log[-MOST_LOG_CHARACTERS:], None, height=300 if log.count("\n") > 12 else "content")


def _megabytes(size: int | None) -> str | None:
    return None if size is None else f"{size / 2**20:,.1f} MB"
