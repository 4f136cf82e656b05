"""Refutes k colours by counting: the b-vertices' neighbours cannot show them all the colours.

The LP has the representatives model without its edges. Only the choice of b-vertices is branched
on. It settles at once the pigeonhole arguments on which a SAT solver founders.
"""

from collections.abc import Generator, Iterator

import numpy as np
from scipy import sparse

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.b_coloring.models.representatives import Representatives, model_size
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.lp.duals import dual_bound, proves_infeasible
from boundbook.solvers.lp.model import add_rows
from boundbook.solvers.lp.rows import VIOLATION, Rows
from boundbook.solvers.lp.simplex import new_simplex, solve_again

MAX_MODEL_SIZE = 10_000_000
MAX_COEFFICIENTS = 500_000
ITERATIONS_PER_TURN = 500


def refute_by_relaxation(graph: Graph, k: int, candidates: Ints, context: Context) -> Iterator[int]:
    """Yield work until the bound is lowered, or until some b-vertices pass the count."""
    if model_size(graph, candidates) > MAX_MODEL_SIZE:
        return
    x = Representatives(graph, candidates)
    blocks, coefficients = [x.colours_taken()], x.count
    for colour in range(len(candidates)):
        blocks.append(x.sightings(colour).matrix)
        coefficients += blocks[-1].nnz
        if coefficients > MAX_COEFFICIENTS:
            return
        yield 50_000
    lp = _Relaxation(x, Rows.of(sparse.vstack(blocks), upper=1), k, context)
    boxes = [(np.zeros(len(candidates)), np.ones(len(candidates)))]
    while boxes:
        lower, upper = boxes.pop()
        context.count(lp_nodes=context.counters.get("lp_nodes", 0) + 1)
        shares = yield from lp.shares(lower, upper)
        if shares is None:
            continue
        fractionality = np.where(lower < upper, np.minimum(shares, 1 - shares), 0)
        if fractionality.max() < VIOLATION:
            return
        branch = np.arange(len(candidates)) == fractionality.argmax()
        boxes += [(lower, upper - branch), (lower + branch, upper)]
    context.bound(k - 1)


class _Relaxation:
    def __init__(self, x: Representatives, rows: Rows, k: int, context: Context) -> None:
        self._k, self._context = k, context
        self._columns = x.is_b_vertex.astype(np.int32)
        self._rows, self._costs = rows, -x.b_vertex_count().astype(np.float64)
        self._model = new_simplex(context, self._costs, "dual")
        self._model.setOptionValue("simplex_iteration_limit", ITERATIONS_PER_TURN)
        # HiGHS stops by its own sum; the margin lets the safe one fall below k too.
        self._model.setOptionValue("objective_bound", 0.01 - k)
        add_rows(self._model, rows.matrix, upper=rows.upper)

    def shares(self, least: Floats, most: Floats) -> Generator[int, None, Floats | None]:
        """Each candidate's x[b, b] at the optimum, or None if it is proved that Σ x[b, b] < k.

        If HiGHS finds no point but cannot prove it, the answer is `least`, which ends the search.
        """
        model, rows = self._model, self._rows
        lower, upper = np.zeros(len(self._costs)), np.ones(len(self._costs))
        lower[self._columns], upper[self._columns] = least, most
        model.changeColsBounds(len(least), self._columns, least, most)
        while True:
            ending = solve_again(model, self._context)
            iterations = model.getInfo().simplex_iteration_count
            yield (20 + iterations) * (5 * len(rows) + rows.matrix.nnz // 10)
            if ending == "infeasible":
                _, found, ray = model.getDualRay()
                return None if found and proves_infeasible(rows, lower, upper, ray) else least
            solution = model.getSolution()
            if solution.dual_valid:
                duals = np.array(solution.row_dual)
                if -dual_bound(self._costs, rows, lower, upper, duals).bound < self._k:
                    return None
            if ending == "optimal":
                shares: Floats = np.array(solution.col_value)[self._columns]
                return shares
