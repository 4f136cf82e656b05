"""A graph's adjacency matrix, with the vertices of each part of a solution side by side."""

import base64
import io
from collections.abc import Sequence

import altair as alt
import numpy as np
from PIL import Image, ImageColor

from boundbook.catalog.warehouse.charts import style
from boundbook.catalog.warehouse.charts.marking import (
    UNMARKED,
    Marking,
    excerpt,
    excerpt_note,
    strengths,
)
from boundbook.catalog.warehouse.charts.style import Chart, assemble, layer
from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.edge_weights import EdgeWeights
from boundbook.solvers.graph import Graph

MOST_CELLS = 500
"""Along a side. In a larger graph, a cell stands for several vertices."""
SIDE = 400

_LABELLED_UP_TO = 45
_OTHER_EDGE = "#aab2bc"


def matrix(graph: Graph, labels: Sequence[str], marking: Marking) -> Chart:
    shown = _ordered(graph, marking)
    note = excerpt_note(graph, marking, shown)
    marking, n = marking.restricted(shown), len(shown)
    if n > MOST_CELLS:
        note = f"{note or f'{n:,} vertices'}; about {n / MOST_CELLS:,.1f} to a row"
    if marking.kind == "plain" and graph.edge_weights is not None:
        shares, kinds = weight_shares(graph.edge_weights, n), _KINDS_OF_WEIGHT
    else:
        shares, kinds = pair_shares(graph, shown, marking), _key(marking)
    key = {name: pair for name, pair in kinds.items() if shares[pair[0]].any()}
    picture = _picture([(shares[kind], colour) for kind, colour in key.values()], len(shares[0]))

    end = max(n, 1)
    x = alt.X("x:Q", scale=alt.Scale(domain=[0, end], nice=False), axis=None)
    y = alt.Y("y:Q", scale=alt.Scale(domain=[end, 0], nice=False), axis=None)
    outline = layer("image").mark_rect(filled=False, stroke=style.GREY, strokeWidth=0.8)
    image = layer("image").mark_image(aspect=False, aria=False)
    swatches = layer("key").mark_square(size=0, opacity=1)
    names = layer("names").encode(text="vertex:N")
    stars = layer("stars").mark_point(shape="diamond", filled=True, size=45, opacity=1)
    legend = {name: colour for name, (_, colour) in key.items()}
    if marking.starred_name:
        legend[marking.starred_name] = style.VERMILION
    colours = style.colours("name", legend)
    starred = np.flatnonzero(marking.starred)
    starred = starred if len(starred) <= MOST_CELLS else marking.essentials()
    layers = [
        image.encode(x, y, x2="x2", y2="y2", url="url:N"),
        outline.encode(x, y, x2="x2", y2="y2"),
        swatches.encode(x, y, colours),
        stars.encode(x, y, colours, tooltip=["vertex:N"]),
        names.mark_text(align="right", x=-4, fontSize=9, limit=80).encode(y),
    ]

    def on_the_diagonal(row: int) -> dict[str, object]:
        return {"x": row + 0.5, "y": row + 0.5, "vertex": labels[shown[row]]}

    datasets: dict[str, style.Records] = {
        "image": [{"x": 0, "y": 0, "x2": end, "y2": end, "url": picture}],
        "key": [{"x": 0, "y": 0, "name": name} for name in legend],
        "stars": [
            on_the_diagonal(row) | {"name": marking.starred_name} for row in starred.tolist()
        ],
        "names": [on_the_diagonal(row) for row in range(n if n <= _LABELLED_UP_TO else 0)],
    }
    return assemble(
        layers, datasets, description="Adjacency matrix", note=note, width=SIDE, height=SIDE
    )


EDGE_INSIDE, GAP_INSIDE, EDGE_ACROSS = range(3)


def pair_shares(graph: Graph, shown: Ints, marking: Marking) -> Floats:
    """For each of the three kinds of pair, its share among the pairs of each cell."""
    from scipy.sparse import coo_array

    n, side = len(shown), min(max(len(shown), 1), MOST_CELLS)
    row_of = np.full(graph.n, -1, np.int32)
    row_of[shown] = np.arange(n)
    ends = row_of[graph.edges]
    u, v = ends[(ends[:, 0] >= 0) & (ends[:, 1] >= 0)].T
    cell = np.arange(n) * side // max(n, 1)
    inside = (marking.parts[u] == marking.parts[v]) & (marking.parts[u] != UNMARKED)
    edges = np.bincount((inside * side + cell[u]) * side + cell[v], minlength=2 * side * side)
    edges_across, edges_inside = (half + half.T for half in edges.reshape(2, side, side))

    marked = np.flatnonzero(marking.parts != UNMARKED)
    members = coo_array(
        (np.ones(len(marked)), (cell[marked], marking.parts[marked])),
        (side, marking.parts.max(initial=0) + 1),
    ).tocsr()
    pairs_inside = (members @ members.T).toarray() - np.diag(members.sum(axis=1))
    pairs = _pairs_per_cell(cell, side)
    shares: Floats = np.stack([edges_inside, pairs_inside - edges_inside, edges_across]) / pairs
    return shares


_KINDS_OF_WEIGHT = {
    "positive weight": (0, style.BLUE),
    "negative weight": (1, style.ORANGE),
    "forced pair": (2, style.GREEN),
    "forbidden pair": (3, style.BLACK),
}


def weight_shares(weights: EdgeWeights, n: int) -> Floats:
    """For each kind of weight, its mean size in each cell. An infinite one is as the largest."""
    side = min(max(n, 1), MOST_CELLS)
    cell = np.arange(n) * side // max(n, 1)
    rows, columns = cell[weights.pairs].T
    kinds = (weights.values < 0) + 2 * ~weights.is_finite
    sums = np.bincount((kinds * side + rows) * side + columns, strengths(weights), 4 * side * side)
    sums = sums.reshape(4, side, side)
    shares: Floats = (sums + sums.transpose(0, 2, 1)) / _pairs_per_cell(cell, side)
    return shares


def _pairs_per_cell(cell: Ints, side: int) -> Ints:
    sizes = np.bincount(cell, minlength=side)
    pairs: Ints = np.maximum(np.outer(sizes, sizes) - np.diag(sizes), 1)
    return pairs


def _key(marking: Marking) -> dict[str, tuple[int, str]]:
    """What each kind of pair is called here, and its colour."""
    if marking.kind == "clustering":
        return {
            "edge kept": (EDGE_INSIDE, style.BLUE),
            "edge added": (GAP_INSIDE, style.ORANGE),
            "edge deleted": (EDGE_ACROSS, style.BLACK),
        }
    if marking.kind == "colouring":
        return {"edge": (EDGE_ACROSS, _OTHER_EDGE), "same colour": (GAP_INSIDE, style.BLUE)}
    if marking.kind == "subset":
        return {
            f"edge of the {marking.noun}": (EDGE_INSIDE, style.VERMILION),
            f"pair in the {marking.noun}": (GAP_INSIDE, style.SKY),
            "other edge": (EDGE_ACROSS, _OTHER_EDGE),
        }
    return {"edge": (EDGE_ACROSS, style.BLUE)}


def _ordered(graph: Graph, marking: Marking) -> Ints:
    vertices = np.arange(graph.n)
    if marking.kind == "subset":
        # A small subset of a large graph would be a speck.
        members = len(marking.essentials())
        if graph.n > max(MOST_CELLS, 30 * members) and members < MOST_CELLS // 2:
            vertices = excerpt(graph, marking, min(MOST_CELLS, 100 + 5 * members))
        return vertices[np.argsort(marking.parts[vertices] == UNMARKED, kind="stable")]
    if marking.kind == "clustering":
        return np.lexsort((marking.parts, -np.bincount(marking.parts)[marking.parts]))
    return np.lexsort((~marking.starred, marking.parts))


def _picture(inks: list[tuple[Floats, str]], side: int) -> str:
    """A PNG as a data URL. A quarter of a million rectangles would be too slow to draw."""
    cover, mixed = np.zeros((side, side, 1)), np.zeros((side, side, 3))
    for share, colour in inks:
        cover += share[..., None]
        mixed += share[..., None] * ImageColor.getrgb(colour)
    with np.errstate(invalid="ignore"):
        # Even a single edge among thousands of pairs must show.
        strength = 0.2 + 0.8 * cover / cover.max()
        pixels = np.where(cover > 0, 255 + strength * (mixed / cover - 255), 255)
    image = Image.fromarray(pixels.round().astype(np.uint8))
    crisp = side * -(-2 * MOST_CELLS // side)
    file = io.BytesIO()
    image.resize((crisp, crisp), Image.Resampling.NEAREST).save(file, "png")
    return "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()
