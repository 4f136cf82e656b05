"""A graph or a solution, drawn in whichever of two ways the visitor picks."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

from boundbook.catalog.warehouse.browse import Graph
from boundbook.catalog.warehouse.charts.marking import Marking
from boundbook.catalog.warehouse.charts.matrix import matrix
from boundbook.catalog.warehouse.charts.network import is_legible, network
from boundbook.catalog.warehouse.charts.style import Chart
from boundbook.dashboard.ui import filters
from boundbook.dashboard.ui.figure import Panel

MOST_ITEMS = 20_000_000
"""A graph with more vertices and edges than this is not loaded just to be looked at."""
TOO_LARGE = f"A graph with over {MOST_ITEMS:,} vertices and edges is not drawn."

_WAYS: dict[str, Callable[[Graph, Sequence[str], Marking], Chart]] = {
    "network": network,
    "matrix": matrix,
}


def is_too_large(graph: Mapping[str, Any]) -> bool:
    """For a row of the view `graphs`."""
    return bool(graph["vertices"] + (graph["weighted_pairs"] or graph["edges"]) > MOST_ITEMS)


class Drawing:
    """Keeps each chart once it is made: a campaign has the page shown again and again."""

    def __init__(self, graph: Graph, labels: Sequence[str], marking: Marking) -> None:
        self._chart = cache(lambda way: _WAYS[way](graph, labels, marking))
        self._usual = "network" if is_legible(graph) and marking.kind != "clustering" else "matrix"

    def show(self, title: str) -> None:
        panel = Panel(title)
        with panel.bar:
            titles = {way: way.title() for way in _WAYS}
            way = filters.switch("Drawing", "drawing", titles, self._usual)
        panel.draw(way, self._chart(way), stretch=False)
