"""Limits on the size of an integer program, and HiGHS's options for large ones."""

import highspy
from numpy.typing import ArrayLike

from boundbook.solvers.context import Context, Refused
from boundbook.solvers.lp.model import new_model

MAX_COEFFICIENTS = 5_000_000
MAX_PRESOLVED = 100_000


def check_size(coefficients: int) -> None:
    if coefficients > MAX_COEFFICIENTS:
        raise Refused(
            f"the integer program would have up to {coefficients:,} coefficients, and the limit "
            f"is {MAX_COEFFICIENTS:,}; use the solver auto or heuristic"
        )


def new_program(context: Context, costs: ArrayLike, coefficients: int) -> highspy.Highs:
    """A 0-1 program to maximise, without the steps that would overrun a deadline at its size."""
    model = new_model(context, costs, maximise=True, integer=True)
    if coefficients > MAX_PRESOLVED:
        model.setOptionValue("presolve", "off")
        model.setOptionValue("mip_heuristic_run_feasibility_jump", False)
    return model
