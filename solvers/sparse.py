"""Adjacency lists as SciPy takes them. The list of v is `targets[start[v]:start[v + 1]]`."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from boundbook.solvers.arrays import Ints, Vertices


def arc_matrix(start: Ints, targets: Vertices) -> sparse.csr_array:
    n = len(start) - 1
    return sparse.csr_array((np.ones(len(targets)), targets, start), shape=(n, n))


def strong_components(start: Ints, targets: Vertices) -> tuple[int, Vertices]:
    """Their number, and that of each vertex.

    Where all arcs go both ways these are the connected components, found without a transposition.
    """
    count, label = connected_components(arc_matrix(start, targets), connection="strong")
    return count, label
