"""HiGHS on any formulation by rank inequalities."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from boundbook.solvers.arrays import Floats
from boundbook.solvers.context import Context
from boundbook.solvers.lp.model import add_rows, new_model, solve_mip
from boundbook.solvers.lp.rounding import round_down


def solve_formulation(
    rows: Any, limits: ArrayLike, context: Context, max_nodes: int | None = None
) -> None:
    """Maximise over `rows · x ≤ limits`, which must cover every edge, from the best solution."""
    if context.done:
        return
    n = rows.shape[1]
    model = new_model(context, np.ones(n), maximise=True, integer=True)
    add_rows(model, rows, upper=limits)
    if max_nodes is not None:
        model.setOptionValue("mip_max_nodes", min(max_nodes, 2**31 - 1))
    start = np.zeros(n)
    if context.solution is not None:
        start[context.solution] = 1

    def on_solution(values: Floats) -> None:
        context.offer(np.flatnonzero(values > 0.5))

    def on_bound(bound: float) -> None:
        if bound < context.counters.get("fractional_bound", math.inf):
            context.count(fractional_bound=bound)
        context.bound(round_down(bound))

    solve_mip(model, context, on_solution, on_bound, start)
    context.count(nodes=max(0, model.getInfo().mip_node_count))
