"""A chart, with its downloads."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from boundbook.catalog.warehouse.charts.files import FORMATS, render, specification
from boundbook.catalog.warehouse.charts.style import Chart
from boundbook.dashboard.downloads import offer
from boundbook.dashboard.ui import text

_HEIGHT = 290
"""A laptop then shows a figure and its legend without scrolling."""

Destination = Callable[[Mapping[str, Any]], str]
"""The address that a row of a chart's dataset `points` leads to."""


class Panel:
    """A place for one figure, under a `bar` that a switch between figures can be put into."""

    def __init__(self, title: str | None = None) -> None:
        self.body: DeltaGenerator = st.container(gap="xsmall")
        self.bar = self.body.container(horizontal=True, vertical_alignment="center")
        if title:
            with self.bar:
                text.section(title)

    def draw(
        self, name: str, chart: Chart, *, stretch: bool = True, leads_to: Destination | None = None
    ) -> None:
        """`name` names its files. A chart whose proportions mean something is not stretched."""
        name = re.sub(r"[^a-zA-Z0-9-]", "-", name)
        with self.bar:
            text.show(offer(name, **{each: partial(render, chart, each) for each in FORMATS}))
        fitting = {"autosize": "fit-x", "height": _HEIGHT} if stretch else {"autosize": "pad"}
        spec = specification(chart) | fitting
        if leads_to:
            _link_points(spec, leads_to)
        self.body.container(key=f"figure-{name}").vega_lite_chart(
            spec=spec, theme=None, width="stretch" if stretch else "content"
        )


def _link_points(spec: dict[str, Any], leads_to: Destination) -> None:
    """On the page alone, since a saved figure has no dashboard behind it."""
    points = spec["datasets"]["points"]
    spec["datasets"]["points"] = [point | {"href": leads_to(point)} for point in points]
    for layer in spec["layer"]:
        if layer["mark"]["type"] == "point":
            layer["encoding"]["href"] = {"field": "href", "type": "nominal"}
