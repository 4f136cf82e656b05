"""The figures of a comparison."""

import json
from functools import partial
from typing import Any

import numpy as np
import pyarrow.compute as pc
from sqlalchemy import select

from boundbook.catalog.common.errors import BoundbookError, UsageError, unknown
from boundbook.catalog.common.text import instance_name
from boundbook.catalog.storage import schema
from boundbook.catalog.warehouse.charts import bounds, quality, subjects, times
from boundbook.catalog.warehouse.charts.colours import config_looks
from boundbook.catalog.warehouse.charts.style import Chart, Look
from boundbook.catalog.warehouse.clauses import among
from boundbook.catalog.warehouse.compare import Comparison, untimed_configs
from boundbook.catalog.warehouse.engine import Warehouse

KINDS = (
    *("profile", "cactus", "scatter", "bounds-over-time", "bounds-by-parameter"),
    *("seeds", "quality-by-setting"),
)
NEEDS_SEEDS = ("seeds",)


def check_kind(kind: str) -> None:
    if kind not in KINDS:
        raise UsageError(unknown("plot", kind, KINDS))


def subjects_of(kind: str, comparison: Comparison) -> subjects.Subjects:
    """The choices for a figure that is about one instance or graph; none for the others."""
    if kind in ("bounds-over-time", "seeds"):
        return subjects.instances(comparison.cells)
    return subjects.swept_graphs(comparison.cells) if kind == "bounds-by-parameter" else {}


def figure(
    kind: str, warehouse: Warehouse, comparison: Comparison, subject: str | None = None
) -> Chart:
    """`subject` is one of `subjects_of`, by default the first. The figure names it."""
    check_kind(kind)
    looks = looks_of(warehouse, comparison)
    if kind == "profile":
        return times.performance_profile(_times(comparison), looks)
    if kind == "cactus":
        return times.cactus_plot(_times(comparison), looks)
    if kind == "scatter":
        others = {config: look for config, look in looks.items() if config != comparison.baseline}
        if not others:
            raise BoundbookError("a scatter plot needs two configs; run another --solver.")
        return times.scatter_plot(_times(comparison), comparison.baseline, others)
    if kind == "quality-by-setting":
        return quality.quality_by_setting(_with_settings(warehouse, comparison))

    choices = subjects_of(kind, comparison)
    if not choices:
        raise BoundbookError(
            "no graph was run with two values of a parameter; sweep one, as with --param p=2..10."
        )
    subject = subject or next(iter(choices))
    cells = subjects.cells_of(comparison.cells, choices[subject])
    objective = bounds.objective_of(warehouse.database, cells[0]["problem"])
    if kind == "seeds":
        assert comparison.seeds is not None
        runs = subjects.cells_of(comparison.seeds, choices[subject])
        return quality.values_over_seeds(runs, looks, objective, subject)
    if kind == "bounds-over-time":
        return bounds.bounds_over_time(_histories(warehouse, cells), looks, objective, subject)
    return bounds.bounds_by_parameter(cells, looks, objective, subject)


def looks_of(warehouse: Warehouse, comparison: Comparison) -> dict[str, Look]:
    """By the name that each config has in this comparison."""
    every = config_looks(warehouse)
    return {config: every[config_id] for config, config_id in comparison.config_ids.items()}


def instances_on_a_point(comparison: Comparison, config: str, instance_id: str) -> list[str]:
    """The ids of those that share this instance's point of the scatter plot."""
    others = [each for each in comparison.configs if each != comparison.baseline]
    ids = comparison.cells["instance_id"].unique().sort()
    index = pc.index(ids, instance_id).as_py()
    if config not in others or index < 0:
        return []
    points = times.Scatter(_times(comparison), comparison.baseline, others).points(config)
    return list(ids.filter(points == points[index]).to_pylist())


def _times(comparison: Comparison) -> times.Times:
    """In the order of the instances' ids."""
    if untimed := untimed_configs(comparison):
        raise BoundbookError(
            f"this plot needs times, but {', '.join(untimed)} was imported without them;"
            " choose the other configs."
        )
    exact = comparison.measure == "seconds"
    # Each instance has a cell for each config, and they follow each other in the configs' order.
    every, width = comparison.cells, len(comparison.configs)
    firsts = np.arange(0, len(every), width)
    order = pc.sort_indices(every["instance_id"].take(firsts)).to_numpy()
    succeeded = every["solved" if exact else "reached"].fill_null(False).to_numpy()
    taken = np.where(succeeded, every[comparison.measure].to_numpy(), np.inf)
    seconds = dict(zip(comparison.configs, taken.reshape(-1, width)[order].T, strict=True))

    def field(name: str, index: int) -> str:
        return str(every[name][int(firsts[order[index]])].as_py())

    return times.Times(
        len(firsts),
        lambda index: instance_name(field("graph", index), field("params", index)),
        seconds,
        "proved" if exact else "solved to the target",
        partial(field, "instance_id"),
    )


def _histories(warehouse: Warehouse, cells: list[dict[str, Any]]) -> list[bounds.Series]:
    """Read from the database, since the snapshot would copy every run's improvements."""
    runs, steps = schema.runs.c, schema.improvements.c
    histories = []
    with warehouse.database.read() as connection:
        for cell in cells:
            found = connection.execute(select(schema.runs).where(runs.id == cell["run_id"]))
            if run := found.mappings().first():
                query = select(schema.improvements).where(steps.run_number == run["number"])
                improvements = connection.execute(query.order_by(steps.step)).mappings()
                refuted = [side for side in bounds.SIDES if cell[side] is None]
                reports = [*map(dict, improvements)]
                histories.append(bounds.history(cell["config"], reports, {**run}, refuted))
    return histories


def _with_settings(warehouse: Warehouse, comparison: Comparison) -> list[quality.Tried]:
    means = comparison.cells.group_by("config_id").aggregate([("primal_gap", "mean")])
    gaps = {row["config_id"]: row["primal_gap_mean"] for row in means.to_pylist()}
    configs = warehouse.query(f"""
        SELECT id, solver, version, settings
        FROM stored.configs JOIN internal.versions ON config_id = id
        WHERE {among("id", gaps)} ORDER BY solver, version, label
    """).to_pylist()
    return [
        quality.Tried(
            row["solver"],
            json.loads(row["settings"]) | {"version": row["version"]},
            gaps[row["id"]],
        )
        for row in configs
    ]
