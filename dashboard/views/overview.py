"""The first page: what is running, and where each problem and experiment stands."""

import pyarrow as pa
import streamlit as st

from boundbook.catalog.warehouse.browse import overview
from boundbook.catalog.warehouse.browse.runs import runs
from boundbook.dashboard.source import live
from boundbook.dashboard.ui import campaigns, cells, empty, text
from boundbook.dashboard.ui.table import Column, Row, table

_INSTANCES = {
    "proved": ("bounds", {"proof": "proved"}),
    "certified": ("bounds", {"proof": "certified"}),
    "gap": ("bounds", {"proof": "unproved"}),
    "no_bound": ("runs", {"unbounded": "yes"}),
    "infeasible": ("runs", {"status": "infeasible"}),
}
"""Each count of instances, and the page and the filter that list them."""


def show() -> None:
    text.heading("Overview", live().title)
    if empty.lacks_graphs():
        return
    problems = overview.by_problem(live())
    _totals(problems)
    campaigns.recent()
    if empty.lacks_runs():
        return
    table("problems", problems, _PROBLEMS, title="Problems")
    experiments = overview.by_experiment(live())
    with st.container(gap="xsmall"):
        table("experiments", experiments, _EXPERIMENTS, title="Experiments", size=6)
        if not len(experiments):
            text.remark("To name a set of runs, give boundbook run --experiment NAME.")
    table("runs", runs(live()), cells.RUN_COLUMNS, title="Latest runs", size=10)


def _totals(problems: pa.Table) -> None:
    totals = overview.totals(live()) | {n: sum(problems[n].to_pylist()) for n in _INSTANCES}
    cards = {
        "Graphs": cells.counted(totals["graphs"], "catalogue"),
        "Runs": cells.counted(totals["runs"], "runs"),
        "Instances proved": _instances("proved", totals),
        "With a gap": _instances("gap", totals),
        "Without a bound": _instances("no_bound", totals),
    }
    for status in ("failed", "refuted", "disputed"):
        if totals[status] or status == "failed":
            cards[f"{status.title()} runs"] = cells.counted(totals[status], "runs", status=status)
    text.figures(cards | {"Time in solvers": text.duration(totals["seconds"])})


def _instances(name: str, row: Row) -> str:
    page, query = _INSTANCES[name]
    return cells.counted(row[name], page, problem=row.get("problem"), **query)


def _if_any(name: str) -> Column:
    return Column(name, cell=lambda row: _instances(name, row) if row[name] else "")


def _proved(row: Row) -> str:
    return _instances("proved", row) + cells.progress(row["proved"], row["instances"])


def _comparison(row: Row) -> str:
    experiment = row["experiment"]
    return text.link(experiment, "compare", problem=row["problem"], experiment=experiment)


def _runs(row: Row) -> str:
    query = {"problem": row["problem"], "experiment": row.get("experiment")}
    return cells.counted(row["runs"], "runs", **query)


def _configs(row: Row) -> str:
    query = {"problem": row["problem"], "experiment": row.get("experiment")}
    return cells.counted(row["configs"], "compare", **query)


_PROBLEMS: list[Column | str] = [
    Column("problem", cell=lambda row: text.link(row["problem"], "bounds", problem=row["problem"])),
    "instances",
    Column("proved", cell=_proved),
    _if_any("certified"),
    Column("gap", "with a gap", lambda row: _instances("gap", row)),
    Column("no_bound", "without a bound", lambda row: _instances("no_bound", row)),
    _if_any("infeasible"),
    Column("configs", cell=_configs),
    Column("runs", cell=_runs),
]
_EXPERIMENTS: list[Column | str] = [
    Column("experiment", cell=_comparison),
    "problem",
    Column("configs", cell=_configs),
    Column("runs", cell=_runs),
    Column("last_run", "last run (UTC)"),
    Column("state", "latest campaign", lambda row: campaigns.unless_finished(row["experiment"])),
]
