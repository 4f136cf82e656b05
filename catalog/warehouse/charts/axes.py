"""Scales and ticks.

A title goes on the axis. Vega-Lite pastes a channel's own title into an expression, where a
config's name with a quote and a backslash would not stay text.
"""

import math
from typing import Any

import altair as alt
import numpy as np

from boundbook.solvers.arrays import Floats, Ints

RESOLUTION = 600
"""Points closer together than one part in this many of an axis are drawn as one."""


def logarithmic(low: float, high: float, title: str, last: float = math.inf) -> dict[str, Any]:
    """The arguments of a channel whose ticks are round numbers, written out in full."""
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    factors = (1, 2, 5) if high / low < 500 else (1,)
    ticks = [float(f"{factor}e{decade}") for decade in decades for factor in factors]
    axis = alt.Axis(
        title=title, values=[tick for tick in ticks if low <= tick <= min(high, last)], format=",~r"
    )
    scale = alt.Scale(type="log", domain=[low, high], nice=False)
    return {"scale": scale, "axis": axis}


def whole(low: float, high: float, title: str) -> dict[str, Any]:
    """The same for whole numbers, with a margin that keeps the ends off the frame."""
    margin = max((high - low) * 0.05, 0.5)
    axis = alt.Axis(
        title=title, format=",d", tickMinStep=1, tickCount=min(8, math.floor(high - low) + 1)
    )
    scale = alt.Scale(domain=[low - margin, high + margin], nice=False, zero=False)
    return {"scale": scale, "axis": axis}


def cells(values: Floats, low: float, high: float) -> Ints:
    """Where positive values fall on a logarithmic axis, to the resolution."""
    return (np.log(values / low) / math.log(high / low) * RESOLUTION).astype(np.int64)


def visible_steps(ascending: Floats, low: float, high: float) -> list[int]:
    """The index of the last value in each cell: the steps of a staircase that can be seen."""
    return np.flatnonzero(np.diff(cells(ascending, low, high), append=RESOLUTION + 1)).tolist()
