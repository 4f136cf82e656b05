"""The loop of non-delayed relax-and-cut (Pereira, sections 3.2 and 3.3)."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from boundbook.solvers.arrays import Ints
from boundbook.solvers.graph import Adjacency
from boundbook.solvers.independent_set.lagrangian.cliques import (
    Separator,
    set_support,
    violated_clique,
)
from boundbook.solvers.independent_set.lagrangian.cut_pool import (
    Pool,
    dualise,
    has_room,
    measure,
    take_step,
)
from boundbook.solvers.independent_set.lagrangian.holes import Holes, lift, violated_hole
from boundbook.solvers.independent_set.lagrangian.knapsack import Knapsack, pack
from boundbook.solvers.independent_set.lagrangian.subproblem import Point, choose_freely
from boundbook.solvers.independent_set.local_search.swaps import (
    BEST,
    Swaps,
    TabuPlan,
    construct,
    tabu_search,
)
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.heap import Heap
from boundbook.solvers.kernels.jit import hot, inline

PROGRESS = np.dtype(
    [
        ("lower", np.int64),  # the size of the best solution
        ("proved", np.int64),  # the best bound, rounded safely by the caller
        ("upper", np.float64),  # the least value of a subproblem
        ("step_factor", np.float64),  # the paper's α
        ("iterations", np.int64),
        ("stalled", np.int64),
        ("clique_cuts", np.int64),
        ("hole_cuts", np.int64),
        ("dominated_cuts", np.int64),
    ]
)


class Schedule(NamedTuple):
    iterations: int
    patience: int
    cliques_per_iteration: int
    tabu: TabuPlan
    both_subproblems: bool


@hot
def iterate(
    graph: Adjacency,
    pool: Pool,
    point: Point,
    heap: Heap,
    swaps: Swaps,
    separator: Separator,
    knapsack: Knapsack | None,
    holes: Holes | None,
    schedule: Schedule,
    cell: NDArray[np.void],
    stop: Ints,
) -> None:
    """Take steps until the schedule ends, the pool is full, or there is something to report.

    A part that is None is not compiled.
    """
    progress = cell[0]
    costs, chosen = pool.costs[:-1], point.chosen
    while progress.iterations < schedule.iterations and has_room(pool) and not stopped(stop):
        progress.iterations += 1
        value = choose_freely(costs, progress.lower, progress.proved, heap, chosen)
        if knapsack is not None:
            packed = pack(knapsack, costs, pool.surrogate, pool.surrogate[-1], heap)
            if packed < value or not schedule.both_subproblems:
                value = packed
                for vertex in range(len(chosen)):
                    chosen[vertex] = knapsack.chosen[vertex]
        value += pool.costs[-1]
        _record_bound(progress, pool, value, schedule.patience)

        construct(graph, swaps, heap, costs, chosen)
        tabu_search(graph, swaps, schedule.tabu, stop)

        set_support(separator, chosen)
        for _ in range(schedule.cliques_per_iteration):
            size = violated_clique(separator)
            if size == 0 or stopped(stop):
                break
            progress.clique_cuts += _add_cut(progress, pool, separator.found[:size], 1, point)
        if holes is not None:
            length = violated_hole(holes, separator.rows, chosen, separator.random, stop)
            if length:
                cut = holes.found[: lift(holes, separator.rows, length)]
                progress.hole_cuts += _add_cut(progress, pool, cut, length // 2, point)

        measure(pool, chosen)
        take_step(pool, progress.step_factor * (value - max(progress.lower, swaps.sizes[BEST])))
        if swaps.sizes[BEST] > progress.lower or progress.upper < progress.proved:
            return


@inline
def _record_bound(progress: Any, pool: Pool, value: float, patience: int) -> None:
    progress.stalled += 1
    if value < progress.upper:
        progress.upper, progress.stalled = value, 0
        for cut in range(len(pool.multiplier)):
            pool.at_best[cut] = pool.multiplier[cut]
    elif progress.stalled == patience:
        progress.step_factor /= 2
        progress.stalled = 0


@inline
def _add_cut(progress: Any, pool: Pool, members: Any, limit: int, point: Point) -> bool:
    replaced = dualise(pool, members, np.int64(limit), point.marks)  # type: ignore[arg-type]
    progress.dominated_cuts += max(replaced, 0)
    return replaced >= 0
