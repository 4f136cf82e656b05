"""What a solver is given besides its graph and settings: a deadline, a seed, a way to report."""

import itertools
import operator
import threading
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from boundbook.solvers.arrays import Ints
from boundbook.solvers.clock import Clock
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.definition import Problem, Rejected, whole_numbers

Report = Literal["solution", "bound", "infeasible", "kept", "counters", "certificate", "log"]
Listener = Callable[[Report, Any], None]


class Refused(Exception):
    """The graph is beyond the solver's stated size. The message gives the size it would need."""


class Context:
    """Holds the best solution and bound of one search, and passes each improvement on.

    `value` belongs to `solution`. `proved_bound` is the other side: an upper bound when the
    problem maximises and a lower bound when it minimises. Threads may report at the same time.
    """

    def __init__(
        self,
        problem: Problem,
        graph: Graph,
        clock: Clock,
        seed: int = 0,
        threads: int = 1,
        listener: Listener = lambda _report, _content: None,
    ) -> None:
        self.seed = seed
        self.threads = threads
        self.solution: Ints | None = None
        self.value: int | None = None
        self.proved_bound: int | None = None
        self.infeasible = False
        self.kept: Ints | None = None
        self.counters: dict[str, Any] = {}
        self._problem = problem
        self._graph = graph
        self._clock = clock
        self._listener = listener
        self._lock = threading.RLock()

    @cached_property
    def rng(self) -> np.random.Generator:
        return np.random.default_rng(self.seed)

    @property
    def stop(self) -> Ints:
        """The flag that kernels watch with `kernels.atomic.stopped`."""
        return self._clock.stop

    @property
    def elapsed(self) -> float:
        return self._clock.elapsed

    @property
    def remaining(self) -> float:
        """Seconds to the deadline; infinite without one."""
        return self._clock.remaining

    @property
    def solved(self) -> bool:
        return self.infeasible or (self.value is not None and self.value == self.proved_bound)

    @property
    def expired(self) -> bool:
        return self._clock.expired

    @property
    def done(self) -> bool:
        """Whether searching on is pointless or forbidden."""
        return self.solved or self.expired

    def repeat(self, times: int | None = None) -> Iterator[int]:
        """Count up to `times`, or for ever, until `done`. The first round always happens."""
        for index in itertools.count() if times is None else range(times):
            if index and self.done:
                return
            yield index

    def offer(self, solution: ArrayLike, value: int | None = None) -> bool:
        """Report a solution, and say whether it is the best so far.

        Its value is computed unless given. The verifier checks it either way.
        """
        candidate = whole_numbers(solution)
        if value is None:
            try:
                value = self._problem.objective(self._graph, candidate)
            except IndexError:
                raise Rejected(f"the solution does not fit {self._graph.n} vertices") from None
        value = operator.index(value)
        with self._lock:
            if self.value is not None and not self._problem.better(value, self.value):
                return False
            self.solution, self.value = candidate, value
            self._listener("solution", (candidate, value))
            return True

    def bound(self, bound: int) -> None:
        """Report that no solution at all, the best so far included, is better than `bound`."""
        bound = operator.index(bound)
        with self._lock:
            if self.proved_bound is None or self._problem.better(self.proved_bound, bound):
                self.proved_bound = bound
                self._listener("bound", bound)

    def declare_optimal(self) -> None:
        """Report that a finished search found nothing better than the best solution."""
        if self.value is None:
            raise ValueError("no solution was offered, so none can be optimal")
        self.bound(self.value)

    def declare_infeasible(self) -> None:
        self.infeasible = True
        self._listener("infeasible", None)

    def keep(self, rows: ArrayLike) -> None:
        """Report what an enumeration keeps, as rows that each end in -1. The last call counts."""
        self.kept = whole_numbers(rows)
        self._listener("kept", self.kept)

    def certify(self, certificate: bytes, bound: int) -> None:
        """Report a bound with a certificate for the checker. The last call counts."""
        self._listener("certificate", certificate)
        self.bound(bound)

    def count(self, **counters: Any) -> None:
        """Set counters: numbers, text, or lists of them. The last value of each counts."""
        plain = {
            name: value.tolist() if isinstance(value, np.generic | np.ndarray) else value
            for name, value in counters.items()
        }
        self.counters.update(plain)
        self._listener("counters", plain)

    def log(self, message: str) -> None:
        self._listener("log", message)

    def nested(
        self,
        problem: Problem,
        graph: Graph,
        on_solution: Callable[[Ints], object] = lambda _solution: None,
        on_bound: Callable[[int], object] = lambda _bound: None,
    ) -> "Context":
        """A context for a subproblem, on the same clock. The callbacks translate its findings."""

        def listener(report: Report, content: Any) -> None:
            if report == "solution":
                on_solution(content[0])
            elif report == "bound":
                on_bound(content)
            elif report == "log":
                self.log(content)

        seed = int(self.rng.integers(2**63))
        return Context(problem, graph, self._clock, seed, self.threads, listener)

    def restated(
        self, problem: Problem, total: int, translate: Callable[[Ints], Ints]
    ) -> "Context":
        """A context for a problem whose value is `total` less ours, and which reports here.

        `translate` turns a solution of either problem into one of the other.
        """

        def listener(report: Report, content: Any) -> None:
            if report == "solution":
                self.offer(translate(content[0]), total - content[1])
            elif report == "bound":
                self.bound(total - content)
            elif report == "infeasible":
                self.declare_infeasible()
            elif report == "counters":
                self.count(**content)
            else:
                self._listener(report, content)

        other = Context(problem, self._graph, self._clock, self.seed, self.threads, listener)
        if self.solution is not None:
            other.offer(translate(self.solution))
        return other
