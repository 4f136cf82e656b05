"""The representatives model, in which each colour is named after its b-vertex.

The variable x[b, v] says that v has the colour of b, and x[b, b] that b is a b-vertex. The integer
program, the relaxation and the SAT formula are all put together from these blocks.
"""

import numpy as np
from scipy import sparse

from boundbook.solvers.arrays import Bools, Ints, Vertices
from boundbook.solvers.graph import Graph
from boundbook.solvers.lp.rows import Rows
from boundbook.solvers.sparse import arc_matrix

NONE = -1


def model_size(graph: Graph, candidates: Ints) -> int:
    """A bound on the model's coefficients, which costs nothing to work out."""
    per_colour = 3 * (graph.n + graph.m) + int((graph.degrees[candidates] + 2).sum())
    return len(candidates) * per_colour


class Representatives:
    """Numbers the variables from 0. A colour is an index into `candidates`, the possible b."""

    def __init__(self, graph: Graph, candidates: Ints) -> None:
        self.graph, self.candidates = graph, candidates
        self._near = arc_matrix(*graph.adjacency)[candidates]
        exists = self._near.toarray() == 0
        self.count = int(exists.sum())
        self.variable = np.full(exists.shape, NONE)
        """By colour and vertex; NONE for a neighbour of the colour's b-vertex."""
        self.variable[exists] = np.arange(self.count)
        self.is_b_vertex = self.variable[np.arange(len(candidates)), candidates]

    def b_vertex_count(self) -> Ints:
        """The coefficients of the objective."""
        return np.bincount(self.is_b_vertex, minlength=self.count)

    def colours_taken(self) -> sparse.csr_array:
        """A row for each vertex, which sums its variables."""
        vertex_of = np.nonzero(self.variable != NONE)[1]
        entries = (np.ones(self.count), (vertex_of, np.arange(self.count)))
        return sparse.csr_array(entries, (self.graph.n, self.count))

    def members(self, colour: int) -> Ints:
        """The variables that need the colour to be in use."""
        row = self.variable[colour]
        members: Ints = row[(row != NONE) & (row != self.is_b_vertex[colour])]
        return members

    def clashes(self, colour: int, pairs: Vertices | None = None) -> Ints:
        """The colour's variables at both ends of each edge, or of each of the pairs."""
        ends = self.variable[colour][self.graph.edges if pairs is None else pairs]
        clashes: Ints = ends[(ends[:, 0] != NONE) & (ends[:, 1] != NONE)]
        return clashes

    def sightings(self, colour: int) -> Rows:
        """Each other b-vertex u sees the colour b: x[b, b] + x[u, u] - Σ x[b, w] ≤ 1, w by u."""
        row = self.variable[colour]
        strangers = np.flatnonzero(row[self.candidates] != NONE)
        strangers = strangers[strangers != colour]
        both = Rows.from_terms(
            self.count, (1, self.is_b_vertex[colour]), (1, self.is_b_vertex[strangers])
        )
        ways = self._near[strangers][:, row != NONE]
        columns = row[row != NONE][ways.indices]
        seen = sparse.csr_array((ways.data, columns, ways.indptr), both.matrix.shape)
        return Rows.of(both.matrix - seen, upper=1)

    def colouring(self, holds: Bools) -> Ints:
        """With the colours 0, 1, 2, …, and NONE for a vertex that has none."""
        taken = holds[self.variable] & (self.variable != NONE)
        number = np.cumsum(holds[self.is_b_vertex]) - 1
        return np.where(taken.any(axis=0), number[taken.argmax(axis=0)], NONE)
