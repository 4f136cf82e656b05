"""The LP over 2-partition inequalities, solved roughly in memory linear in the edges.

A cut has hubs and leaves. It says that the joined pairs of a hub and a leaf, less the joined pairs
of two hubs or of two leaves, are no more than the hubs. With one hub it is a star inequality.
"""

import numpy as np
from scipy import sparse

from boundbook.solvers.arrays import Floats
from boundbook.solvers.cluster_editing.sparse.ascent import NEGLIGIBLE, ascend
from boundbook.solvers.cluster_editing.sparse.pairs import UNIT, Lists, new_pairs, price
from boundbook.solvers.cluster_editing.sparse.separation import separate
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.random import new_state

STEP = 2.0
SWEEPS = 6
MEMBERS_PER_ROUND = 0.7
"""Cuts grow slowly, since small ones are cheap and do most of the work."""
MAX_MEMBERS = 64
MAX_MULTIPLIER = 64
"""Far above any that is of use. It keeps all sums within 63 bits."""
# What may be kept for each unit of `room`.
PAIRS = 6
MEMBERS = 14
TERMS = 40
SHED = 0.2
"""The share of the cuts that is dropped if their terms do not fit."""


class SparseRelaxation:
    """A search for a bound, which holds for any p. `room` is at least the number of edges."""

    def __init__(self, graph: Graph, room: int, context: Context) -> None:
        self.work = 0.0
        """An estimate of the seconds spent, which a seed repeats."""
        self.rounds = 0
        self.bound = 0
        self._graph, self._room, self._context = graph, room, context
        self._rng = np.random.default_rng(context.rng.integers(2**63))
        self._cuts = sparse.csr_array((0, graph.n), dtype=np.int8)
        self._multipliers: Floats = np.zeros(0)
        self._pairs = new_pairs(graph.n, 0)
        self._fingerprints = self._rng.random(graph.n)

    def step(self) -> bool:
        """Report the multipliers' bound, improve them and add cuts. Say whether the bound rose."""
        graph, cuts, context = self._graph, self._cuts, self._context
        self.rounds += 1
        hubs = (np.diff(cuts.indptr) - cuts.sum(axis=1)).astype(np.int64) // 2
        whole = np.rint(np.nan_to_num(self._multipliers).clip(0, MAX_MULTIPLIER) * UNIT)
        multipliers = whole.astype(np.int64)
        pairs, max_terms = new_pairs(graph.n, PAIRS * self._room), TERMS * self._room
        negative, terms = price(
            graph.adjacency,
            _lists(cuts),
            _lists(cuts.tocsc()),
            multipliers,
            self._pairs,
            pairs,
            STEP,
            max_terms,
            context.stop,
        )
        if context.expired:
            return False
        earlier, self._pairs = self.bound, pairs
        self.bound = max(earlier, graph.m - (int(multipliers @ hubs) - negative) // UNIT)
        context.bound(self.bound)
        self.work += 1e-3 + 1e-7 * (graph.m + cuts.nnz) + 5e-8 * len(terms.codes)
        pushes, spare_terms = STEP * self._multipliers, max_terms - len(terms.codes)
        if spare_terms:
            ascend(pairs, terms, hubs, pushes, SWEEPS, context.stop)
        else:
            pushes[pushes <= np.quantile(pushes, SHED)] = 0
        del terms
        self._renew_cuts(pushes / STEP, spare_terms)
        return self.bound > earlier

    def _renew_cuts(self, multipliers: Floats, spare_terms: int) -> None:
        """Drop the cuts without a multiplier, and add violated ones that are new."""
        alive = np.flatnonzero(multipliers > NEGLIGIBLE)
        old, stop = self._cuts[alive], self._context.stop
        size = min(MAX_MEMBERS, int(3 + MEMBERS_PER_ROUND * self.rounds))
        room = max(0, min(MEMBERS * self._room - old.nnz, 2 * spare_terms // size))
        start, members, signs = separate(self._pairs, size, room, new_state(self._rng), stop)
        if self._context.expired:
            return
        new = sparse.csr_array((signs, members, start), shape=(len(start) - 1, self._graph.n))
        new.sort_indices()
        fingerprints, first = np.unique(new @ self._fingerprints, return_index=True)
        unknown = np.sort(first[~np.isin(fingerprints, old @ self._fingerprints)])
        self._cuts = sparse.vstack([old, new[unknown]], format="csr")
        self._multipliers = np.append(multipliers[alive], np.zeros(len(unknown)))


def _lists(matrix: sparse.csr_array | sparse.csc_array) -> Lists:
    start, items = matrix.indptr.astype(np.int64), matrix.indices.astype(np.int32, copy=False)
    return Lists(start, items, matrix.data)
