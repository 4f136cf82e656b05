"""Random numbers for compiled code: SplitMix64, whose whole state is an array of one word."""

import numpy as np

from boundbook.solvers.arrays import Words
from boundbook.solvers.kernels.jit import inline


def new_state(rng: np.random.Generator) -> Words:
    return rng.integers(2**64, size=1, dtype=np.uint64)


@inline
def mix(word: np.uint64) -> np.uint64:
    """Scatter the bits of a word. Also serves as a hash."""
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31))


@inline
def next_word(state: Words) -> np.uint64:
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    return mix(state[0])


@inline
def below(state: Words, count: int) -> int:
    """An integer in 0..count-1, for a count below 2^32."""
    scaled = (next_word(state) >> np.uint64(32)) * np.uint64(count)
    return np.int64(scaled >> np.uint64(32))  # type: ignore[return-value]


@inline
def uniform(state: Words) -> float:
    """A float in [0, 1)."""
    return float(next_word(state) >> np.uint64(11)) / 2.0**53
