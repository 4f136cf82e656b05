"""Graphs and solutions as pictures."""

import base64
import io
import itertools
import math

import numpy as np
import pytest
from PIL import Image, ImageColor

from boundbook.catalog.warehouse.charts import style
from boundbook.catalog.warehouse.charts.files import render
from boundbook.catalog.warehouse.charts.marking import marking_of, plain
from boundbook.catalog.warehouse.charts.matrix import MOST_CELLS, matrix, pair_shares
from boundbook.catalog.warehouse.charts.network import MOST_EDGES, MOST_VERTICES, network
from boundbook.solvers.edge_weights import FORBIDDEN, FORCED
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems import PROBLEMS
from tests.support.graphs import random_graph
from tests.support.records import path


def draw(way, graph, problem=None, solution=()):
    marking = plain(graph)
    if problem:
        marking = marking_of(graph, PROBLEMS[problem], np.array(solution, np.int64))
    return way(graph, [f"v{vertex}" for vertex in range(graph.n)], marking)


def pixels(chart, side):
    content = base64.b64decode(chart.datasets["image"][0]["url"].partition(",")[2])
    return np.array(Image.open(io.BytesIO(content)).resize((side, side), Image.Resampling.NEAREST))


def test_the_matrix_is_ordered_by_cluster_and_shows_each_edit():
    """The path 0-1-2-3, with the clusters {1} and {0, 2, 3}: the larger comes first."""
    chart = draw(matrix, path(4), "cluster-editing", [7, 5, 7, 7])
    assert [row["vertex"] for row in chart.datasets["names"]] == ["v0", "v2", "v3", "v1"]
    inks = {"k": style.BLUE, "a": style.ORANGE, "d": style.BLACK, ".": "white"}
    expected = [
        [list(ImageColor.getrgb(inks[c])) for c in row] for row in (".aad", "a.kd", "ak..", "dd..")
    ]
    assert pixels(chart, 4).tolist() == expected


def test_cells_of_a_large_matrix_hold_the_shares_of_their_pairs():
    graph = random_graph(2 * MOST_CELLS, 0.3)
    clusters = np.arange(graph.n) // 7
    same, joined = clusters[:, None] == clusters, graph.matrix()
    distinct = ~np.eye(graph.n, dtype=bool)

    def per_cell(pairs):
        return pairs.reshape(MOST_CELLS, 2, MOST_CELLS, 2).sum(axis=(1, 3))

    kinds = (same & joined, same & ~joined & distinct, ~same & joined)
    shares = pair_shares(
        graph, np.arange(graph.n), marking_of(graph, PROBLEMS["cluster-editing"], clusters)
    )
    assert np.allclose(shares, [per_cell(kind) / per_cell(distinct) for kind in kinds])


def test_b_vertices_are_marked_in_both_drawings():
    """On a path coloured 1 2 3 1 2, the inner vertices see both other colours."""
    colouring = (path(5), "b-coloring", [0, 1, 2, 0, 1])
    vertices = draw(network, *colouring).datasets["vertices"]
    starred = {row["vertex"]: row["text"] for row in vertices if row["shape"] == "b-vertex"}
    assert starred == {"v1": "2", "v2": "3", "v3": "1"}
    assert {row["vertex"] for row in draw(matrix, *colouring).datasets["stars"]} == starred.keys()


@pytest.mark.slow
def test_a_small_clique_of_a_large_graph_is_shown_whole_and_the_cut_is_stated():
    clique = list(range(7, 100_000, 9000))
    edges = [*itertools.combinations(clique, 2), *path(100_000).edges]
    graph = Graph.from_edges(100_000, edges)
    chart = draw(network, graph, "clique", clique)
    marked = [row["vertex"] for row in chart.datasets["vertices"] if row["role"] != "other"]
    assert marked == [f"v{vertex}" for vertex in clique]
    assert chart.title["text"][0].startswith(f"{MOST_VERTICES} of the 100,000 vertices: the clique")
    assert "of the 100,000 vertices" in draw(matrix, graph, "clique", clique).title["text"]


@pytest.mark.slow
def test_a_dense_network_is_capped():
    chart = draw(network, random_graph(300, 0.9))
    assert MOST_EDGES / 2 < len(chart.datasets["edges"]) <= MOST_EDGES


def test_twins_do_not_hide_each_other():
    star = Graph.from_edges(40, [(0, leaf) for leaf in range(1, 40)])
    places = [(row["x"], row["y"]) for row in draw(network, star).datasets["vertices"]]
    assert min(itertools.starmap(math.dist, itertools.combinations(places, 2))) > 18


@pytest.mark.slow
@pytest.mark.parametrize("way", [network, matrix])
@pytest.mark.parametrize("n", [0, 1, 3])
def test_graphs_without_edges_are_drawn(way, n):
    graph = Graph.from_edges(n, [])
    solutions = {None: [], "heavy-cliques": [], "independent-set": range(n)}
    for problem, solution in (
        solutions | {"b-coloring": [0] * n, "cluster-editing": range(n)}
    ).items():
        assert b"NaN" not in render(draw(way, graph, problem, list(solution)), "svg")


@pytest.mark.parametrize("way", [network, matrix])
def test_a_drawing_is_valid_and_survives_in_a_pdf(way):
    chart = draw(way, path(5), "b-coloring", [0, 1, 2, 0, 1])
    chart.to_dict(validate=True)
    assert (b"/Subtype /Image" in render(chart, "pdf")) == (way is matrix)


def test_edge_weights_give_the_matrix_its_colours_and_the_network_its_widths():
    pairs = [(0, 1), (0, 2), (1, 2), (2, 3), (0, 3)]
    graph = Graph.from_weighted_pairs(4, pairs, [8, 2, -8, FORCED, FORBIDDEN])
    colours = pixels(draw(matrix, graph), 4)
    inks = [style.BLUE, None, style.ORANGE, style.GREEN, style.BLACK]
    for (u, v), ink in zip(pairs, inks, strict=True):
        assert ink is None or tuple(colours[u, v]) == tuple(colours[v, u]) == ImageColor.getrgb(ink)
    assert (colours[0, 1] < colours[0, 2]).all()
    assert [edge["width"] for edge in draw(network, graph).datasets["edges"]] == [1.5, 4.5, 4.5]
