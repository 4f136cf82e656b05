"""The thesis's versions of Bron-Kerbosch: their settings, pivot scores and parallel schemes."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from boundbook.solvers.arrays import Ints, Vertices
from boundbook.solvers.context import Context, Refused
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.scratch import scratch
from boundbook.solvers.options import Options
from boundbook.solvers.sparse import strong_components
from boundbook.solvers.weighted_search.deadline import check_deadline
from boundbook.solvers.weighted_search.exact.backtracking import (
    BRANCH_CLAIMED,
    LEVEL,
    Parts,
    advance,
)
from boundbook.solvers.weighted_search.exact.neighbourhood import MAX_MATRIX_BYTES
from boundbook.solvers.weighted_search.exact.sets import Sets, Version, new_sets
from boundbook.solvers.weighted_search.ranked import Ranked, neighbour_sums, rank_by
from boundbook.solvers.weighted_search.tally import Tally

Pivot = Literal["degree", "weight", "degree-heaviest", "degree-lightest", "tomita"]


class VersionSettings(Options):
    storage: Literal["matrix", "list", "both"] = "both"
    """An adjacency matrix (version 1), adjacency lists (2), or the matrix to test edges and the
    lists to intersect (3 to 8)."""
    ordered: bool = True
    """Keep the candidates sorted by pivot score (versions 4 to 8)."""
    branches: Literal["linked", "vector"] = "vector"
    """Hold the vertices to branch on in a linked list (versions 1 to 4) or a vector (5 to 8)."""
    pivot: Pivot = "degree"
    """The candidate of greatest modified degree (versions 1 to 5), modified weight (6), or modified
    weight plus modified degree times the heaviest (7) or lightest (8) weight; or Tomita's."""
    form: Literal["recursive", "iterative"] = "recursive"
    """Algorithm 1, or Algorithm 2 with its own stack."""
    parallel: Literal["branch", "component"] = "branch"
    """What threads share out: the branches of the first call, or the connected components."""


@dataclass
class Backtracking:
    version: Version
    parts: Parts
    sets: Sets
    cells: Ints
    recursive: bool

    def advance(self, tally: Tally) -> bool:
        return advance(self.version, self.parts, self.sets, self.cells, self.recursive, tally)

    def split(self) -> None:
        """The thesis's threads share work out once, and never move it."""


def backtrackings(graph: Graph, settings: VersionSettings, context: Context) -> list[Backtracking]:
    """One search for each thread."""
    version = _version(graph, settings, context)
    parts = _parts(version.graph, by_branch=settings.parallel == "branch")
    searches = []
    for _ in range(context.threads):
        cells = scratch(BRANCH_CLAIMED + 1, np.int64)
        cells[LEVEL] = cells[BRANCH_CLAIMED] = -1
        sets = new_sets(version.graph)
        searches.append(Backtracking(version, parts, sets, cells, settings.form == "recursive"))
    return searches


def pivot_order(graph: Graph, pivot: Pivot, stop: Ints) -> Vertices:
    """The vertices by falling score. "Modified" means a vertex's own plus its neighbours'."""
    degree = graph.degrees + neighbour_sums(graph, graph.degrees, stop)
    if pivot in ("degree", "tomita"):
        return np.argsort(-degree, kind="stable").astype(np.int32)
    weight = graph.weights + neighbour_sums(graph, graph.weights, stop)
    factor = 0
    if pivot != "weight" and graph.n:
        factor = int(graph.weights.max() if pivot == "degree-heaviest" else graph.weights.min())
    fits = int(degree.max(initial=0)) * factor + int(weight.max(initial=0)) < 2**63
    kind = np.int64 if fits else object
    score = degree.astype(kind) * factor + weight.astype(kind)
    return np.argsort(-score, kind="stable").astype(np.int32)


def _version(graph: Graph, settings: VersionSettings, context: Context) -> Version:
    has_matrix = settings.storage != "list"
    if has_matrix and graph.n**2 > MAX_MATRIX_BYTES:
        raise Refused(
            f"the adjacency matrix of {graph.n} vertices needs {graph.n**2 / 2**30:.1f} GiB, and "
            f"the limit is {MAX_MATRIX_BYTES >> 30} GiB; set storage=list, or use the solver auto"
        )
    by_score = pivot_order(graph, settings.pivot, context.stop)
    score = np.empty(graph.n, np.int64)
    score[by_score] = np.arange(graph.n, 0, -1)
    order = by_score if settings.ordered else np.arange(graph.n, dtype=np.int32)
    ranked = rank_by(graph, order, context.stop)
    matrix = np.zeros((graph.n, graph.n) if has_matrix else (0, 0), np.bool_)
    for rank in range(len(matrix)):
        check_deadline(context.stop)
        matrix[rank, ranked.neighbours[ranked.start[rank] : ranked.start[rank + 1]]] = True
    return Version(
        graph=ranked,
        matrix=matrix,
        score=score[ranked.vertex],
        has_matrix=has_matrix,
        has_lists=settings.storage != "matrix",
        ordered=settings.ordered,
        linked=settings.branches == "linked",
        tomita=settings.pivot == "tomita",
        stop=context.stop,
    )


def _parts(graph: Ranked, by_branch: bool) -> Parts:
    n = len(graph.vertex)
    label = np.zeros(n, np.int32)
    if not by_branch and n:
        _, label = strong_components(graph.start, graph.neighbours)
    start = np.concatenate([[0], np.cumsum(np.bincount(label))]).astype(np.int64)
    vertices = np.argsort(label, kind="stable").astype(np.int32)
    return Parts(start, vertices, by_branch, scratch(1, np.int64))
