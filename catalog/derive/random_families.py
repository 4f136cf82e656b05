"""Random graphs."""

import math
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from boundbook.catalog.common.limits import MAX_VERTICES, check_room
from boundbook.catalog.derive.draws import Draws
from boundbook.catalog.derive.recipe import Family, Seed
from boundbook.solvers.arrays import Ints, Vertices
from boundbook.solvers.graph import Graph

Probability = Annotated[float, Field(ge=0, le=1)]
Size = Annotated[int, Field(ge=0, le=MAX_VERTICES)]


class Gnp(Family):
    """Each pair is an edge with probability p."""

    n: Size = 100
    p: Probability = 0.5
    seed: Seed = 0

    def name(self) -> str:
        return f"gnp-n{self.n}-p{self.p}-seed{self.seed}"

    def build(self) -> Graph:
        return Graph.from_edges(self.n, _pairs(Draws(self.seed), np.full(self.n, self.n), self.p))


class PlantedClique(Gnp):
    """The G(n, p) of the same seed, in which `size` random vertices are made a clique."""

    size: Size = 20

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.size > self.n:
            raise ValueError(f"a clique of size={self.size} does not fit n={self.n} vertices")
        return self

    def name(self) -> str:
        return f"planted-clique-n{self.n}-p{self.p}-size{self.size}-seed{self.seed}"

    def build(self) -> Graph:
        check_room(self.n, math.comb(self.size, 2))
        draws = Draws(self.seed)
        edges = _pairs(draws, np.full(self.n, self.n), self.p)
        clique = draws.permutation(self.n)[: self.size].astype(np.int32)
        inside = clique[np.column_stack(np.triu_indices(self.size, 1))]
        return Graph.from_edges(self.n, np.concatenate([edges, inside]))


class PlantedClusters(Family):
    """Clusters of nearly equal size, on vertices in random order."""

    n: Size = 100
    clusters: int = Field(5, ge=1)
    p_in: Probability = 0.9
    """The probability of an edge within a cluster."""
    p_out: Probability = 0.05
    """The probability of an edge between two clusters."""
    seed: Seed = 0

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.clusters > self.n:
            raise ValueError(f"clusters={self.clusters} is more than n={self.n} vertices")
        return self

    def name(self) -> str:
        settings = f"n{self.n}-clusters{self.clusters}-in{self.p_in}-out{self.p_out}"
        return f"planted-clusters-{settings}-seed{self.seed}"

    def build(self) -> Graph:
        draws = Draws(self.seed)
        cluster = np.arange(self.n) * self.clusters // self.n
        cluster_end = np.searchsorted(cluster, cluster, side="right")
        inside = _pairs(draws, cluster_end, self.p_in)
        between = _pairs(draws, np.full(self.n, self.n), self.p_out, first=cluster_end)
        order = draws.permutation(self.n).astype(np.int32)
        return Graph.from_edges(self.n, order[np.concatenate([inside, between])])


def _pairs(draws: Draws, end: Ints, probability: float, first: Ints | None = None) -> Vertices:
    """A random choice of the pairs (u, v) with `first[u]` ≤ v < `end[u]`; by default, u < v."""
    counts = end - (np.arange(1, len(end) + 1) if first is None else first)
    total = int(counts.sum())
    check_room(len(end), int(total * probability))
    chosen, row_ends = draws.subset(total, probability), np.cumsum(counts)
    row = np.searchsorted(row_ends, chosen, side="right")
    return np.column_stack(
        [row.astype(np.int32), (chosen + (end - row_ends)[row]).astype(np.int32)]
    )
