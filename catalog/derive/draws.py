"""Random choices that are the same for a seed on every machine.

NumPy keeps the raw stream of PCG64 stable, but not its distributions, and logarithms differ
between libraries. So only raw words and the four exactly rounded operations are used. Stored
names depend on the results, so none of this can change.
"""

import numpy as np

from boundbook.solvers.arrays import Ints

_BATCH = 1 << 12


class Draws:
    def __init__(self, seed: int) -> None:
        self._words = np.random.PCG64(seed).random_raw

    def below(self, bound: int, count: int) -> Ints:
        return (self._words(count) % np.uint64(bound)).astype(np.int64)

    def permutation(self, n: int) -> Ints:
        return np.argsort(self._words(n), kind="stable")

    def subset(self, size: int, probability: float) -> Ints:
        """Each of 0..size-1 with this probability, in time that goes with how many are chosen."""
        parts, last = [np.empty(0, np.int64)], -1
        while 1 - probability < 1 and last < size - 1:
            chosen = last + np.cumsum(np.minimum(self._gaps(1 - probability), size) + 1)
            parts.append(chosen[chosen < size])
            last = int(chosen[-1])
        return np.concatenate(parts)

    def _gaps(self, miss: float) -> Ints:
        """Misses before a hit. The binary digits of such a geometric number are independent."""
        gaps, digit = np.zeros(_BATCH, np.int64), 1
        while odds := int(miss / (1 + miss) * 2**64):
            gaps += digit * (self._words(_BATCH) < np.uint64(odds))
            miss, digit = miss * miss, 2 * digit
        return gaps
