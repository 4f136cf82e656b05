"""HiGHS, set up so that a run's threads, seed and deadline hold and its bounds can be trusted."""

import math
from collections.abc import Callable
from typing import Any, Literal

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from boundbook.solvers.arrays import Floats
from boundbook.solvers.context import Context

Ending = Literal["optimal", "infeasible", "stopped"]
_Status = highspy.HighsModelStatus
_STOPPED = (
    _Status.kTimeLimit,
    _Status.kInterrupt,
    _Status.kIterationLimit,
    _Status.kSolutionLimit,
    _Status.kObjectiveBound,
)


def new_model(
    context: Context,
    costs: ArrayLike,
    *,
    maximise: bool = False,
    integer: bool = False,
    upper: ArrayLike = 1.0,
) -> highspy.Highs:
    """A model without rows, with a column between 0 and `upper` for each cost."""
    _use_threads(context.threads)
    model = highspy.Highs()
    options = {
        "output_flag": False,
        "threads": context.threads,
        "random_seed": context.seed % 2**31,
        "mip_rel_gap": 0.0,
    }
    for name, value in options.items():
        model.setOptionValue(name, value)
    objective = np.asarray(costs, np.float64)
    count = len(objective)
    columns = np.arange(count, dtype=np.int32)
    model.addVars(count, np.zeros(count), _each(upper, count))
    model.changeColsCost(count, columns, objective)
    if integer:
        model.changeColsIntegrality(count, columns, np.ones(count, np.uint8))
    if maximise:
        model.changeObjectiveSense(highspy.ObjSense.kMaximize)
    return model


def add_rows(
    model: highspy.Highs, matrix: Any, lower: ArrayLike = -math.inf, upper: ArrayLike = math.inf
) -> None:
    """Add `lower ≤ matrix · x ≤ upper`, for a SciPy sparse or dense matrix."""
    rows = sparse.csr_array(matrix, dtype=np.float64)
    rows.sum_duplicates()
    count = rows.shape[0]
    status = model.addRows(
        count,
        _each(lower, count),
        _each(upper, count),
        rows.nnz,
        rows.indptr[:-1].astype(np.int32),
        rows.indices.astype(np.int32),
        rows.data,
    )
    if status == highspy.HighsStatus.kError:
        raise ValueError("HiGHS did not accept the rows")


def solve_lp(model: highspy.Highs, context: Context) -> Ending:
    """Solve from the last basis, until the deadline."""
    # HiGHS holds an LP's limit against the time of all the model's solves together.
    model.setOptionValue("time_limit", model.getRunTime() + context.remaining)
    model.run()
    return _ending(model)


def solve_mip(
    model: highspy.Highs,
    context: Context,
    on_solution: Callable[[Floats], object],
    on_bound: Callable[[float], object] = lambda _bound: None,
    start: ArrayLike | None = None,
) -> Ending:
    """Solve until the deadline or until the context is solved, reporting on the way.

    Bounds are HiGHS's own, in floating point: pass them through `rounding`.
    """

    def report_bound(bound: float) -> None:
        if math.isfinite(bound):
            on_bound(bound)

    def improved(event: Any) -> None:
        on_solution(np.array(event.data_out.mip_solution))

    def polled(event: Any) -> None:
        report_bound(event.data_out.mip_dual_bound)
        event.interrupt(context.done)

    if start is not None:
        values = np.asarray(start, np.float64)
        model.setSolution(len(values), np.arange(len(values), dtype=np.int32), values)
    model.setOptionValue("time_limit", context.remaining)
    model.cbMipImprovingSolution.subscribe(improved)
    model.cbMipInterrupt.subscribe(polled)
    model.run()
    model.cbMipImprovingSolution.unsubscribe(improved)
    model.cbMipInterrupt.unsubscribe(polled)
    ending, info = _ending(model), model.getInfo()
    if info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
        on_solution(np.array(model.getSolution().col_value))
    if ending != "infeasible" and info.valid and info.mip_node_count >= 0:
        report_bound(info.mip_dual_bound)
    return ending


def _ending(model: highspy.Highs) -> Ending:
    status = model.getModelStatus()
    if status in (_Status.kOptimal, _Status.kModelEmpty):
        return "optimal"
    if status == _Status.kInfeasible:
        return "infeasible"
    if status in _STOPPED:
        return "stopped"
    raise RuntimeError(f"HiGHS ended with: {model.modelStatusToString(status)}")


def _each(values: ArrayLike, count: int) -> Floats:
    return np.broadcast_to(np.asarray(values, np.float64), count).copy()


_pool_threads = 0


def _use_threads(threads: int) -> None:
    """HiGHS has one pool of threads per process, and fails when asked for another size."""
    global _pool_threads
    if threads != _pool_threads:
        highspy.Highs.resetGlobalScheduler(True)
        _pool_threads = threads
