"""Lowers a partition's bound by one for each set of cliques that cannot all have a vertex.

The first question is whether an independent set meets every clique. If none does, the method is
OLL (Morgado, Dodaro and Marques-Silva, "Core-Guided MaxSAT with Soft Cardinality Constraints").
"""

from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np
from pysat.card import ITotalizer

from boundbook.solvers.arrays import Ints
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.maxsat.formula import Formula, maxsat_formula
from boundbook.solvers.sat import Clauses, SatSolver

MAX_SIZE = 1_000_000
"""Vertices and edges. Beyond that, single turns of CaDiCaL last for seconds."""
BYTES_PER_ITEM = 1_000
"""For each vertex and edge: the formula, its counters and the clauses that are learnt."""
OPTIONS = {"elimint": 100}
"""Eliminating variables often solves these formulas, so it begins early."""


def sat_bytes(graph: Graph) -> int:
    """The memory to reserve for the search, or 0 if the graph is too large for it."""
    size = graph.n + graph.m
    return BYTES_PER_ITEM * size if size <= MAX_SIZE else 0


class CoreGuidedSearch:
    """The search on a `transversal_formula`, in resumable steps. `bound` is what it has proved."""

    def __init__(self, formula: Formula, context: Context) -> None:
        self._context = context
        self.parts = self.bound = int(formula.part.max(initial=-1)) + 1
        self._turns = self._search(formula)
        self._credit = 0.0

    def advance(self, work: float) -> None:
        self._credit += work
        while self._credit > 0 and not self._context.done:
            self._credit -= next(self._turns, self._credit)

    def close(self) -> None:
        """Free the SAT solver now, and not when the garbage collector finds the cycle."""
        self._turns.close()

    def _search(self, formula: Formula) -> Generator[float, None, None]:
        context = self._context
        if (context.proved_bound or self.parts) >= self.parts:
            # Without assumptions, CaDiCaL simplifies far more and learns shorter clauses.
            sat = SatSolver(context, **OPTIONS)
            yield from sat.add([formula.conflicts.tolist(), formula.wish_clauses()])
            answer = yield from sat.solve()
            if answer:
                self._offer(formula, sat)
            if answer is not False:
                return
            context.bound(self.parts - 1)
            del sat
        yield from self._collect_cores(maxsat_formula(formula.graph, formula.part))

    def _collect_cores(self, formula: Formula) -> Iterator[int]:
        """Cores are relaxed only once the other goals have a model, which is then a solution."""
        sat, goals = SatSolver(self._context, **OPTIONS), _Goals(formula.variables)
        yield from sat.add([formula.conflicts.tolist(), goals.wish(formula.wish_clauses())])
        while (answer := (yield from sat.solve(goals.literals()))) is not None:
            if answer:
                self._offer(formula, sat)
                if not (clauses := goals.relax()):
                    return
                yield 30 * (formula.graph.n + formula.graph.m)
                yield from sat.add(clauses)
            else:
                goals.set_aside(sat.core())
                self.bound -= 1
                self._context.bound(self.bound)
                self._context.count(cores=self.parts - self.bound)

    def _offer(self, formula: Formula, sat: SatSolver) -> None:
        model: Ints = np.array(sat.model()[: formula.variables], np.int64)
        is_true = np.zeros(formula.variables + 1, np.bool_)
        is_true[model[model > 0]] = True
        self._context.offer(formula.independent_set(is_true))


class _AtMost(NamedTuple):
    """The goal that at most `failures` of a core's goals fail."""

    counter: ITotalizer
    failures: int


class _Goals:
    """The literals to assume. A solution is below the bound by the number of goals that it fails.

    That counts the goals on a core that are not stated yet: they allow more failures than its
    current one, and so hold whenever that does.
    """

    def __init__(self, variables: int) -> None:
        self._top = variables
        self._goals: dict[int, _AtMost | None] = {}
        self._cores: list[dict[int, _AtMost | None]] = []

    def literals(self) -> list[int]:
        return list(self._goals)

    def wish(self, clauses: Clauses) -> Clauses:
        """Make a goal of each clause, and give the clauses that tie the two together."""
        goals = range(self._top + 1, self._top + 1 + len(clauses))
        self._top += len(clauses)
        self._goals.update(dict.fromkeys(goals))
        return [[*clause, -goal] for clause, goal in zip(clauses, goals, strict=True)]

    def set_aside(self, core: list[int]) -> None:
        if not core:
            raise RuntimeError("CaDiCaL refuted a formula that the empty set satisfies")
        self._cores.append({goal: self._goals.pop(goal) for goal in core})

    def relax(self) -> list[Clauses]:
        """Allow one failure in each core that was set aside. Gives a block of clauses for each."""
        blocks = []
        for core in self._cores:
            failed = [-goal for goal in core]
            clauses = [failed]
            for goal in filter(None, core.values()):
                clauses += self._loosen(goal)
            if len(core) > 1:
                counter = ITotalizer(failed, ubound=1, top_id=self._top)
                clauses += counter.cnf.clauses
                self._state(_AtMost(counter, 1))
            blocks.append(clauses)
        self._cores = []
        return blocks

    def _loosen(self, goal: _AtMost) -> Clauses:
        counter, failures = goal.counter, goal.failures + 1
        if failures == len(counter.lits):
            return []
        known = len(counter.cnf.clauses)
        counter.increase(ubound=failures, top_id=self._top)
        self._state(_AtMost(counter, failures))
        clauses: Clauses = counter.cnf.clauses[known:]
        return clauses

    def _state(self, goal: _AtMost) -> None:
        self._top = max(self._top, goal.counter.top_id)
        self._goals[-goal.counter.rhs[goal.failures]] = goal
