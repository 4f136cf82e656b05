"""The upper bound of a search that is still running: the largest bound of an unfinished root."""

import numpy as np

from boundbook.solvers.arrays import Ints, Words
from boundbook.solvers.kernels import bits
from boundbook.solvers.kernels.jit import hot
from boundbook.solvers.kernels.sets import count
from boundbook.solvers.weighted_search.exact.colouring import (
    ColouringScratch,
    cover,
    new_colouring_scratch,
)
from boundbook.solvers.weighted_search.exact.frames import WORDS, Frames, new_frames, start_at
from boundbook.solvers.weighted_search.exact.neighbourhood import (
    Neighbourhood,
    fill,
    load_root,
    new_neighbourhood,
)
from boundbook.solvers.weighted_search.ranked import Ranked, Roots
from boundbook.solvers.weighted_search.tally import Tally, floor_of, may_go_on, spend

MAX_COLOURED_WHOLE = 4096


class RootUpperBounds:
    """Starts from the roots' own bounds, and lowers them one by one with a split colouring."""

    def __init__(self, ranked: Ranked, roots: Roots) -> None:
        self._ranked, self._roots = ranked, roots
        self._each = roots.bounds.copy()
        self._onwards = roots.bounds
        self._tightened = 0
        self.are_tight = False

    def from_ticket(self, ticket: int) -> int:
        """No clique of this root or of a later one is heavier."""
        return int(self._onwards[ticket]) if ticket < len(self._onwards) else 0

    def tighten(self, tally: Tally) -> None:
        """Work for one slice."""
        if not self._tightened and 0 < len(self._each) <= MAX_COLOURED_WHOLE:
            # On a dense graph, the pass over the roots may not end within the run.
            self._each = np.minimum(self._each, _whole_bound(self._ranked, int(self._each[0])))
        local = new_neighbourhood(self._ranked, with_outer=False)
        scratch = (local, new_frames(local), new_colouring_scratch(local))
        before = self._tightened
        self._tightened = _tighten(self._ranked, self._roots, *scratch, self._each, before, tally)
        self.are_tight = self._tightened == before
        self._onwards = np.maximum.accumulate(self._each[::-1])[::-1]


def _whole_bound(ranked: Ranked, known: int) -> int:
    """Tighten a known bound by one split colouring of the whole graph."""
    n, unused = len(ranked.vertex), np.empty(0, np.int32)
    rows = np.zeros((n, bits.words_for(n)), np.uint64)
    whole = Neighbourhood(rows, ranked.weights, ranked.vertex, unused, unused, with_outer=False)
    everything, uncovered = np.zeros((2, rows.shape[1]), np.uint64)
    _load_whole(ranked, rows, everything)
    unspent = cover(
        whole, everything, rows.shape[1], known, new_colouring_scratch(whole), uncovered
    )
    return known if uncovered.any() else known - unspent


@hot
def _load_whole(ranked: Ranked, rows: Words, everything: Words) -> None:
    fill(everything, len(rows))
    for rank in range(len(rows)):
        for neighbour in ranked.neighbours[ranked.start[rank] : ranked.start[rank + 1]]:
            bits.add(rows[rank], neighbour)


@hot
def _tighten(
    ranked: Ranked,
    roots: Roots,
    local: Neighbourhood,
    frames: Frames,
    colouring: ColouringScratch,
    upper_bounds: Ints,
    ticket: int,
    tally: Tally,
) -> int:
    while (
        may_go_on(tally) and ticket < len(upper_bounds) and upper_bounds[ticket] > floor_of(tally)
    ):
        load_root(ranked, roots.ranks[ticket], local, tally)
        size = start_at(frames, ranked, roots.ranks[ticket])
        words, budget = frames.cells[WORDS], upper_bounds[ticket] - frames.weight[0]
        unspent = cover(local, frames.candidates[0], words, budget, colouring, frames.branches[0])
        if count(frames.branches[0], words) == 0:
            upper_bounds[ticket] -= unspent
        spend(tally, 20 * size * words)
        ticket += 1
    return ticket
