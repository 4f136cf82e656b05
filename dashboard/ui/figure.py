"""A chart, with its downloads."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from boundbook.catalog.warehouse.charts.files import FORMATS, render, specification
from boundbook.catalog.warehouse.charts.style import Chart
from boundbook.dashboard.downloads import offer
from boundbook.dashboard.ui import text

_HEIGHT = 290
"""A laptop then shows a figure and its legend without scrolling."""


class Panel:
    """A place for one figure, under a `bar` that a switch between figures can be put into."""

    def __init__(self, title: str | None = None) -> None:
        self.body: DeltaGenerator = st.container(gap="xsmall")
        self.bar = self.body.container(horizontal=True, vertical_alignment="center")
        if title:
            with self.bar:
                text.section(title)

    def draw(self, name: str, chart: Chart, *, stretch: bool = True) -> None:
        """`name` names its files. A chart whose proportions mean something is not stretched."""
        with self.bar:
            text.show(offer(name, **{each: partial(render, chart, each) for each in FORMATS}))
        fitting = {"autosize": "fit-x", "height": _HEIGHT} if stretch else {"autosize": "pad"}
        self.body.container(key=f"figure-{name}").vega_lite_chart(
            spec=specification(chart) | fitting,
            theme=None,
            width="stretch" if stretch else "content",
        )
