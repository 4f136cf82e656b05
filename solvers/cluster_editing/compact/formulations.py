"""The compact formulations F1 and F2, without their triangle inequalities.

Numbers in brackets are those of Bulhões et al., "Branch-and-Cut approaches for p-Cluster Editing".
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import sparse

from boundbook.solvers.arrays import Bools, Floats
from boundbook.solvers.cluster_editing.cuts.pairs import Pairs
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.lp.binary import Program
from boundbook.solvers.lp.rows import Rows

FormulationName = Literal["f1", "f2"]


@dataclass(frozen=True)
class Formulation:
    program: Program
    to_pairs: sparse.csr_array
    """Maps a point of the program to x and y, and so a row in x and y to one of the program."""
    has_leaders: bool

    def translate(self, rows: Rows) -> Rows:
        return Rows(rows.matrix @ self.to_pairs, rows.lower, rows.upper)


def variables(instance: Instance, name: FormulationName) -> int:
    copies = instance.p if name == "f1" and instance.p else 1
    return copies * (math.comb(instance.n, 2) + instance.n)


def formulate(
    instance: Instance, pairs: Pairs, name: FormulationName, edge_bounds: bool
) -> Formulation:
    """Without p, either name gives Grötschel and Wakabayashi's formulation (1) to (5)."""
    width = variables(instance, name)
    upper = np.ones(width)
    to_pairs = sparse.eye_array(width, format="csr")
    signs = instance.signs[pairs.first, pairs.second]
    if instance.p is None:
        rows = lazy_rows = Rows.none(width)
        upper[pairs.y] = 0
    elif name == "f2":
        rows, lazy_rows = _f2_rows(pairs, instance.p)
    else:
        rows, lazy_rows, to_pairs = _f1_rows(pairs, instance.p, signs > 0)
        _break_symmetry(upper.reshape(pairs.width, instance.p)[pairs.count :])
    costs = np.zeros(pairs.width)
    costs[: pairs.count] = -signs
    if edge_bounds and instance.p is not None:  # (29) to (32)
        rows += Rows.of(np.abs(costs)[None] @ to_pairs, *instance.edge_bounds)
    binary = np.ones(width, np.bool_)
    program = Program(
        costs @ to_pairs,
        instance.graph.m,
        rows,
        lazy_rows,
        np.zeros(width),
        upper,
        binary,
        costs @ to_pairs == 0,
    )
    return Formulation(program, to_pairs, has_leaders=name == "f2" and instance.p is not None)


def _f2_rows(pairs: Pairs, p: int) -> tuple[Rows, Rows]:
    x = np.arange(pairs.count)
    # (15) and (17): a vertex leads unless it is with an earlier one.
    vertex_of = np.concatenate([pairs.second, np.arange(pairs.n)])
    leads = Rows.of((np.ones(pairs.width), (vertex_of, np.arange(pairs.width))), lower=1)
    count = Rows.of([np.arange(pairs.width) >= pairs.count], p, p)  # (18)
    follows = Rows.from_terms(pairs.width, (1, pairs.y[pairs.second]), (1, x), upper=1)  # (21)
    return leads + count, follows


def _f1_rows(pairs: Pairs, p: int, is_edge: Bools) -> tuple[Rows, Rows, sparse.csr_array]:
    """Each x has p copies w, one for each cluster, and each y has p copies z in its place."""
    width = pairs.width * p
    columns = np.arange(width).reshape(pairs.width, p)
    w, z = columns[: pairs.count], columns[pairs.count :]
    z_first, z_second = z[pairs.first], z[pairs.second]
    links = Rows.from_terms(width, (1, z_first), (1, z_second), (-1, w), upper=1)  # (7)
    for end in (z_first, z_second):  # (8) and (9)
        links += Rows.from_terms(width, (1, w), (-1, end), upper=0)
    one_cluster = Rows.from_terms(width, *((1, copy) for copy in z.T), lower=1, upper=1)  # (10)
    not_empty = Rows.from_terms(width, *((1, copies) for copies in z), lower=1)  # (11)
    sums = (np.ones(w.size), (w.ravel() // p, w.ravel()))
    # The costs push an edge's w up and any other down. The links on the far side can wait.
    pressed = np.concatenate([~is_edge, is_edge, is_edge]).repeat(p)
    rows = one_cluster + not_empty + links[pressed]
    return rows, links[~pressed], sparse.csr_array(sums, shape=(pairs.width, width))


def _break_symmetry(z_upper: Floats) -> None:
    """With clusters numbered in the order of their leaders, vertex i is in none after the i-th."""
    z_upper[:] = np.tril(z_upper)
