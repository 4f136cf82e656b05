"""The pricing heuristics HC-1 and HC-2 with their descent (thesis, Algorithms 2 to 5).

They move whole groups of vertices that branching has tied together.
"""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Floats, Ints
from boundbook.solvers.cluster_editing.clusters import clusters_of
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.pricing.restrictions import Restrictions
from boundbook.solvers.cluster_editing.pricing.subproblem import Subproblem
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot, inline

_CONFLICT = 2**40
_GAIN = 1e-7


class _Groups(NamedTuple):
    sizes: Ints
    by_pair: Ints
    by_group: Floats
    by_size: Floats
    largest: int
    links: Ints
    """For each group, the sum of `by_pair` over the current cluster; the thesis's R in part."""


class PricingHeuristics:
    """The heuristics for one node of the tree."""

    def __init__(self, instance: Instance, restrictions: Restrictions) -> None:
        self._group = restrictions.groups(instance.n)
        self._members = clusters_of(self._group)
        signs = np.zeros((len(self._members),) * 2, np.int64)
        np.add.at(signs, np.ix_(self._group, self._group), instance.signs)
        self._inside = signs.diagonal() / 2
        self._by_pair = _CONFLICT * restrictions.conflicts(self._group) - signs
        np.fill_diagonal(self._by_pair, 0)

    def clusters(self, problem: Subproblem, starts: Bools, stop: Ints) -> Bools:
        """Local optima of HC-1 from each group, and of HC-2 from all of them and each start."""
        count = len(self._members)
        groups = _Groups(
            self._members.sum(axis=1),
            self._by_pair,
            np.bincount(self._group, problem.by_vertex) - self._inside,
            problem.by_size,
            problem.instance.largest_cluster,
            np.zeros(count, np.int64),
        )
        grown = np.eye(count, dtype=np.bool_)
        shrunk = np.ones((1 + len(starts), count), np.bool_)
        shrunk[1:] = starts[:, self._members.argmax(axis=1)]
        _improve_each(groups, grown, True, stop)
        _improve_each(groups, shrunk, False, stop)
        return np.concatenate([grown, shrunk])[:, self._group]


@hot
def _improve_each(groups: _Groups, clusters: Bools, grow: bool, stop: Ints) -> None:
    for index in range(len(clusters)):
        if stopped(stop):
            return
        inside, size = clusters[index], 0
        groups.links[:] = 0
        for group in range(len(inside)):
            if inside[group]:
                inside[group] = False
                size += _flip(groups, inside, group)
        while grow or size > groups.largest:
            group = _best_flip(groups, inside, size, not grow, -_GAIN if grow else np.inf)
            if group < 0:
                break
            size += _flip(groups, inside, group)
        _descend(groups, inside, size, stop)


@inline
def _descend(groups: _Groups, inside: Bools, size: int, stop: Ints) -> None:
    """Remove a vertex, else add one, else swap two, as long as one of these gains."""
    while not stopped(stop):
        leaving, entering = _best_flip(groups, inside, size, True, -_GAIN), -1
        if leaving < 0:
            entering = _best_flip(groups, inside, size, False, -_GAIN)
        if leaving < 0 and entering < 0:
            leaving, entering = _best_swap(groups, inside, size)
        if leaving < 0 and entering < 0:
            return
        for group in (leaving, entering):
            if group >= 0:
                size += _flip(groups, inside, group)


@inline
def _flip(groups: _Groups, inside: Bools, group: int) -> int:
    """Move a group in or out, and return the change in size."""
    sign = -1 if inside[group] else 1
    inside[group] = sign > 0
    for other in range(len(inside)):
        groups.links[other] += sign * groups.by_pair[group, other]
    change: int = sign * groups.sizes[group]
    return change


@inline
def _best_flip(groups: _Groups, inside: Bools, size: int, remove: bool, below: float) -> int:
    """The best group to remove or to add, or -1 if none changes the cost by less than `below`."""
    best, sign = -1, -1 if remove else 1
    for group in range(len(inside)):
        after = size + sign * groups.sizes[group]
        if inside[group] == remove and after >= 1 and (remove or after <= groups.largest):
            change = sign * _worth(groups, group) + groups.by_size[after] - groups.by_size[size]
            if change < below:
                best, below = group, change
    return best


@inline
def _best_swap(groups: _Groups, inside: Bools, size: int) -> tuple[int, int]:
    best, leaving, entering = -_GAIN, -1, -1
    for old in range(len(inside)):
        if not inside[old]:
            continue
        saved = _worth(groups, old) + groups.by_size[size]
        for new in range(len(inside)):
            after = size - groups.sizes[old] + groups.sizes[new]
            if not inside[new] and after <= groups.largest:
                links = groups.links[new] - groups.by_pair[old, new]
                change = links + groups.by_group[new] + groups.by_size[after] - saved
                if change < best:
                    best, leaving, entering = change, old, new
    return leaving, entering


@inline
def _worth(groups: _Groups, group: int) -> float:
    worth: float = groups.by_group[group] + groups.links[group]
    return worth
