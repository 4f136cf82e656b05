"""The proximal method of `without_p/ascent.py`, for cuts whose terms are listed pair by pair."""

import numpy as np

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.cluster_editing.sparse.pairs import Codes, Pairs, Singles, Terms
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot, inline

NEGLIGIBLE = 1e-5
OVERSHOOT = 0.7
"""A move is partly taken back if it leaves this share of the excess, with the opposite sign."""


@hot
def ascend(pairs: Pairs, terms: Terms, hubs: Ints, pushes: Floats, sweeps: int, stop: Ints) -> None:
    """Adjust each cut's push, its multiplier times the step, and then move the centre."""
    target, centre = pairs.target, pairs.centre
    for _ in range(sweeps):
        for cut in range(len(pushes)):
            if stopped(stop):
                return
            codes = terms.codes[terms.start[cut] : terms.start[cut + 1]]
            pushes[cut] += _adjust(codes, target, pushes[cut], hubs[cut])
        for pair in range(pairs.start[-1]):
            move = _clip(target[pair]) - centre[pair]
            centre[pair] = _clip(target[pair])
            target[pair] += move


@inline
def _clip(value: np.float32) -> np.float32:
    return min(max(value, np.float32(0)), np.float32(1))


@inline
def _adjust(codes: Codes, target: Singles, push: float, hubs: int) -> float:
    """Take and return one Newton step towards the push that makes the cut tight, or else is 0."""
    excess, slope = np.float32(-hubs), 1
    for code in codes:
        value = target[code >> np.uint32(1)]
        excess += _sign(code) * _clip(value)
        slope += _clip(value) == value
    change = max(-push, float(excess) / slope)
    if abs(change) < NEGLIGIBLE:
        return 0.0
    left = _push(codes, target, np.float32(change)) - np.float32(hubs)
    if left * excess < -OVERSHOOT * excess * excess:
        back = change * float(left / (excess - left))
        _push(codes, target, np.float32(back))
        change += back
    return change


@inline
def _push(codes: Codes, target: Singles, change: np.float32) -> np.float32:
    """Move the target along the cut's normal, and return its new left side."""
    total = np.float32(0)
    for code in codes:
        value = target[code >> np.uint32(1)] - _sign(code) * change
        target[code >> np.uint32(1)] = value
        total += _sign(code) * _clip(value)
    return total


@inline
def _sign(code: np.uint32) -> np.float32:
    return np.float32(1 - 2 * np.int32(code & np.uint32(1)))
