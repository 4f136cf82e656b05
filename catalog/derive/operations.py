"""What can be derived from a graph."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from pydantic import Field

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.limits import check_room
from boundbook.catalog.derive.draws import Draws
from boundbook.catalog.derive.recipe import Derived, Operation, Seed
from boundbook.catalog.formats.parsing.values import checked_weights
from boundbook.solvers.graph import Graph


class Complement(Operation):
    """The pairs that are not edges, with the same weights."""

    def apply(self, graph: Graph) -> Iterator[Derived]:
        if graph.edge_weights is not None:
            raise BoundbookError(
                "has no meaning for edge weights; import the graph without them, under another"
                " name, to take the complement of its edges."
            )
        size = math.comb(graph.n, 2) - graph.m
        check_room(graph.n, size)
        # Row by row, since a matrix and its indices would take several times the result's memory.
        edges, filled = np.empty((size, 2), np.int32), 0
        for vertex in range(graph.n):
            is_apart = np.arange(graph.n) > vertex
            is_apart[graph.neighbours(vertex)] = False
            later = np.flatnonzero(is_apart)
            rows = edges[filled : filled + len(later)]
            rows[:, 0], rows[:, 1] = vertex, later
            filled += len(later)
        yield Derived("complement", Graph(graph.n, edges, graph.weights))


class Weights(Operation):
    """Vertex i, counted from 1, weighs i mod `max` + 1; with a seed, a random 1..`max`."""

    max: int = Field(200, ge=1, le=2**48)
    seed: Seed | None = None

    def apply(self, graph: Graph) -> Iterator[Derived]:
        ending = "weights" if self.max == 200 else f"weights-max{self.max}"
        if self.seed is None:
            weights = np.arange(1, graph.n + 1) % self.max + 1
        else:
            weights = Draws(self.seed).below(self.max, graph.n) + 1
            ending += f"-seed{self.seed}"
        yield Derived(ending, replace(graph, weights=checked_weights(weights)))


class Shuffle(Operation):
    """The same graph with its vertices in random order."""

    seed: Seed = 0

    def apply(self, graph: Graph) -> Iterator[Derived]:
        order = Draws(self.seed).permutation(graph.n)
        yield Derived(f"shuffle-seed{self.seed}", graph.induced(order), order)


class Components(Operation):
    """Each connected component, the largest first, and of equal ones that with the first vertex."""

    min_vertices: int = Field(1, ge=1)

    def apply(self, graph: Graph) -> Iterator[Derived]:
        from boundbook.catalog.graphs.features import component_of

        component = component_of(graph)
        size = np.bincount(component)[component]
        order = np.lexsort((component, -size))
        # In this order each component is a range of vertices, and a range of pairs.
        grouped = graph.induced(order)
        weighted = grouped.edge_weights
        pairs = grouped.edges if weighted is None else weighted.pairs
        pair_start = np.searchsorted(pairs[:, 0], np.arange(graph.n + 1))
        start, number = 0, 1
        while start < graph.n and (n := int(size[order[start]])) >= self.min_vertices:
            end = start + n
            own, weights = slice(pair_start[start], pair_start[end]), grouped.weights[start:end]
            ends = pairs[own] - np.int32(start)
            if weighted is None:
                part = Graph(n, ends, weights)
            else:
                inside = ends[:, 1] < n  # a pair of negative weight may lead to another component
                values = weighted.values[own][inside]
                part = Graph.from_weighted_pairs(n, ends[inside], values, weights)
            yield Derived(f"components-{number}", part, order[start:end])
            start, number = end, number + 1


class Core(Operation):
    """The largest subgraph in which every degree is at least k."""

    k: int | None = Field(None, ge=0, lt=2**31)
    """By default the degeneracy, which is the largest k that leaves anything."""

    def apply(self, graph: Graph) -> Iterator[Derived]:
        from boundbook.solvers.kernels.degeneracy import cores

        found = cores(graph)
        k = found.degeneracy if self.k is None else self.k
        if len(kept := np.flatnonzero(found.core >= k)):
            yield Derived(f"core-k{k}", graph.induced(kept), kept)
