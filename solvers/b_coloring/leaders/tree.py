"""Branching on whether a candidate is a leader, depth first, in resumable steps."""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.b_coloring.leaders.demands import Demands
from boundbook.solvers.b_coloring.leaders.propagation import (
    LEADER,
    NONE,
    OPEN,
    OUT,
    Domains,
    check_demands,
    count,
    narrow,
)
from boundbook.solvers.b_coloring.leaders.relaxation import SHARE, WORK, Relaxation, weigh
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.bits import size
from boundbook.solvers.kernels.jit import hot, inline

PASSED, EXHAUSTED, PAUSED = range(3)
DEPTH, NODES = range(2)
STEPS, STEPS_AT_LEAF = 24, 1_000
"""Of the LP. A set of k leaders that passes is far dearer than a node."""
BLAME_KEPT = 0.9998
"""From one node to the next, so that recent failures count most."""


class Tree(NamedTuple):
    status: Ints
    """[depth, candidate]: a stack of the nodes that are still to be visited."""
    degrees: Ints
    registers: Ints


def new_tree(degrees: Ints) -> Tree:
    """For candidates with these degrees."""
    status = np.full((len(degrees) + 2, len(degrees)), OPEN)
    return Tree(status, degrees, np.zeros(2, np.int64))


def last_leaders(tree: Tree) -> Ints:
    """After `PASSED`: the k candidates that no test refuted."""
    return np.flatnonzero(tree.status[tree.registers[DEPTH] + 1] == LEADER)


@hot
def explore(
    tree: Tree, demands: Demands, domains: Domains, lp: Relaxation, until: int, stop: Ints
) -> int:
    """Go on to the next set of leaders that passes, or until `lp.tally[WORK]` reaches `until`."""
    registers = tree.registers
    while registers[DEPTH] >= 0:
        if lp.tally[WORK] >= until or stopped(stop):
            return PAUSED
        status = tree.status[registers[DEPTH]]
        registers[NODES] += 1
        lp.tally[WORK] += len(status) * demands.k * (3 + demands.adjacent.shape[1])
        is_leaf = _settle(status, demands.k)
        passes = (
            narrow(demands, domains, status)
            and check_demands(demands, domains, status)
            and weigh(demands, domains, lp, status, STEPS_AT_LEAF if is_leaf else STEPS)
            and count(status, OPEN) >= demands.k
        )
        if not passes or is_leaf:
            registers[DEPTH] -= 1
            if passes:
                return PASSED
        elif count(status, OPEN) > demands.k:
            _branch(tree, _most_troublesome(tree, domains, lp, status))
    return EXHAUSTED


@inline
def _settle(status: Ints, k: int) -> bool:
    """Decide the open candidates if there is no choice left, and say whether that was so."""
    is_full = count(status, LEADER) == k
    if not is_full and count(status, OPEN) != k:
        return False
    for candidate in range(len(status)):
        if status[candidate] == OPEN:
            status[candidate] = OUT if is_full else LEADER
    return True


@inline
def _most_troublesome(tree: Tree, domains: Domains, lp: Relaxation, status: Ints) -> int:
    """The open candidate with much blame, many conflicts and a large share in the LP."""
    best, highest = NONE, -1.0
    for candidate in range(len(status)):
        # Until there is blame, those with few neighbours go first.
        least = 1e-9 / (1 + tree.degrees[candidate])
        domains.blame[candidate] = BLAME_KEPT * domains.blame[candidate] + least
        trouble = domains.blame[candidate] * (1 + size(domains.conflicts[candidate]))
        trouble *= 0.1 + lp.by_colour[SHARE, candidate]
        if status[candidate] == OPEN and trouble > highest:
            best, highest = candidate, trouble
    return best


@inline
def _branch(tree: Tree, chosen: int) -> None:
    """The node stays without the candidate, under a copy in which it is a leader."""
    depth = tree.registers[DEPTH]
    for candidate in range(tree.status.shape[1]):
        tree.status[depth + 1, candidate] = tree.status[depth, candidate]
    tree.status[depth, chosen], tree.status[depth + 1, chosen] = OUT, LEADER
    tree.registers[DEPTH] += 1
