"""A comparison's summary, and the instances behind each of its counts."""

from collections.abc import Mapping
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
from markupsafe import Markup

from boundbook.catalog.warehouse.browse import comparing, runs
from boundbook.catalog.warehouse.charts.figures import instances_on_a_point
from boundbook.catalog.warehouse.charts.style import Looks
from boundbook.catalog.warehouse.compare import Comparison
from boundbook.catalog.warehouse.output.tables import best_cells, brief_columns
from boundbook.dashboard.source import live
from boundbook.dashboard.ui import cells, filters, text
from boundbook.dashboard.ui.table import Column, Row, table

BELOW = "instances"
"""The key of the container that holds the table of instances."""
NARROWING = ("only", "only_of", "only_in", "point", f"instances_{filters.PAGE}")
"""The keys of the address that choose some rows of that table."""

_SHARES = ("mean_gap", "primal_gap", "gap")
_MEANINGS = {
    "proved": ("proved", "Instances on which the bounds met"),
    "best": ("best", "Instances on which it found the best solution that any config found"),
    "sgm_seconds": ("seconds", "Shifted geometric mean; a failure is charged the limit"),
    "par2": ("PAR2", "Mean seconds, with a failure charged twice the limit"),
    "mean_gap": ("gap", "Mean gap between the bounds at the end"),
    "integral": ("integral", "Mean primal-dual integral, in seconds"),
    "primal_gap": ("to best", "Mean gap to the best solution that any config found"),
    "target_seconds": ("s to best", "Seconds until it had the best solution that any config found"),
    "wins": ("wins", "Against the baseline"),
    "p_value": ("p time", "Wilcoxon signed-rank test against the baseline, with Holm's correction"),
    "quality_p_value": ("p quality", "The same test on the values of the solutions"),
}


def summary(comparison: Comparison, looks: Looks) -> None:
    """The columns that the command prints, with the same values in bold."""
    rows = comparison.summary

    def count(name: str) -> Column:
        def cell(row: Row) -> object:
            if not row[name]:
                return row[name]
            group = None if row["group"] == "all" else row["group"]
            changes = _narrowed(only=name, only_of=row["config"], only_in=group)
            return filters.link_here(_spelled(name, row), changes, BELOW)

        return Column(name, _title(name), cell)

    best: list[list[str]] = [[] for _ in range(len(rows))]
    for number, column in best_cells(rows):
        best[number].append(column)
    marked = rows.append_column("best_in", pa.array(best, pa.list_(pa.string())))
    special = {"config": _config(looks)} | {name: count(name) for name in comparing.COUNTS}
    columns = [special.get(name) or _score(name) for name in brief_columns(rows)]
    table("comparison", marked, columns, size=40, download=lambda: rows)


def address_of_a_point(point: Mapping[str, Any]) -> str:
    """For a point of the scatter plot."""
    changes = _narrowed(point=point["key"], only_of=point["config"])
    return f"{filters.address_with(changes)}#{BELOW}"


def instance_by_instance(comparison: Comparison, looks: Looks, experiment: str | None) -> None:
    rows, which = _chosen_cells(comparison)
    doubts = {}
    for run in runs.doubts(live()):
        kind = "refuted" if run["refuted_by"] else "disputed"
        doubts[run["instance_id"], run["config_id"], kind] = run

    def own_runs(name: str) -> Column:
        def cell(row: Row) -> str:
            query = {"instance": row["instance_id"], "config_id": row["config_id"]}
            link = cells.counted(row[name], "runs", experiment=experiment, **query)
            return link if row[name] else ""

        return Column(name, cell=cell)

    def proved(row: Row) -> Markup:
        marks = [] if row["refuted"] and not row["solved"] else [text.spell(row["solved"])]
        for kind in ("refuted", "disputed"):
            if row[kind] and (run := doubts.get((row["instance_id"], row["config_id"], kind))):
                marks.append(cells.doubt(run))
        return Markup(" ").join(marks + [cells.status(f) for f in ("late", "imported") if row[f]])

    columns: list[Column | str] = [cells.GRAPH, cells.PARAMS, _config(looks)]
    columns += [Column("outcome", "result", _outcome), Column("solved", "proved", proved)]
    columns += ["lower", "upper", _score("gap"), Column("seconds", cell=_seconds)]
    if comparison.heuristics or comparison.measure == "target_seconds":
        columns += [_score("primal_gap"), Column("target_seconds", _title("target_seconds"), _hit)]
    if which:
        text.remark(Markup("Only {}. {}").format(which, filters.link_here("Show all", _narrowed())))
        rows = comparing.beside_the_baseline(comparison, rows)
        columns += [Column("baseline_value", "baseline's value")]
        columns += [Column("baseline_seconds", "baseline's s")]
    columns += [own_runs("failures"), own_runs("seeds"), cells.RUN]
    table("instances", rows, columns, size=30)


def _chosen_cells(comparison: Comparison) -> tuple[pa.Table, str | None]:
    """Those that the address asks for, and words for them unless they are all."""
    count, config, group, point = map(filters.asked, NARROWING[:4])
    rows = comparison.cells
    if point and config:
        ids = pa.array(instances_on_a_point(comparison, config, point), pa.string())
        rows = rows.filter(pc.field("instance_id").isin(ids) & (pc.field("config") == config))
        return rows, f"the instances of one point of {config} in the scatter plot"
    if count is None:
        return rows, None
    which = f"what counts as “{count}”" + (f" for {config}" if config else "")
    which += f" in the group {group}" if group else ""
    return comparing.counted_cells(comparison, count, config, group), which


def _narrowed(**values: str | None) -> filters.Changes:
    return {**dict.fromkeys([*NARROWING, "rows"]), **values}


def _outcome(row: Row) -> str:
    return cells.status(row["outcome"]) if row["outcome"] else ""


def _seconds(row: Row) -> object:
    return row["seconds"] if row["timed"] else None


def _hit(row: Row) -> object:
    """The summary charges a config that missed the best value its limit, which is no time to it."""
    return row["target_seconds"] if row["reached"] and row["timed"] else None


def _title(name: str) -> Markup:
    title, meaning = _MEANINGS.get(name, (name, ""))
    return Markup('<span title="{}">{}</span>').format(meaning, title)


def _spelled(name: str, row: Row) -> str:
    value = text.percent(row[name]) if name in _SHARES else text.spell(row[name])
    return Markup("<strong>{}</strong>").format(value) if name in row.get("best_in", ()) else value


def _score(name: str) -> Column:
    return Column(name, _title(name), lambda row: _spelled(name, row))


def _config(looks: Looks) -> Column:
    def cell(row: Row) -> Markup:
        if row["config"] not in looks:
            return Markup("<em>{}</em>").format(row["config"])
        return cells.swatch(looks[row["config"]]) + str(row["config"])

    return Column("config", cell=cell)
