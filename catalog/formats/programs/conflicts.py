"""The pairs of binary literals that a row forbids together.

Literal 2j says that column j is 1, and literal 2j + 1 that it is 0.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from boundbook.catalog.common import limits
from boundbook.catalog.formats.parsing.edges import Edges
from boundbook.solvers.arrays import Bools, Floats, Ints
from boundbook.solvers.graph import Graph

TOLERANCE = 1e-6
ENUMERATED_UP_TO = 12
Pairs = tuple[Ints, Ints]


@dataclass(frozen=True)
class Program:
    """`row_lower ≤ matrix · x ≤ row_upper` and `lower ≤ x ≤ upper`."""

    matrix: Any  # a SciPy CSR array without stored zeros
    row_lower: Floats
    row_upper: Floats
    lower: Floats
    upper: Floats
    is_integer: Bools

    @cached_property
    def domains(self) -> tuple[Floats, Floats]:
        lower = np.where(self.is_integer, np.ceil(self.lower - TOLERANCE), self.lower)
        return lower, np.where(self.is_integer, np.floor(self.upper + TOLERANCE), self.upper)

    @cached_property
    def is_binary(self) -> Bools:
        return np.asarray(self.is_integer & (self.domains[0] == 0) & (self.domains[1] == 1))


def conflict_graph(program: Program, literals: Ints) -> Graph:
    """The conflicts among these literals, of which `literals[v]` is vertex v."""
    n = len(literals)
    vertex = np.full(2 * len(program.lower), -1)
    vertex[literals] = np.arange(n)
    is_wanted, is_impossible = vertex >= 0, np.zeros(n, np.bool_)
    edges = Edges()

    def add(first: Ints, second: Ints) -> None:
        pairs = vertex[np.column_stack([first, second])]
        pairs = pairs[(pairs >= 0).all(axis=1)]
        is_impossible[pairs[pairs[:, 0] == pairs[:, 1], 0]] = True
        edges.add(pairs.astype(np.int32))

    add(literals, literals ^ 1)
    for row in range(program.matrix.shape[0]):
        for first, second in _row_conflicts(program, row, is_wanted):
            add(first, second)
    # A literal that a row forbids by itself cannot hold together with any other.
    limits.check_size(edges=n * int(is_impossible.sum()) // 2)
    for literal in literals[is_impossible]:
        add(np.full(n, literal), literals)
    return edges.graph(n)


def _row_conflicts(program: Program, row: int, is_wanted: Bools) -> Iterator[Pairs]:
    """A literal that is impossible by itself comes paired with itself."""
    entries = slice(*program.matrix.indptr[row : row + 2])
    columns, factors = program.matrix.indices[entries], program.matrix.data[entries]
    low, high = program.row_lower[row], program.row_upper[row]
    is_binary = program.is_binary[columns]
    if not is_binary.any():
        return
    # Between two sides, unequal coefficients can leave gaps that neither side shows alone.
    has_gaps = np.isfinite([low, high]).all() and np.ptp(abs(factors)) > 0
    if has_gaps and is_binary.all() and len(columns) <= ENUMERATED_UP_TO:
        yield _by_enumeration(columns, factors, low, high)
        return
    for signed, limit in ((factors, high), (-factors, -low)):
        least = signed * np.where(signed > 0, *(side[columns] for side in program.domains))
        slack = limit - least.sum()
        if np.isfinite(slack):
            raising = 2 * columns.astype(np.int64) + (signed < 0)
            chosen = is_binary & is_wanted[raising]
            margin = _margin(abs(limit) + abs(least).sum() + abs(signed[is_binary]).max())
            yield _beyond_slack(raising[chosen], abs(signed[chosen]), slack + margin)


def _beyond_slack(literals: Ints, rises: Floats, slack: float) -> Pairs:
    """The literals that lift a row from its least value by more than `slack`, alone or in pairs."""
    order = np.argsort(-rises, kind="stable")
    literals, rises = literals[order], rises[order]
    position = np.arange(len(literals))
    partners = np.minimum(position, np.searchsorted(-rises, rises - slack))
    limits.check_size(edges=int(partners.sum()))
    later = np.repeat(position, partners)
    earlier = np.arange(len(later)) - (np.cumsum(partners) - partners)[later]
    alone = literals[rises > slack]
    return np.concatenate([literals[earlier], alone]), np.concatenate([literals[later], alone])


def _by_enumeration(columns: Ints, factors: Floats, low: float, high: float) -> Pairs:
    points = np.arange(1 << len(columns))[:, None] >> np.arange(len(columns)) & 1
    activity, margin = points @ factors, _margin(abs(factors).sum())
    allowed = points[(low - margin <= activity) & (activity <= high + margin)]
    holds = np.hstack([allowed, 1 - allowed]).astype(np.float32)
    literals = np.concatenate([2 * columns, 2 * columns + 1]).astype(np.int64)
    first, second = np.nonzero(holds.T @ holds == 0)
    return literals[first], literals[second]


def _margin(magnitude: float) -> float:
    """A row counts as broken only beyond this, so that rounding never makes a false conflict."""
    return TOLERANCE + 1e-12 * magnitude
