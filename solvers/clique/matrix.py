"""The adjacency matrix of a part of a graph, as bitsets, in a chosen order."""

from functools import cached_property

import numpy as np

from boundbook.solvers.arrays import Ints, Words
from boundbook.solvers.clique.renumbering import renumber, sort_by_degeneracy
from boundbook.solvers.kernels.bits import words_for
from boundbook.solvers.kernels.jit import hot
from boundbook.solvers.kernels.pointers import aligned_words, at
from boundbook.solvers.kernels.sets import everything


class Matrix:
    def __init__(self, rows: Words, labels: Ints) -> None:
        self.rows = rows
        self.labels = labels
        """The graph's vertex for each row."""
        self.n = len(rows)
        self.words: int = rows.shape[1]

    @cached_property
    def vertices(self) -> Words:
        return everything(self.n, self.words)

    def reordered(self, order: Ints) -> "Matrix":
        """The subgraph on the listed rows, which may be all of them."""
        shape = len(order), words_for(len(order))
        rows = aligned_words(shape[0] * shape[1]).reshape(shape)
        _reorder(self.rows, order, rows, aligned_words(64 * self.words))
        return Matrix(rows, self.labels[order])

    def by_degeneracy(self) -> "Matrix":
        """The same graph with its densest core first."""
        order = np.arange(self.n)
        _sort(self.rows, self.vertices, order, aligned_words(64 * self.words))
        return self.reordered(order)


@hot
def _reorder(rows: Words, order: Ints, target: Words, strip: Words) -> None:
    renumber(at(rows, 0), rows.shape[1], at(order, 0), len(order), at(target, 0), at(strip, 0))


@hot
def _sort(rows: Words, vertices: Words, order: Ints, keys: Words) -> None:
    words = rows.shape[1]
    sort_by_degeneracy(at(rows, 0), words, at(vertices, 0), at(order, 0), len(order), at(keys, 0))
