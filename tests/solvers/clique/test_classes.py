"""The kernels that colour a whole graph."""

from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from boundbook.solvers.clique.exact.colouring_kernels import Peeling, peel
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.bits import adjacency_bits
from boundbook.solvers.kernels.sets import everything


def test_a_stop_is_heard_within_a_class():
    """In a perfect matching, each vertex of a class costs a pass over all that is left."""
    n = 20_000
    rows = adjacency_bits(Graph.from_edges(n, np.arange(n).reshape(-1, 2)))
    uncoloured, fitting = np.tile(everything(n, rows.shape[1]), (2, 1))
    order, trial = np.full((2, n), -1)
    peeling = Peeling(rows, uncoloured, order, trial, fitting, np.zeros(1, np.uint64))
    stop = np.zeros(1, np.int64)
    with ThreadPoolExecutor(1) as pool:
        call = pool.submit(peel, peeling, 1, 1, stop)
        while trial[0] < 0 and not call.done():
            wait([call], timeout=0.001)
        stop[0] = 1
    call.result()
    assert 0 < np.count_nonzero(trial >= 0) < n // 2
