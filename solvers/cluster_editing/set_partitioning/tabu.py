"""Heuristic pricing: tabu search from many clusters. No bound rests on it."""

import numpy as np

from boundbook.solvers.arrays import Bools, Ints, Words
from boundbook.solvers.cluster_editing.set_partitioning.prices import Prices, flip
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import inline, kernel
from boundbook.solvers.kernels.random import below

GROUP_BITS = 10
"""A move's key has its group in the low bits, so the best is found without a branch."""
TENURE = 8
_BARRED = -(2**62)


@kernel
def search_from(prices: Prices, clusters: Bools, steps: int, random: Words, stop: Ints) -> Ints:
    """Replace each cluster by the best one met on a walk from it, and return their profits."""
    count, n = clusters.shape
    profits = np.full(count, _BARRED)
    inside, gains, free_at = np.zeros(n, np.bool_), -prices.groups, np.zeros(n, np.int64)
    profit, size = -prices.cluster, 0
    for row in range(count):
        if stopped(stop):
            break
        for group in range(n):
            free_at[group] = 0
            if inside[group] != clusters[row, group]:
                profit += flip(prices, inside, gains, group)
                size += 1 if inside[group] else -1
        for step in range(steps):
            if size and profit > profits[row]:
                profits[row] = profit
                for group in range(n):
                    clusters[row, group] = inside[group]
            group = _best_move(inside, gains, free_at, step, size > 2)
            if group < 0:
                break
            profit += flip(prices, inside, gains, group)
            size += 1 if inside[group] else -1
            free_at[group] = step + 2 + below(random, TENURE)
    return profits


@inline
def _best_move(inside: Bools, gains: Ints, free_at: Ints, step: int, may_shrink: bool) -> int:
    """The group to flip, or −1. Small clusters only grow: the empty one attracts every walk."""
    best = _BARRED
    for group in range(len(gains)):
        key = ((-gains[group] if inside[group] else gains[group]) << GROUP_BITS) + group
        allowed = (free_at[group] <= step) & (may_shrink | (not inside[group]))
        best = max(best, key if allowed else _BARRED)
    return -1 if best == _BARRED else best & (2**GROUP_BITS - 1)
