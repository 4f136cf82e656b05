"""Which cliques a heuristic has met, in constant space: a Bloom filter on their keys.

It never takes an old clique for a new one, so a count can only be too low, and is still a bound.
"""

import numpy as np

from boundbook.solvers.arrays import Words
from boundbook.solvers.kernels.bits import ZERO, bit
from boundbook.solvers.kernels.jit import hot
from boundbook.solvers.kernels.random import mix
from boundbook.solvers.weighted_search.local_search.walk import SIZE, Walk, qualifies, record_clique
from boundbook.solvers.weighted_search.tally import Tally, clique_key, spend

_MAX_WORDS_LOG = 23
_BITS_PER_CLIQUE = 8


def new_bloom_filter(n: int, maximising: bool) -> Words:
    """Up to 64 MiB. Maximising needs none, as no earlier clique can beat the incumbent."""
    return np.zeros(1 if maximising else 1 << min(_MAX_WORDS_LOG, 10 + n // 2), np.uint64)


@hot
def record_if_new(walk: Walk, seen: Words, tally: Tally) -> bool:
    """Record the current clique if it qualifies and is new. Returns whether it qualifies."""
    if not qualifies(walk, tally):
        return False
    if not tally.maximising:
        key = mix(clique_key(walk.clique, walk.cells[SIZE]))
        word, dice, pattern = key & np.uint64(len(seen) - 1), mix(key), ZERO
        for _ in range(_BITS_PER_CLIQUE):
            pattern |= bit(int(dice & np.uint64(63)))
            dice >>= np.uint64(6)
        spend(tally, 100)
        if seen[word] & pattern == pattern:
            return True
        seen[word] |= pattern
    record_clique(walk, tally)
    return True
