"""The half of an ADMM step that projects onto the cuts and the bounds, by Hildreth's method."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from boundbook.solvers.kernels.jit import hot, inline

Singles = NDArray[np.float32]
Indices = NDArray[np.uint32]


class Polytope(NamedTuple):
    """Rows of unit length and bounds on each cell, with the multipliers of the last projection."""

    starts: Indices
    cells: Indices
    coefficients: Singles
    limits: Singles
    multipliers: Singles
    lower: Singles
    upper: Singles
    bound_prices: Singles
    prices: Singles
    """What the rows and the bounds together took off the last point."""


@hot
def project(polytope: Polytope, target: Singles, point: Singles, sweeps: int) -> None:
    """Bring `point` near to the projection of `target`. Only the upper triangles count."""
    prices = polytope.prices
    for cell in range(len(point)):
        point[cell] = target[cell] - prices[cell]
    for _ in range(sweeps):
        _sweep_rows(polytope, point)
        _sweep_bounds(polytope, point)
    for cell in range(len(point)):
        prices[cell] = target[cell] - point[cell]


@inline
def _sweep_rows(polytope: Polytope, point: Singles) -> None:
    starts, cells, coefficients = polytope.starts, polytope.cells, polytope.coefficients
    limits, multipliers = polytope.limits, polytope.multipliers
    for row in range(len(limits)):
        excess = -limits[row]
        term, end = np.uint64(starts[row]), np.uint64(starts[row + 1])
        while term < end:
            excess += coefficients[term] * point[cells[term]]
            term += np.uint64(1)
        step = max(excess, -multipliers[row])
        multipliers[row] += step
        term = np.uint64(starts[row])
        while term < end:
            point[cells[term]] -= step * coefficients[term]
            term += np.uint64(1)


@inline
def _sweep_bounds(polytope: Polytope, point: Singles) -> None:
    lower, upper, bound_prices = polytope.lower, polytope.upper, polytope.bound_prices
    for cell in range(len(point)):
        free = point[cell] + bound_prices[cell]
        point[cell] = min(max(free, lower[cell]), upper[cell])
        bound_prices[cell] = free - point[cell]


@hot
def move_towards(state: Singles, point: Singles, cone: Singles, length: np.float32) -> None:
    """Add length·(point − cone) to the upper triangle of `state`, and mirror it."""
    for i in range(len(state)):
        row, ahead, behind = state[i, i:], point[i, i:], cone[i, i:]
        for j in range(len(row)):
            row[j] += length * (ahead[j] - behind[j])
        column = state[i:, i]
        for j in range(len(row)):
            column[j] = row[j]
