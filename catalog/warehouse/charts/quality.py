"""The figures of a heuristic's values: over its seeds, and against one of its settings."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import altair as alt

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.warehouse.charts import style
from boundbook.catalog.warehouse.charts.axes import logarithmic, whole
from boundbook.catalog.warehouse.charts.style import Chart, Looks, assemble, layer


class Tried(NamedTuple):
    solver: str
    settings: dict[str, Any]
    gap: float
    """The mean share by which its values fall short of the best found."""


def values_over_seeds(runs: style.Records, looks: Looks, objective: str, note: str) -> Chart:
    """A point for each seed of each config on one instance, and a tick at their mean."""
    points = [
        {
            "config": run["config"],
            "seed": str(run["seed"]),
            "value": float(run["value"]),
            "key": run["run_id"],
        }
        for run in runs
        if run["value"] is not None
    ]
    values = [point["value"] for point in points]
    x = alt.X("value:Q", **whole(min(values, default=0), max(values, default=1), objective))
    names = alt.Axis(title=None, labelLimit=0, labelExpr=style.WRAPPED_LABEL)
    y = alt.Y("config:N", scale=alt.Scale(domain=list(looks)), axis=names)
    colours = style.series_colours(looks, lines=False).legend(None)
    marks = layer("points").mark_point(filled=True, size=55, opacity=0.75)
    marks = marks.encode(
        x,
        y,
        colours,
        alt.YOffset("seed:N", scale=alt.Scale(paddingOuter=1)),
        tooltip=style.tooltip("config", "seed", value=",d"),
    )
    means = layer("points").mark_tick(color=style.INK, thickness=2, size=36)
    means = means.encode(alt.X("mean(value):Q"), y)
    return assemble(
        [marks, means],
        {"points": points},
        description="Values over seeds",
        note=[note, "A point is a seed, and a tick is their mean."],
        height=60 * len(looks) + 20,
    )


def quality_by_setting(configs: Sequence[Tried]) -> Chart:
    """The setting with most values is the axis. Configs that agree in all others form a line."""
    values = defaultdict[tuple[str, str], set[str]](set)
    for solver, settings, _ in configs:
        for name, value in settings.items():
            values[solver, name].add(str(value))
    varied = {key: len(each) for key, each in values.items() if len(each) > 1}
    if not varied:
        raise BoundbookError(
            "no solver was run with two values of a setting; try --set KEY=1,5,20."
        )
    _, setting = max(varied, key=varied.__getitem__)
    points = []
    for solver, settings, gap in configs:
        if setting in settings and (solver, setting) in varied:
            others = [
                f"{k}={v}" for k, v in settings.items() if (solver, k) in varied and k != setting
            ]
            series = f"{solver}({', '.join(others)})" if others else solver
            points.append({"config": series, "setting": settings[setting], "gap": gap})
    series_names = dict.fromkeys(point["config"] for point in points)
    looks = {name: style.look(place) for place, name in enumerate(series_names)}
    axis = alt.Axis(title="mean gap to the best value found", format=".2~%")
    lines = layer("points").mark_line(point=True, strokeWidth=2)
    lines = lines.encode(
        _axis_of(setting, points),
        alt.Y("gap:Q", axis=axis),
        style.series_colours(looks),
        tooltip=style.tooltip("config", "setting", gap=".3~%"),
    )
    return assemble([lines], {"points": points}, description=f"Quality against {setting}")


def _axis_of(setting: str, points: list[dict[str, Any]]) -> alt.X:
    values = [point["setting"] for point in points]
    if not all(type(value) in (int, float) for value in values):
        for point in points:
            point["setting"] = str(point["setting"])
        return alt.X("setting:N", axis=alt.Axis(title=setting, labelAngle=0))
    if 0 < 50 * min(values) <= max(values):
        return alt.X("setting:Q", **logarithmic(min(values) / 1.2, max(values) * 1.2, setting))
    return alt.X("setting:Q", axis=alt.Axis(title=setting), scale=alt.Scale(zero=False))
