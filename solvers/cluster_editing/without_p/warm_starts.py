"""The LPs from which open nodes start, in a bounded amount of memory."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from boundbook.solvers.arrays import Ints
from boundbook.solvers.cluster_editing.tree_search.warm_start_cache import WarmStartCache
from boundbook.solvers.cluster_editing.without_p.relaxation import Relaxed
from boundbook.solvers.cluster_editing.without_p.weighted import WeightedInstance


@dataclass(frozen=True, eq=False)
class Decisions:
    """All that defines a node: which vertices are merged, and a bit for each forbidden pair."""

    vertex_of: Ints
    forbidden: NDArray[np.uint8]

    @classmethod
    def of(cls, instance: WeightedInstance) -> "Decisions":
        return cls(instance.vertex_of, np.packbits(np.isinf(instance.costs), axis=1))

    def applied_to(self, whole: WeightedInstance) -> WeightedInstance:
        forbidden = np.unpackbits(self.forbidden, axis=1, count=len(self.forbidden))
        return whole.merge(self.vertex_of).forbid(forbidden.view(np.bool_))


class WarmStarts:
    """Each node starts where its parent ended, or if that is forgotten, without cuts."""

    def __init__(self, whole: WeightedInstance) -> None:
        self._whole = whole
        self._kept: WarmStartCache[Decisions, Relaxed] = WarmStartCache()

    def keep(self, relaxed: Relaxed) -> Decisions:
        decisions = Decisions.of(relaxed.instance)
        self._kept.keep(decisions, relaxed, _size(relaxed))
        return decisions

    def take(self, decisions: Decisions) -> Relaxed:
        return self._kept.take(decisions) or Relaxed.of(decisions.applied_to(self._whole))


def _size(relaxed: Relaxed) -> int:
    """About what its two matrices and its cuts take."""
    return 2 * relaxed.point.nbytes + 2 * int(relaxed.cuts.data.nbytes) + 2_000
