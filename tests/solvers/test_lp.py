import pytest

from boundbook.solvers.clock import Clock
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.lp.model import add_rows, new_model, solve_lp, solve_mip
from boundbook.solvers.lp.rounding import round_down, round_up
from boundbook.solvers.problems import CLIQUE


def triangle_packing(integer, threads=1):
    context = Context(CLIQUE, Graph.from_edges(0, []), Clock(), threads=threads)
    model = new_model(context, [1, 1, 1], maximise=True, integer=integer)
    add_rows(model, [[1, 1, 0], [0, 1, 1], [1, 0, 1]], upper=1)
    return model, context


@pytest.mark.parametrize("threads", [2, 1])
def test_one_process_can_change_its_threads(threads):
    model, context = triangle_packing(False, threads)
    assert solve_lp(model, context) == "optimal"
    assert model.getObjectiveValue() == pytest.approx(1.5)


def test_a_mip_reports_solutions_and_bounds():
    solutions, bounds = [], []
    assert solve_mip(*triangle_packing(True), solutions.append, bounds.append) == "optimal"
    assert solutions[-1].sum() == pytest.approx(1)
    assert min(bounds) == pytest.approx(1)


def test_rounding_errors_never_strengthen_a_bound():
    assert (round_up(4.0000001), round_up(4.01)) == (4, 5)
    assert (round_down(3.9999999), round_down(3.99)) == (4, 3)
