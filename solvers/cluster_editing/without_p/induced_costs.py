"""What it adds to a bound to join or to part a pair: induced costs, on the reduced costs."""

import numpy as np

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot


def penalties(reduced_costs: Floats, stop: Ints) -> tuple[Floats, Floats]:
    """For each pair, the least that a solution which joins it, or parts it, adds to the bound.

    The deadline leaves them too low, which is safe.
    """
    to_join, to_part = np.maximum(reduced_costs, 0), np.maximum(-reduced_costs, 0)
    joining, parting = np.zeros_like(to_join), np.zeros_like(to_part)
    _add_third_vertices(to_join, to_part, joining, parting, stop)
    parting += to_part
    np.fill_diagonal(parting, 0)
    return to_join + joining + joining.T, parting


@hot
def _add_third_vertices(
    to_join: Floats, to_part: Floats, joining: Floats, parting: Floats, stop: Ints
) -> None:
    """If u stays with w, then v joins w if it joins u, and parts from w if it parts from u."""
    n = len(to_join)
    for u in range(n):
        if stopped(stop):
            return
        for w in range(n):
            leaving = to_part[u, w]
            if leaving > 0:
                for v in range(n):
                    joining[u, v] += min(leaving, to_join[w, v])
                for v in range(n):
                    parting[u, v] += min(leaving, to_part[w, v])
