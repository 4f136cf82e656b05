"""HiGHS for an LP that is solved over and over, a little changed each time."""

from typing import Literal

import highspy
from numpy.typing import ArrayLike

from boundbook.solvers.context import Context
from boundbook.solvers.lp.model import Ending, new_model, solve_lp

_STRATEGY = {"dual": 1, "primal": 4}


def new_simplex(
    context: Context, costs: ArrayLike, method: Literal["dual", "primal"]
) -> highspy.Highs:
    """A model that keeps its basis: `dual` suits new rows and bounds, `primal` new columns."""
    model = new_model(context, costs)
    options = {
        "presolve": "off",
        "simplex_strategy": _STRATEGY[method],
        "simplex_scale_strategy": 0,
    }
    for name, value in options.items():
        model.setOptionValue(name, value)
    return model


def solve_again(model: highspy.Highs, context: Context) -> Ending:
    """Solve from the last basis, or from scratch if HiGHS fails from there."""
    try:
        return solve_lp(model, context)
    except RuntimeError:
        model.clearSolver()
        return solve_lp(model, context)
