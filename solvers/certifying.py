"""The course of a certifying solver: a solution from `auto`, then a proof, then `auto` again."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from boundbook.solvers.clock import Clock
from boundbook.solvers.context import Context, Report
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options
from boundbook.solvers.problems.definition import Problem
from boundbook.solvers.registry import DEFAULT_SOLVER, load_solver

SHARE_FOR_SOLUTION = 1 / 3
SHARE_FOR_CHECK = 0.75
"""Of the time limit. Writing takes about a third as long as checking, so both about fill it."""
MAX_CHECK_SECONDS = 600
"""A certificate grows by about 1 MB for each second of its check, and is stored as one value."""
_POLL_SECONDS = 0.02


def solve_and_prove(
    problem: Problem, graph: Graph, context: Context, prove: Callable[[float], None]
) -> None:
    """`prove(seconds)` reports certificates whose check takes at most about that long."""
    is_optimal = improve_solution(problem, graph, context, SHARE_FOR_SOLUTION)
    if not context.done:
        prove(min(SHARE_FOR_CHECK * (context.elapsed + context.remaining), MAX_CHECK_SECONDS))
    if not is_optimal and not context.done:
        improve_solution(problem, graph, context, share=1)


def improve_solution(problem: Problem, graph: Graph, context: Context, share: float) -> bool:
    """Run `auto`, and say whether it ended in a proof. Its bounds are not passed on."""

    def pass_on(report: Report, content: Any) -> None:
        if report == "solution":
            context.offer(*content)

    with share_of_time(context, share) as clock:
        seed = int(context.rng.integers(2**63))
        inner = Context(problem, graph, clock, seed, context.threads, pass_on)
        if context.solution is not None:
            inner.offer(context.solution)
        if context.proved_bound is not None:
            inner.bound(context.proved_bound)
        if not inner.solved:
            auto = load_solver(problem.name, DEFAULT_SOLVER)
            auto.solve(graph, Options(), auto.settings(), inner)
    return inner.solved


@contextmanager
def share_of_time(outer: Context | Clock, share: float) -> Iterator[Clock]:
    """A clock for a share of the time that remains. It also expires when `outer` does."""
    over = threading.Event()

    def follow() -> None:
        while not over.wait(_POLL_SECONDS):
            if outer.expired:
                clock.expire()

    with Clock(share * outer.remaining) as clock:
        threading.Thread(target=follow, daemon=True).start()
        try:
            yield clock
        finally:
            over.set()
