"""One run: its bounds over time, its solution, its config and its log."""

import json
from contextlib import suppress
from typing import Any

import streamlit as st
from markupsafe import Markup

from boundbook.catalog.warehouse.browse import BoundbookError, runs
from boundbook.catalog.warehouse.charts.bounds import SIDES, bounds_over_time, history, objective_of
from boundbook.catalog.warehouse.detail import RunDetail, run_detail
from boundbook.dashboard.source import LOOK_EVERY_SECONDS, live, look_of
from boundbook.dashboard.ui import cells, filters, log, solution, text
from boundbook.dashboard.ui.figure import Panel
from boundbook.dashboard.ui.table import facts


def show() -> None:
    run_id = filters.asked("id")
    if run_id is None:
        text.heading("Run", "Choose one among the " + text.link("runs", "runs"))
        return
    reported = runs.progress_of(live(), run_id)
    detail = run_detail(live().database, run_id)
    run = _as_it_stands(detail)
    question = f"{run['problem']} {text.assignments(run['params'])}"
    text.heading(
        cells.graph(run["collection"], run["graph"]),
        text.link(question, "runs", question=run["instance_id"]),
        cells.config(run),
        f"seed {run['seed']}",
        f"run {run['run_id']}",
    )
    _warn(run)
    _figures(run)
    left, right = st.columns([6, 5], gap="medium")
    with left:
        _bounds(run, detail)
        facts("certificate", "Certificate", _certificate(run))
        facts("config", "Config", _config(run))
        facts("counters", "Counters", json.loads(run["counters"]))
    with right:
        solution.show(run)
        facts("conditions", "Conditions", _conditions(detail))
    log.show(detail.log, _goes_on(run))
    if _goes_on(run):
        _follow(run_id, reported)


@st.fragment(run_every=LOOK_EVERY_SECONDS)
def _follow(run_id: str, reported: object) -> None:
    with suppress(BoundbookError):  # the frame says why the database cannot be read
        if runs.progress_of(live(), run_id) != reported:
            st.rerun()


def _goes_on(run: dict[str, Any]) -> bool:
    return run["status"] in ("queued", "running")


def _as_it_stands(detail: RunDetail) -> dict[str, Any]:
    """An unfinished run has the bounds that it last reported, and is lost if its command is."""
    run = dict(detail.row)
    if run["ended_at"] is None:
        for last in detail.improvements.to_pylist()[-1:]:
            run |= {side: last[side] for side in SIDES}
        if run["campaign_id"] in live().vanished:
            run |= {"status": "lost", "message": "its command vanished"}
    return run


def _warn(run: dict[str, Any]) -> None:
    if run["message"]:
        text.warning(run["message"])
    if run["refuted"]:
        words = Markup("This run is refuted: run {} shows that its {} bound is false.")
        side = cells.refuted_side(run) or "claimed"
        text.warning(words.format(cells.run_link(run["refuted_by"]), side))
    elif run["disputed"]:
        claim = cells.claims_link(
            run["disputed_by"], run["disputed_by"], instance=run["instance_id"]
        )
        text.warning(
            Markup("Its bound is disputed: a better solution is published in {}").format(claim)
        )
    if run["ended_at"] is None and (run["lower"], run["upper"]) != (None, None):
        text.remark("These bounds are as last reported. They count once the run has ended.")


def _figures(run: dict[str, Any]) -> None:
    state = "verified" if run["verified"] else "unverified" if run["imported"] else "none"
    text.figures(
        {
            "Status": cells.verdict(run),
            "Lower bound": cells.bound(run, "lower"),
            "Upper bound": cells.bound(run, "upper"),
            "Solution": "not yet" if _goes_on(run) else state,
            "Time": None if run["seconds"] is None else text.duration(run["seconds"]),
            "Peak memory": _megabytes(run["peak_memory"]),
        }
    )


def _bounds(run: dict[str, Any], detail: RunDetail) -> None:
    refuted = [side for side in SIDES if side == cells.refuted_side(run)]
    series = history(run["config"], detail.improvements.to_pylist(), run, refuted)
    if not series.points:
        text.section("Bounds over time")
        text.remark(f"This run has no bound to draw{' yet' * _goes_on(run)}.")
        return
    looks = {run["config"]: look_of(run["config_id"])}
    note = f"The refuted {refuted[0]} bound is left out." if refuted else ""
    chart = bounds_over_time([series], looks, objective_of(live().database, run["problem"]), note)
    Panel("Bounds over time").draw("bounds", chart)


def _certificate(run: dict[str, Any]) -> dict[str, object]:
    if run["certified_bound"] is None:
        return {}
    return {
        "checked bound": run["certified_bound"],
        "it shows": "that the solution is optimal" if run["certified"] else "that bound alone",
        "size": f"{run['certificate_bytes']:,} bytes",
        "checked in": text.duration(run["check_seconds"]),
    }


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


def _megabytes(size: int | None) -> str | None:
    return None if size is None else f"{size / 2**20:,.1f} MB"
