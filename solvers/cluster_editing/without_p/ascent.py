"""Coordinate ascent on the multipliers of the cuts, in the proximal method for the LP.

A cut gives each of its vertices a whole number a, and says that the sum of a(u)·a(v)·x(u, v) over
its pairs, plus that of a(v)·(a(v) − 1)/2 over its vertices, is at least 0.

With the reduced costs r, the proximal step from the point `centre` leads to x = clip(target),
where target = centre − step·r. Kernels use the lower triangles of these matrices only.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot, inline

Indices = NDArray[np.uint32]
"""Unsigned, which spares every look-up the test for a negative index."""

NEGLIGIBLE = 1e-9
OVERSHOOT = 0.7
"""A move is partly taken back if it leaves this share of the slack, with the opposite sign."""


class Cuts(NamedTuple):
    """Cut k has the entries `start[k]:start[k + 1]`, whose vertices ascend."""

    start: Indices
    vertices: Indices
    coefficients: Floats
    pushes: Floats
    """Each cut's multiplier times the step."""


@hot
def ascend(cuts: Cuts, target: Floats, centre: Floats, sweeps: int, stop: Ints) -> None:
    """Adjust each multiplier in turn and then move the centre, `sweeps` times."""
    for _ in range(sweeps):
        for cut in range(len(cuts.pushes)):
            if stopped(stop):
                return
            adjust(cuts, cut, target)
        for u in range(len(target)):
            for v in range(u):
                move = clip(target[u, v]) - centre[u, v]
                centre[u, v] += move
                target[u, v] += move


@hot
def charge(cuts: Cuts, multipliers: Floats, costs: Floats, stop: Ints) -> float:
    """Turn costs into reduced costs, and return the cuts' constants times their multipliers.

    The deadline leaves out whole cuts, as if their multipliers were 0.
    """
    constant = 0.0
    for cut in range(len(multipliers)):
        if stopped(stop):
            break
        for i in range(cuts.start[cut], cuts.start[cut + 1]):
            share = multipliers[cut] * cuts.coefficients[i]
            constant += share * (cuts.coefficients[i] - 1) / 2
            for j in range(cuts.start[cut], i):
                costs[cuts.vertices[i], cuts.vertices[j]] -= share * cuts.coefficients[j]
    return constant


@inline
def clip(value: float) -> float:
    return min(max(value, 0.0), 1.0)


@inline
def adjust(cuts: Cuts, cut: int, target: Floats) -> None:
    """One Newton step towards the multiplier that makes the cut tight, or else is 0."""
    first, end = cuts.start[cut], cuts.start[cut + 1]
    vertices, coefficients = cuts.vertices[first:end], cuts.coefficients[first:end]
    slack, slope = _slack_and_slope(vertices, coefficients, target)
    change = max(-cuts.pushes[cut], -slack / (slope + 1))
    if abs(change) > NEGLIGIBLE:
        left = _push(vertices, coefficients, target, change)
        if left * slack < -OVERSHOOT * slack * slack:
            back = change * left / (slack - left)
            _push(vertices, coefficients, target, back)
            change += back
        cuts.pushes[cut] += change


@inline
def _slack_and_slope(
    vertices: Indices, coefficients: Floats, target: Floats
) -> tuple[float, float]:
    slack = slope = 0.0
    for i in range(len(vertices)):
        joined = moving = 0.0
        for j in range(i):
            value = target[vertices[i], vertices[j]]
            joined += coefficients[j] * clip(value)
            moving += coefficients[j] * coefficients[j] * (clip(value) == value)
        slack += coefficients[i] * (joined + (coefficients[i] - 1) / 2)
        slope += coefficients[i] * coefficients[i] * moving
    return slack, slope


@inline
def _push(vertices: Indices, coefficients: Floats, target: Floats, change: float) -> float:
    """Move the target along the cut's normal, and return the new slack."""
    slack = 0.0
    for i in range(len(vertices)):
        joined, share = 0.0, change * coefficients[i]
        for j in range(i):
            value = target[vertices[i], vertices[j]] + share * coefficients[j]
            target[vertices[i], vertices[j]] = value
            joined += coefficients[j] * clip(value)
        slack += coefficients[i] * (joined + (coefficients[i] - 1) / 2)
    return slack
