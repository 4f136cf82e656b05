"""The figures that show bounds: over time, and against a parameter of the problem."""

import json
from collections.abc import Iterable, Mapping, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

import altair as alt
import numpy as np

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.status import Status
from boundbook.catalog.problems.stored import described_problem
from boundbook.catalog.storage.database import Database
from boundbook.catalog.warehouse.charts import style
from boundbook.catalog.warehouse.charts.axes import logarithmic, visible_steps, whole
from boundbook.catalog.warehouse.charts.style import Chart, Looks, assemble, layer

SIDES = ("lower", "upper")

_EARLIEST = 1e-5
"""Seconds. A logarithmic axis has no place for 0."""


class Point(NamedTuple):
    """Both bounds at a moment, or at a value of the parameter."""

    at: float
    lower: int | None
    upper: int | None


class Series(NamedTuple):
    config: str
    points: Sequence[Point]
    """Ascending. Over time, the last one is the end of the run."""


def objective_of(database: Database, problem: str) -> str:
    with database.read() as connection:
        return described_problem(connection, problem).value_name


def history(
    config: str, improvements: style.Records, run: Mapping[str, Any], refuted: Sequence[str] = ()
) -> Series:
    """A run's improvements and then its end, each with `seconds`, `lower` and `upper`.

    `refuted` names a side that is not drawn.
    """
    if run["status"] == Status.INVALID:
        return Series(config, [])  # its bounds count nowhere
    points: list[Point] = []
    for row in [*improvements, run]:
        row = {**row, **dict.fromkeys(refuted)}
        if row["seconds"] is not None and (row["lower"], row["upper"]) != (None, None):
            moment = max(row["seconds"], points[-1].at if points else 0)
            points.append(Point(moment, row["lower"], row["upper"]))
    return Series(config, points)


def bounds_over_time(runs: Sequence[Series], looks: Looks, objective: str, note: str = "") -> Chart:
    """Each run's bounds as two staircases, with the gap between them shaded."""
    moments = [max(point.at, _EARLIEST) for run in runs for point in run.points]
    low, high = min(moments, default=_EARLIEST) / 1.5, max(moments, default=1) * 1.5
    thinned = []
    for config, points in runs:
        at = np.maximum([point.at for point in points], _EARLIEST)
        # The first bounds are kept as well, even where better ones follow at once.
        visible = sorted({0, *visible_steps(at, low, high)}) if points else []
        thinned.append(Series(config, [points[i]._replace(at=float(at[i])) for i in visible]))
    x = alt.X("at:Q", **logarithmic(low, high, "seconds"))
    layers, datasets = _bands(thinned, looks, x, objective, "step-after")
    return assemble(layers, datasets, description="Bounds over time", note=note)


def bounds_by_parameter(rows: style.Records, looks: Looks, objective: str, note: str = "") -> Chart:
    """Each row has a `config`, its `params` as JSON, and its `lower` and `upper` bounds."""
    given = [(json.loads(row["params"]), row) for row in rows]
    numeric = [{k for k, v in params.items() if isinstance(v, int | float)} for params, _ in given]
    if not (names := sorted(set[str]().union(*numeric))):
        raise BoundbookError("no parameter is a number, so there is no axis to draw it on.")
    parameter = max(names, key=lambda name: len({params.get(name) for params, _ in given}))
    points: dict[str, list[Point]] = {config: [] for config in looks}
    for params, row in given:
        if parameter in params:
            points[row["config"]].append(Point(params[parameter], row["lower"], row["upper"]))
    series = [Series(name, sorted(each, key=attrgetter("at"))) for name, each in points.items()]
    values = (point.at for each in series for point in each.points)
    x = alt.X("at:Q", **whole(*_extent(values), parameter))
    layers, datasets = _bands(series, looks, x, objective, "linear")
    return assemble(layers, datasets, description=f"Bounds against {parameter}", note=note)


def best_against_published(rows: style.Records, objective: str) -> Chart:
    """Rows of the view `bounds`, of one graph and problem, against the problem's parameter."""
    ours = [{**row, "config": "ours"} for row in rows]
    published = [
        {**row, "config": "published", **{side: row[f"published_{side}"] for side in SIDES}}
        for row in rows
        if row["citation"]
    ]
    looks = {"ours": style.look(0), "published": style.look(1)._replace(colour=style.ORANGE)}
    if not published:
        del looks["published"]
    return bounds_by_parameter(ours + published, looks, objective)


def _bands(
    series: Sequence[Series], looks: Looks, x: alt.X, objective: str, interpolate: Any
) -> tuple[list[alt.Chart], Mapping[str, style.Records]]:
    bounds: list[dict[str, Any]] = []
    gaps = []
    for number, (config, points) in enumerate(series):
        for index, point in enumerate(points):
            where = {"config": config, "series": number, "at": point.at}
            # A staircase is marked only where it moves, and at its ends.
            repeats = interpolate == "step-after" and 0 < index < len(points) - 1
            # Floats, as a browser has no 64-bit integers; the tooltip has the exact value.
            known = {side: value for side in SIDES if (value := getattr(point, side)) is not None}
            bounds += [
                {**where, "bound": f"{side} bound", "y": float(value), "value": str(value)}
                for side, value in known.items()
                if not (repeats and value == getattr(points[index - 1], side))
            ]
            if len(known) == 2:
                gaps.append({**where, "y": float(known["lower"]), "y2": float(known["upper"])})
    y = alt.Y("y:Q", **whole(*_extent(row["y"] for row in bounds), objective))
    common = (x, y, style.series_colours(looks))
    shading = layer("gaps").mark_area(interpolate=interpolate, opacity=0.25 / (len(series) + 1))
    shading = shading.encode(x, y.stack(None), common[2], alt.Y2("y2"), alt.Detail("series:N"))
    lines = layer("bounds").mark_line(interpolate=interpolate, strokeWidth=2)
    lines = lines.encode(
        *common, style.series_dashes(looks), detail=[alt.Detail("series:N"), alt.Detail("bound:N")]
    )
    ends = alt.Scale(domain=[f"{side} bound" for side in SIDES], range=_ARROWS)
    marks = layer("bounds").mark_point(filled=True, size=60, opacity=1)
    marks = marks.encode(
        *common,
        alt.Shape("bound:N", scale=ends, legend=style.legend()),
        tooltip=style.tooltip("config", "bound", "value", at=".6~r"),
    )
    return [lines, shading, marks], {"bounds": bounds, "gaps": gaps}


_ARROWS = ["triangle-up", "triangle-down"]  # each points toward the optimum


def _extent(values: Iterable[float]) -> tuple[float, float]:
    known = list(values)
    return min(known, default=0), max(known, default=1)
