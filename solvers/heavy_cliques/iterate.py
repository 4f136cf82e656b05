"""The heavy maximal cliques of a graph, one at a time."""

import operator
from collections.abc import Iterator

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.graph import Graph
from boundbook.solvers.heavy_cliques.enumeration import enumerations
from boundbook.solvers.problems.definition import rows_of
from boundbook.solvers.weighted_search.tally import NO_LIMIT, ROWS_USED, begin_slice, new_tally


def heavy_cliques(graph: Graph, threshold: int = 0) -> Iterator[Ints]:
    """Yield each maximal clique that weighs at least `threshold`, as its ascending vertices.

    The search runs only a little ahead of the caller, so memory does not grow with the count.
    The order is the same on every call.
    """
    floor = np.array([min(max(operator.index(threshold) - 1, -1), NO_LIMIT)], np.int64)
    (search,) = enumerations(graph, 1, stop=np.zeros(1, np.int64))
    tally = new_tally(len(search.state.frames.clique), floor, maximising=False)
    finished = False
    while not finished:
        begin_slice(tally, heaviest=NO_LIMIT, rows=NO_LIMIT)
        finished = search.advance(tally)
        rows = tally.rows[: tally.cells[ROWS_USED]].astype(np.int64)
        yield from map(np.sort, rows_of(rows))
