"""Finds automorphisms, so that the root of the tree needs one branch for each orbit.

The method is the individualisation and refinement of McKay's nauty, without backtracking. It may
miss automorphisms, which costs only time. Those that it finds are checked against the matrix.
"""

from collections.abc import Generator, Iterator

import numpy as np
from numpy.typing import NDArray

from boundbook.solvers.arrays import Ints, Words
from boundbook.solvers.clique.exact.exact_search import Order
from boundbook.solvers.clique.exact.stepped_task import SteppedTask
from boundbook.solvers.context import Context
from boundbook.solvers.kernels.jit import hot
from boundbook.solvers.kernels.pointers import Scalar, aligned_words, at
from boundbook.solvers.kernels.simd import LANES, load, only, spread, store
from boundbook.solvers.scheduler import Scheduler

WORTH_A_RESTART = 0.8
"""New orbits mean a new tree, so they must be fewer than this share of those in use."""
PARTNERS = 16
"""How many are tried for one vertex before an automorphism is given up."""

_ODD = np.uint64(0x9E3779B97F4A7C15)
_HALF = np.uint64(32)


class Symmetries(SteppedTask):
    """Gives the `orders` their orbits.

    Each vertex has a *signature*, a hash of what is known of its place in the graph. An
    automorphism can only map a vertex to one of the same signature.
    """

    def __init__(self, orders: list[Order], scheduler: Scheduler, context: Context) -> None:
        super().__init__(scheduler, context)
        self._orders, self._matrix = orders, orders[0].matrix
        self.orbits = self._matrix.n
        """How many the orders have."""
        self._sums = aligned_words(64 * self._matrix.words)

    def _steps(self) -> Iterator[int]:
        n, rng = self._matrix.n, np.random.default_rng(self._context.seed)
        signatures = yield from self._refined(np.ones(n, np.uint64))
        fewest_possible = _distinct(signatures)
        orbit_of = np.arange(n)
        first_alike: dict[int, int] = {}
        for vertex in rng.permutation(n):
            if fewest_possible >= WORTH_A_RESTART * self.orbits:
                return
            if orbit_of[vertex] != vertex:
                continue
            mine = yield from self._singled_out(signatures, vertex)
            other = first_alike.setdefault(int(mine.sum()), vertex)
            if other == vertex:
                continue
            theirs = yield from self._singled_out(signatures, other)
            image = yield from self._automorphism(mine, theirs, rng)
            if image is not None:
                orbit_of = _merged(orbit_of, image)
                self._publish(orbit_of)

    def _automorphism(
        self, source: Words, target: Words, rng: np.random.Generator
    ) -> Generator[int, None, Ints | None]:
        """Pair off vertices of equal signature at random, until each has just one partner."""
        while len(shared := _repeated(source)):
            partners = rng.permutation(np.flatnonzero(target == shared[0]))
            source = yield from self._singled_out(source, np.flatnonzero(source == shared[0])[0])
            for partner in partners[:PARTNERS]:
                paired = yield from self._singled_out(target, partner)
                if paired.sum() == source.sum():
                    target = paired
                    break
            else:
                return None
        yield 100_000 + 6 * self._matrix.rows.size
        return self._checked(np.argsort(source), np.argsort(target))

    def _checked(self, vertices: Ints, images: Ints) -> Ints | None:
        """The image of each vertex, if this pairing keeps every edge and every non-edge."""
        image = images[np.argsort(vertices)]
        is_same = np.array_equal(self._matrix.reordered(image).rows, self._matrix.rows)
        return image if is_same else None

    def _singled_out(self, signatures: Words, vertex: int) -> Generator[int, None, Words]:
        signatures = signatures.copy()
        signatures[vertex] = ~signatures[vertex]
        return self._refined(signatures)

    def _refined(self, signatures: Words) -> Generator[int, None, Words]:
        """Mix in the neighbours' signatures, in place, until that tells no more vertices apart."""
        rows, before, distinct = self._matrix.rows, 0, _distinct(signatures)
        while before < distinct < len(rows):
            _mix_in_neighbours(rows, signatures, self._sums)
            before, distinct = distinct, _distinct(signatures)
            yield 12_000 + 10 * len(rows) + 4 * rows.size
        return signatures

    def _publish(self, orbit_of: Ints) -> None:
        orbits = _distinct(orbit_of)
        if orbits < WORTH_A_RESTART * self.orbits:
            by_label = np.empty(self._matrix.labels.max() + 1, np.int64)
            by_label[self._matrix.labels] = orbit_of
            self._orders[:] = [order._replace(orbit_of=by_label) for order in self._orders]
            self.orbits = orbits


def _repeated(values: NDArray[Scalar]) -> NDArray[Scalar]:
    ascending = np.sort(values)
    repeats: NDArray[Scalar] = ascending[1:][ascending[1:] == ascending[:-1]]
    return repeats


def _distinct(values: NDArray[Scalar]) -> int:
    return len(values) - len(_repeated(values))


def _merged(orbit_of: Ints, image: Ints) -> Ints:
    """Join each vertex's orbit to its image's. An orbit is named after its lowest vertex."""
    while not np.array_equal(orbit_of, orbit_of[image]):
        lowest = np.arange(len(image))
        np.minimum.at(lowest, orbit_of, orbit_of[image])
        np.minimum.at(lowest, orbit_of[image], orbit_of)
        while not np.array_equal(lowest, lowest[lowest]):
            lowest = lowest[lowest]
        orbit_of = lowest[orbit_of]
    return orbit_of


@hot
def _mix_in_neighbours(rows: Words, signatures: Words, sums: Words) -> None:
    """`sums` is scratch, 64 words for each word of a row."""
    sums[:] = 0
    for vertex in range(len(rows)):
        signature = spread(signatures[vertex])
        for word in range(rows.shape[1]):
            neighbours = rows[vertex, word]
            for first in range(0, 64, LANES):
                cells = at(sums, 64 * word + first)
                store(cells, load(cells) + only(signature, neighbours >> np.uint64(first)))
    for vertex in range(len(rows)):
        mixed = signatures[vertex] * _ODD + sums[vertex]
        mixed = (mixed ^ (mixed >> _HALF)) * _ODD
        signatures[vertex] = mixed ^ (mixed >> _HALF)
