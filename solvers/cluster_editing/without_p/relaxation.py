"""The LP over the cuts found so far, solved roughly. Its bound is valid after every round."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from boundbook.solvers.arrays import Bools, Floats, Ints
from boundbook.solvers.cluster_editing.without_p.ascent import NEGLIGIBLE, Cuts, ascend, charge
from boundbook.solvers.cluster_editing.without_p.separation import separate
from boundbook.solvers.cluster_editing.without_p.weighted import (
    WeightedInstance,
    block_sums,
    groups,
    membership,
)
from boundbook.solvers.context import Context
from boundbook.solvers.kernels.random import new_state

STEP = 1.0
"""The proximal step, for costs in the instance's unit."""
SWEEPS = 5
TRIES = 30
TOLERANCE = 0.005
MAX_CHARGE = 2.0**51
"""Sums are exact below 2^53 steps of the grid. The cuts may add this many to any of them."""


@dataclass(frozen=True)
class Relaxed:
    """An instance with a point and multipliers, from which its LP can be solved further."""

    instance: WeightedInstance
    point: Floats
    """x, symmetric with 0 on the diagonal."""
    cuts: sparse.csr_array
    """A row of coefficients for each cut."""
    multipliers: Floats

    @classmethod
    def of(cls, instance: WeightedInstance) -> "Relaxed":
        return cls(
            instance, (instance.costs < 0) / 2, sparse.csr_array((0, instance.n)), np.zeros(0)
        )

    def dual(self, stop: Ints) -> tuple[float, Floats]:
        """The bound that the multipliers prove, and the reduced costs."""
        reduced, grid = np.tril(self.instance.costs), self.instance.grid
        multipliers = np.rint(self.multipliers / grid) * grid
        # Not a dot product, for which BLAS would wake its threads.
        if not (multipliers * abs(self.cuts).sum(axis=1) ** 2).sum() <= MAX_CHARGE * grid:
            multipliers[:] = 0
        constant = charge(_arrays(self.cuts, multipliers), multipliers, reduced, stop)
        bound = self.instance.offset - constant + float(np.minimum(reduced, 0).sum())
        return bound, reduced + reduced.T

    def forbid(self, pairs: Bools) -> "Relaxed":
        point = np.where(pairs, 0, self.point)
        return replace(self, instance=self.instance.forbid(pairs), point=point)

    def join(self, pairs: Bools) -> "Relaxed":
        """Merge the pairs. A cut stays one if merged vertices add up their coefficients."""
        if not pairs.any():
            return self
        group_of = groups(pairs)
        sizes = np.bincount(group_of)
        point = block_sums(self.point, group_of) / np.outer(sizes, sizes)
        np.fill_diagonal(point, 0)
        cuts = self.cuts @ membership(group_of)
        return Relaxed(self.instance.merge(group_of), point, cuts, self.multipliers)

    def improved(self, reduced_costs: Floats, context: Context) -> "Relaxed":
        """One round: add violated cuts, drop idle ones, and sweep over all of them."""
        step = STEP / self.instance.unit
        target = self.point - step * reduced_costs
        new = separate(target, TRIES, TOLERANCE, new_state(context.rng), context.stop)
        shape = len(new.pushes), self.instance.n
        rows = sparse.csr_array((new.coefficients, new.vertices, new.start), shape=shape)
        rows = sparse.vstack([self.cuts, rows], format="csr")
        kept, pushes = _distinct(rows, np.append(step * self.multipliers, new.pushes), context.rng)
        rows, point = rows[kept], np.tril(self.point)
        ascend(_arrays(rows, pushes), target, point, SWEEPS, context.stop)
        return Relaxed(self.instance, point + point.T, rows, np.maximum(pushes, 0) / step)


def _arrays(rows: sparse.csr_array, pushes: Floats) -> Cuts:
    rows.sort_indices()
    return Cuts(rows.indptr.astype(np.uint32), rows.indices.astype(np.uint32), rows.data, pushes)


def _distinct(
    rows: sparse.csr_array, pushes: Floats, rng: np.random.Generator
) -> tuple[Ints, Floats]:
    """Merge equal rows, adding up their pushes. Keep those that push, in random order."""
    hashes = rows @ rng.random(rows.shape[1])
    _, first, which = np.unique(hashes, return_index=True, return_inverse=True)
    totals = np.bincount(which, pushes).astype(np.float64)
    order = rng.permutation(np.flatnonzero(totals > NEGLIGIBLE))
    return first[order], totals[order]
