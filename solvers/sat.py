"""CaDiCaL in short turns, so that it shares a thread with other methods and keeps the deadline.

python-sat can neither interrupt CaDiCaL nor let other Python threads run while it works. So every
call has a budget of conflicts, and none is begun that might last past the deadline.
"""

import itertools
from collections.abc import Generator, Iterable, Iterator, Sequence

from pysat.solvers import Cadical195

from boundbook.solvers.context import Context

CLAUSES_PER_TURN = 20_000
WORK_PER_TURN = 20_000_000
FEWEST_CONFLICTS, MOST_CONFLICTS = 20, 2_000
SECONDS_PER_LITERAL, SECONDS_PER_SIMPLIFIED_LITERAL = 1e-7, 1e-6
"""Guesses at the longest turn, without and with inprocessing, until one is seen to take more."""

Clauses = list[list[int]]


class SatSolver:
    """An incremental solver. Its methods yield their work, in units of about a nanosecond.

    `options` are CaDiCaL's own. The conflicts are added to the counter `sat_conflicts`.
    """

    def __init__(self, context: Context, **options: int) -> None:
        self._context = context
        self._cadical = Cadical195()
        # The lucky phases ignore the budget, and would be tried again in every turn.
        self._cadical.configure({"lucky": 0, "seed": context.seed % 2**30, **options})
        self._literals, self._last_work = 0, 1
        self._longest_turn = 0.0
        simplifies = options.get("inprocessing", 1)
        self._pace = SECONDS_PER_SIMPLIFIED_LITERAL if simplifies else SECONDS_PER_LITERAL
        self._conflicts_per_turn = 5 * FEWEST_CONFLICTS

    def add(self, blocks: Iterable[Clauses]) -> Iterator[int]:
        for block in blocks:
            for first in range(0, len(block), CLAUSES_PER_TURN):
                clauses = block[first : first + CLAUSES_PER_TURN]
                self._cadical.append_formula(clauses)
                literals = sum(map(len, clauses))
                self._literals += literals
                yield 20_000 + 1_500 * len(clauses) + 200 * literals

    def solve(
        self, assumptions: Sequence[int] = (), turns: int | None = None
    ) -> Generator[int, None, bool | None]:
        """Whether there is a model. None if `turns` do not tell, or time is too short for one."""
        for _ in itertools.count() if turns is None else range(turns):
            # A turn's work is yielded before the next turn, so that no answer is held back.
            yield self._last_work
            if not self._has_time():
                break
            answer, self._last_work = self._take_turn(assumptions)
            if answer is not None:
                return answer
        return None

    def model(self) -> list[int]:
        """After `solve` said True: a literal for each variable that any clause has."""
        return list(self._cadical.get_model() or ())

    def core(self) -> list[int]:
        """After `solve` said False: assumptions that cannot all hold."""
        return list(self._cadical.get_core() or ())

    def _has_time(self) -> bool:
        longest = max(2 * self._longest_turn, self._literals * self._pace)
        return self._context.remaining > longest

    def _take_turn(self, assumptions: Sequence[int]) -> tuple[bool | None, int]:
        cadical, context = self._cadical, self._context
        before, began = cadical.accum_stats(), context.elapsed
        cadical.conf_budget(self._conflicts_per_turn)
        answer = cadical.solve_limited(assumptions)
        self._longest_turn = max(self._longest_turn, context.elapsed - began)
        done = {name: count - before[name] for name, count in cadical.accum_stats().items()}
        context.count(sat_conflicts=context.counters.get("sat_conflicts", 0) + done["conflicts"])
        search = 15_000 * done["conflicts"] + 60 * done["propagations"]
        if answer is None:
            fitting = done["conflicts"] * WORK_PER_TURN // (search + 1)
            self._conflicts_per_turn = max(FEWEST_CONFLICTS, min(fitting, MOST_CONFLICTS))
        return answer, 50_000 + search + 200 * len(assumptions)
