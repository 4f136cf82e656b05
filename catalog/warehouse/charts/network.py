"""A graph drawn as points and lines, with a solution marked."""

from collections.abc import Sequence
from typing import Any

import altair as alt
import numpy as np

from boundbook.catalog.warehouse.charts import style
from boundbook.catalog.warehouse.charts.layout import layout
from boundbook.catalog.warehouse.charts.marking import (
    UNMARKED,
    Marking,
    excerpt,
    excerpt_note,
    strengths,
)
from boundbook.catalog.warehouse.charts.style import Chart, assemble, layer
from boundbook.solvers.arrays import Ints
from boundbook.solvers.graph import Graph

MOST_VERTICES = 200
MOST_EDGES = 2500
WIDTH, HEIGHT = 520, 400

_LABELLED_UP_TO = 80
_FAINT = "#c9cfd6"


def is_legible(graph: Graph) -> bool:
    """Whether the whole graph can be made out as a network."""
    return graph.n <= MOST_VERTICES and graph.m <= min(MOST_EDGES, 200 + 5 * graph.n)


def network(graph: Graph, labels: Sequence[str], marking: Marking) -> Chart:
    shown = _drawable(graph, marking)
    note = excerpt_note(graph, marking, shown)
    part, marking = graph.induced(shown), marking.restricted(shown)
    diameter = 18 if part.n <= _LABELLED_UP_TO else 12
    groups = marking.parts if marking.kind == "clustering" else None
    places = layout(part, (WIDTH, HEIGHT), 1.5 * diameter, groups).round(1).tolist()
    vertices = [
        {
            "x": places[index][0],
            "y": places[index][1],
            "vertex": labels[vertex],
            "degree": int(graph.degrees[vertex]),
            "weight": str(graph.weights[vertex]),
            **_vertex_look(marking, index, labels[vertex], part.n),
        }
        for index, vertex in enumerate(shown.tolist())
    ]
    edges = [
        dict(zip(("x", "y", "x2", "y2"), places[u] + places[v], strict=True))
        | _edge_look(marking, u, v)
        for u, v in part.edges.tolist()
    ]
    key = _KEYS.get(marking.kind)
    if marking.kind == "plain" and (weights := part.edge_weights) is not None:
        key = "A heavier edge is thicker; pairs of negative weight are only in the matrix"
        for edge, strength in zip(edges, strengths(weights)[weights.values > 0], strict=True):
            edge["width"] = round(0.5 + 4 * float(strength), 2)
    edges.sort(key=lambda edge: edge["width"])  # marked edges lie on top

    x = alt.X("x:Q", scale=alt.Scale(domain=[0, WIDTH], nice=False), axis=None)
    y = alt.Y("y:Q", scale=alt.Scale(domain=[0, HEIGHT], nice=False), axis=None)
    lines = layer("edges").mark_rule(aria=False)
    lines = lines.encode(
        x,
        y,
        alt.Stroke("stroke:N", scale=None),
        alt.StrokeWidth("width:Q", scale=None),
        x2="x2",
        y2="y2",
    )
    tooltip = ["vertex:N", "role:N", "degree:Q", "weight:N"]
    points = layer("vertices").mark_point(filled=True, size=diameter**2, opacity=1, stroke="white")
    points = points.encode(x, y, *_vertex_channels(marking), tooltip=tooltip)
    texts = layer("vertices").mark_text(fontSize=4 + diameter / 3, aria=False)
    texts = texts.encode(x, y, alt.Fill("ink:N", scale=None), text="text:N", tooltip=tooltip)
    return assemble(
        [lines, points, texts],
        {"vertices": vertices, "edges": edges},
        description="The graph as a network",
        note=[line for line in (note, key) if line],
        width=WIDTH,
        height=HEIGHT,
    )


_KEYS = {
    "colouring": "A vertex's number is its colour",
    "clustering": "A vertex's number is its cluster; black edges are deleted",
}


def _drawable(graph: Graph, marking: Marking) -> Ints:
    vertices = excerpt(graph, marking, MOST_VERTICES)
    later_ends = np.sort(graph.induced(vertices).edges[:, 1])
    return vertices if len(later_ends) <= MOST_EDGES else vertices[: later_ends[MOST_EDGES]]


def _vertex_look(marking: Marking, vertex: int, label: str, n: int) -> dict[str, Any]:
    part = int(marking.parts[vertex])
    if marking.kind in ("colouring", "clustering"):
        # Colours repeat after seven, so the number is what tells the parts apart.
        colour, text = style.look(part).colour, str(part + 1)
        role = f"{marking.noun} {text}"
    else:
        text = label if n <= _LABELLED_UP_TO and len(label) <= 3 else ""
        colour, role = style.VERMILION, f"in the {marking.noun}"
        if part == UNMARKED:
            colour, role = (style.BLUE, "vertex") if marking.kind == "plain" else (_FAINT, "other")
    return {
        "colour": colour,
        "ink": "black" if colour in (_FAINT, style.ORANGE, style.SKY, style.PINK) else "white",
        "text": text,
        "role": role,
        "shape": marking.starred_name if marking.starred[vertex] else "other vertex",
    }


def _vertex_channels(marking: Marking) -> list[Any]:
    if marking.kind == "subset":
        return [style.colours("role", {f"in the {marking.noun}": style.VERMILION, "other": _FAINT})]
    channels: list[Any] = [alt.Color("colour:N", scale=None)]
    if marking.starred_name:
        shapes = alt.Scale(domain=[marking.starred_name, "other vertex"], range=[_STAR, "circle"])
        channels.append(alt.Shape("shape:N", scale=shapes, legend=style.legend()))
    return channels


_STAR = "M0,-1.7L.6,-.83L1.62,-.53L.97,.32L1,1.38L0,1.02L-1,1.38L-.97,.32L-1.62,-.53L-.6,-.83Z"


def _edge_look(marking: Marking, u: int, v: int) -> dict[str, Any]:
    inside = marking.parts[u] == marking.parts[v] != UNMARKED
    if marking.kind == "subset" and inside:
        return {"stroke": style.VERMILION, "width": 1.8}
    if marking.kind == "clustering" and not inside:
        return {"stroke": style.BLACK, "width": 1.0}
    return {"stroke": _FAINT, "width": 0.8}
