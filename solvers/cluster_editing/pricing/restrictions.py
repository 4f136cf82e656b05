"""What the branches above a node of branch-and-price demand of its clusters."""

from dataclasses import dataclass, replace

import numpy as np

from boundbook.solvers.arrays import Bools, Floats, Ints
from boundbook.solvers.lp.rows import VIOLATION

Pair = tuple[int, int]


@dataclass(frozen=True)
class Restrictions:
    together: tuple[Pair, ...] = ()
    apart: tuple[Pair, ...] = ()

    def allows(self, clusters: Bools) -> Bools:
        allowed = np.ones(len(clusters), np.bool_)
        for u, v in self.together:
            allowed &= clusters[:, u] == clusters[:, v]
        for u, v in self.apart:
            allowed &= ~(clusters[:, u] & clusters[:, v])
        return allowed

    def groups(self, n: int) -> Ints:
        """For each vertex, the number (from 0, without gaps) of the group that it must stay in."""
        group = np.arange(n)
        for u, v in self.together:
            group[group == group[u]] = group[v]
        return np.unique(group, return_inverse=True)[1]

    def conflicts(self, group: Ints) -> Bools:
        """Which groups may not share a cluster."""
        conflicts = np.zeros((group.max() + 1,) * 2, np.bool_)
        for u, v in self.apart:
            conflicts[group[u], group[v]] = conflicts[group[v], group[u]] = True
        return conflicts


def ryan_foster(restrictions: Restrictions, together: Floats) -> list[Restrictions]:
    """Branch on the pair whose share of one cluster is nearest to a half, if any is fractional."""
    fractionality = np.triu(np.minimum(together, 1 - together), 1)
    u, v = divmod(int(fractionality.argmax()), len(fractionality))
    if fractionality[u, v] <= VIOLATION:
        return []
    joined = replace(restrictions, together=(*restrictions.together, (u, v)))
    parted = replace(restrictions, apart=(*restrictions.apart, (u, v)))
    return [joined, parted] if together[u, v] >= 0.5 else [parted, joined]
