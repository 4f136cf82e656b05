"""The figures that compare solving times: performance profile, cactus plot and scatter plot."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import altair as alt
import numpy as np

from boundbook.catalog.warehouse.charts import style
from boundbook.catalog.warehouse.charts.axes import (
    RESOLUTION,
    cells,
    logarithmic,
    visible_steps,
    whole,
)
from boundbook.catalog.warehouse.charts.style import Chart, Looks, assemble, layer
from boundbook.solvers.arrays import Floats, Ints

SHORTEST = 1e-3
"""Seconds. A shorter time is noise, and a logarithmic axis has no place for 0."""


class Times(NamedTuple):
    """The seconds that each config took on each instance; infinite where it did not succeed."""

    instances: int
    name: Callable[[int], str]
    """An instance's name, by its index."""
    seconds: dict[str, Floats]
    success: str = "proved"
    """What succeeding means, as in "instances proved"."""
    key: Callable[[int], str] = str
    """An instance's id, by its index."""

    def floored(self, config: str) -> Floats:
        return np.maximum(self.seconds[config], SHORTEST)


def performance_profile(times: Times, looks: Looks) -> Chart:
    """The share of instances on which a config is within a factor of the fastest.

    Dolan and Moré, "Benchmarking optimization software with performance profiles". An instance on
    which all configs failed still counts in the whole.
    """
    fastest = np.min([times.floored(config) for config in looks], axis=0)
    ratios = {}
    for config in looks:
        succeeded = np.isfinite(times.seconds[config])
        ratios[config] = np.sort(times.floored(config)[succeeded] / fastest[succeeded])
    end = max(2.0, 1.3 * max(float(each.max(initial=1)) for each in ratios.values()))
    total = times.instances
    steps = []
    for config, ascending in ratios.items():
        corners = [(1.0, int((ascending <= 1).sum()))]
        corners += [(float(ascending[i]), i + 1) for i in visible_steps(ascending, 1, end)]
        corners += [(end, len(ascending))]
        steps += [
            {"config": config, "factor": factor, "share": count / total}
            for factor, count in dict(corners).items()
        ]
    curves = _staircases(looks).encode(
        alt.X("factor:Q", **logarithmic(1, end, "time, as a multiple of the fastest config's")),
        alt.Y(
            "share:Q",
            title=f"share of the {total:,} instances {times.success}",
            scale=alt.Scale(domain=[0, 1]),
            axis=alt.Axis(format="%", tickCount=5),
        ),
        tooltip=style.tooltip("config", factor=".3~r", share=".1%"),
    )
    return assemble([curves], {"steps": steps}, description="Performance profile")


def cactus_plot(times: Times, looks: Looks) -> Chart:
    """How many instances a config succeeds on when each is given so many seconds."""
    low, high = _span(times, looks)
    steps: list[dict[str, Any]] = []
    for config in looks:
        ascending = np.sort(times.floored(config)[np.isfinite(times.seconds[config])])
        corners = [(low, 0)]
        corners += [(float(ascending[i]), i + 1) for i in visible_steps(ascending, low, high)]
        corners += [(high, len(ascending))]
        steps += [{"config": config, "seconds": at, "instances": count} for at, count in corners]
    total = times.instances
    curves = _staircases(looks).encode(
        alt.X("seconds:Q", **logarithmic(low, high, "seconds for each instance")),
        alt.Y("instances:Q", **whole(0, total, f"instances {times.success}, of {total:,}")),
        tooltip=style.tooltip("config", seconds=".3~r", instances=",d"),
    )
    return assemble([curves], {"steps": steps}, description="Cactus plot")


class Scatter:
    """Where each instance lies in the plot of `configs` against the baseline."""

    def __init__(self, times: Times, baseline: str, configs: Sequence[str]) -> None:
        self.low, self.slowest = _span(times, [baseline, *configs])
        step = (self.slowest / self.low) ** 0.04
        self.failed, self.high = self.slowest * step, self.slowest * step * step
        self.across = np.minimum(times.floored(baseline), self.failed)
        self.up = {config: np.minimum(times.floored(config), self.failed) for config in configs}
        # The more points there are, the coarser the grid on which those that coincide are merged.
        self._coarseness = 1 if times.instances * len(configs) <= 2000 else 10

    def points(self, config: str) -> Ints:
        """For each instance, a number that those on the same point share."""
        column, row = (
            cells(seconds, self.low, self.high) // self._coarseness
            for seconds in (self.across, self.up[config])
        )
        return column * (RESOLUTION + 1) + row


def scatter_plot(times: Times, baseline: str, looks: Looks) -> Chart:
    """Each config of `looks` against the baseline. A failure lies on a line beyond all times."""
    scatter = Scatter(times, baseline, list(looks))
    low, slowest, failed, high = scatter.low, scatter.slowest, scatter.failed, scatter.high
    points = []
    for config in looks:
        _, firsts, counts = np.unique(scatter.points(config), return_index=True, return_counts=True)
        for index, count in zip(firsts.tolist(), counts.tolist(), strict=True):
            name = times.name(index) + (f" and {count - 1:,} more" if count > 1 else "")
            place = {"x": float(scatter.across[index]), "y": float(scatter.up[config][index])}
            points.append({"config": config, "instance": name, "key": times.key(index), **place})

    others = next(iter(looks)) if len(looks) == 1 else "each other config"
    x_axis = alt.X("x:Q", **logarithmic(low, high, f"seconds of {baseline}", slowest))
    y_axis = alt.Y("y:Q", **logarithmic(low, high, f"seconds of {others}", slowest))
    guides = layer("guides").mark_rule(color=style.GREY).encode(x_axis, y_axis, x2="x2", y2="y2")
    caption = layer("caption").mark_text(align="left", dx=4, dy=-7, fontSize=11, color=style.INK)
    marks = layer("points").mark_point(filled=True, size=55, opacity=0.75)
    marks = marks.encode(
        x_axis,
        y_axis,
        style.series_colours(looks, lines=False),
        style.series_shapes(looks),
        tooltip=style.tooltip("instance", "config"),
    )
    starts = [(low, low), (low, failed), (failed, low)]
    return assemble(
        [guides, caption.encode(x_axis, y_axis, text="text:N"), marks],
        {
            "guides": [{"x": x, "y": y, "x2": failed, "y2": failed} for x, y in starts],
            "caption": [{"x": low, "y": failed, "text": f"not {times.success}"}],
            "points": points,
        },
        description="Solver against solver",
        note="Above the diagonal, the config on the horizontal axis is faster.",
        width=330,
        height=330,
    )


def _staircases(looks: Looks) -> alt.Chart:
    lines: alt.Chart = layer("steps").mark_line(interpolate="step-after", strokeWidth=2.2)
    return lines.encode(style.series_colours(looks), style.series_dashes(looks))


def _span(times: Times, configs: Looks | Sequence[str]) -> tuple[float, float]:
    """A range with room around all the times of success."""
    seconds = np.concatenate([times.floored(config) for config in configs])
    seconds = seconds[np.isfinite(seconds)]
    if not len(seconds):
        return SHORTEST, 1.0
    return float(seconds.min()) / 1.6, float(seconds.max()) * 1.6
