"""The model of Koch and Marenco in HiGHS: Belo's (4.1) to (4.7), corrected.

x[c, v] says that v has the colour c, z[c, v] that it is a b-vertex of c, and d[c] that c is used.
"""

import numpy as np
from scipy import sparse

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.b_coloring.bounds import m_degree
from boundbook.solvers.b_coloring.models.program_size import check_size, new_program
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.lp.model import add_rows
from boundbook.solvers.sparse import arc_matrix


class KochMarencoProgram:
    """Maximises the number of used colours. It is left unfinished if the deadline falls first."""

    def __init__(self, graph: Graph, context: Context) -> None:
        n, k = graph.n, m_degree(graph)
        check_size(size := k * (k - 1) * 2 * (graph.m + n) + k * (3 * graph.m + 8 * n + 4))
        self._shape = (k, n)
        self.costs = np.append(np.zeros(2 * k * n), np.ones(k))
        self.model = model = new_program(context, self.costs, size)

        # Each variable is a row of the identity, so that constraints read as they are printed.
        unit = sparse.eye_array(len(self.costs), format="csr")
        x = [unit[c * n : (c + 1) * n] for c in range(k)]
        z = [unit[(k + c) * n : (k + c + 1) * n] for c in range(k)]
        d = unit[2 * k * n :]
        adjacent = arc_matrix(*graph.adjacency)
        low, high = graph.edges.T

        add_rows(model, sum(x), lower=1, upper=1)
        # Against symmetry: the used colours come first, in the order of their one b-vertex each.
        rank = sparse.vstack([sparse.csr_array([np.arange(n, 0, -1)]) @ each for each in z], "csr")
        add_rows(model, d[1:] - d[:-1], upper=0)
        add_rows(model, d[1:] + rank[1:] - rank[:-1], upper=0)
        for c in range(k):
            if context.expired:
                return
            add_rows(model, x[c][low] + x[c][high] - d[np.full(graph.m, c)], upper=0)
            add_rows(model, x[c] - d[np.full(n, c)], upper=0)
            add_rows(model, z[c] - x[c], upper=0)
            add_rows(model, d[[c]] - sparse.csr_array(np.ones((1, n))) @ z[c], lower=0, upper=0)
            used_but_unseen = d[np.full(n, c)] - adjacent @ x[c]
            if others := [z[other] + used_but_unseen for other in range(k) if other != c]:
                add_rows(model, sparse.vstack(others), upper=1)

    def colouring(self, values: Floats) -> Ints:
        k, n = self._shape
        colouring: Ints = values[: k * n].reshape(k, n).argmax(axis=0)
        return colouring
