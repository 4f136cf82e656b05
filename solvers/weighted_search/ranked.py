"""A graph renumbered by an order, and the subproblems into which that order splits it.

A vertex's *inner* neighbours rank before it, and its *outer* neighbours after it. Every clique
consists of its last vertex, the *root*, and some of the root's inner neighbours.
"""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Ints, Vertices
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.atomic import fetch_add, stopped
from boundbook.solvers.kernels.degeneracy import cores
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.scratch import scratch
from boundbook.solvers.weighted_search.deadline import check_deadline

_EDGES_AT_ONCE = 1 << 18


class Ranked(NamedTuple):
    """The neighbours of rank r ascend from `start[r]`, and its outer ones begin at `outer[r]`."""

    start: Ints
    outer: Ints
    neighbours: Vertices
    weights: Ints
    vertex: Vertices
    """The vertex of the original graph that has each rank."""


class Roots(NamedTuple):
    """Roots by falling upper bound. A thread claims one by taking the next index, its *ticket*."""

    ranks: Ints
    bounds: Ints
    next_ticket: Ints


def degeneracy_order(graph: Graph, stop: Ints) -> Vertices:
    """The densest core first, so that no vertex has more inner neighbours than the degeneracy."""
    check_deadline(stop)
    _ = graph.adjacency
    check_deadline(stop)
    order = cores(graph, stop).order[::-1].copy()
    check_deadline(stop)
    return order


def rank_by(graph: Graph, order: Vertices, stop: Ints) -> Ranked:
    check_deadline(stop)
    order = np.ascontiguousarray(order, np.int32)
    rank = np.empty(graph.n, np.int32)
    rank[order] = np.arange(graph.n)
    start = np.zeros(graph.n + 1, np.int64)
    np.cumsum(graph.degrees[order], out=start[1:])
    neighbours = np.empty(2 * graph.m, np.int32)
    ranked = Ranked(start, np.empty(graph.n, np.int64), neighbours, graph.weights[order], order)
    _fill(ranked, *graph.adjacency, rank, start[:-1].copy(), stop)
    check_deadline(stop)
    return ranked


@hot
def _fill(
    ranked: Ranked, start: Ints, neighbours: Vertices, rank: Vertices, end: Ints, stop: Ints
) -> None:
    for current in range(len(rank)):
        if stopped(stop):
            return
        ranked.outer[current] = end[current]
        vertex = ranked.vertex[current]
        for arc in range(start[vertex], start[vertex + 1]):
            other = rank[neighbours[arc]]
            ranked.neighbours[end[other]] = current
            end[other] += 1


def neighbour_sums(graph: Graph, values: Ints, stop: Ints) -> Ints:
    """For each vertex, the sum of its neighbours' values."""
    sums = np.zeros(graph.n, np.int64)
    for first in range(0, graph.m, _EDGES_AT_ONCE):
        check_deadline(stop)
        low, high = graph.edges[first : first + _EDGES_AT_ONCE].T
        np.add.at(sums, low, values[high])
        np.add.at(sums, high, values[low])
    return sums


def inner_degrees(ranked: Ranked) -> Ints:
    return ranked.outer - ranked.start[:-1]


def roots_of(ranked: Ranked, stop: Ints) -> Roots:
    """Bound each root by one colouring of the whole graph: a clique takes one vertex a colour."""
    colours = int(inner_degrees(ranked).max(initial=0)) + 1
    bounds = ranked.weights.copy()
    heaviest = np.full(colours, -1, np.int64)
    _add_colour_bounds(ranked, bounds, np.empty_like(ranked.vertex), heaviest, stop)
    check_deadline(stop)
    ranks = np.argsort(-bounds, kind="stable")
    return Roots(ranks, bounds[ranks], scratch(1, np.int64))


def colouring_bound(ranked: Ranked, stop: Ints) -> int:
    """No clique is heavier."""
    return int(roots_of(ranked, stop).bounds.max(initial=0))


@hot
def _add_colour_bounds(
    ranked: Ranked, bounds: Ints, colour: Vertices, heaviest: Ints, stop: Ints
) -> None:
    for root in range(len(bounds)):
        if stopped(stop):
            return
        inner = ranked.neighbours[ranked.start[root] : ranked.outer[root]]
        for other in inner:
            heaviest[colour[other]] = max(heaviest[colour[other]], ranked.weights[other])
        free = 0
        while heaviest[free] >= 0:
            free += 1
        colour[root] = free
        for other in inner:
            bounds[root] += max(heaviest[colour[other]], 0)
            heaviest[colour[other]] = -1


@inline
def draw_ticket(roots: Roots, floor: int) -> int:
    """The place in `roots` of an unclaimed root that may pass the floor, or -1."""
    ticket = fetch_add(roots.next_ticket, 0, 1)
    return ticket if ticket < len(roots.ranks) and roots.bounds[ticket] > floor else -1
