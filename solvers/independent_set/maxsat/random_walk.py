"""A random walk towards a model of the transversal formula, after probSAT (Balint and Schöning).

A step draws a false clause and flips one of its variables. The fewer clauses a flip would make
false, the likelier it is. An assignment with few false clauses is a large independent set.
"""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Bools, Floats, Ints, Vertices, Words
from boundbook.solvers.context import Context
from boundbook.solvers.independent_set.maxsat.formula import Formula
from boundbook.solvers.kernels.atomic import stopped
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.random import below, new_state, uniform

ODDS = (1.0 + np.arange(64)) ** -2.4
"""Of a flip, by the number of clauses that it makes false."""
FALSE, FEWEST_FALSE, FLIPPED, STEPS = range(4)
"""The cells of `_State.tally`."""


class _State(NamedTuple):
    """The literals of variable x are numbered 2x and, negated, 2x + 1."""

    clause_start: Ints
    literals: Vertices
    literal_start: Ints
    clauses: Vertices
    """Those in which each literal occurs."""
    true_literals: Vertices
    """How many each clause has."""
    false_clauses: Vertices
    place: Vertices
    """Of a clause in `false_clauses`."""
    is_true: Bools
    best: Bools
    flipped: Vertices
    """The variables that may differ from `best`, which `was_flipped` marks."""
    was_flipped: Bools
    odds: Floats
    running_odds: Floats
    tally: Ints
    random: Words


class RandomWalk:
    """The walk, from a random assignment, in resumable steps."""

    def __init__(self, formula: Formula, context: Context) -> None:
        self.formula, self._context = formula, context
        signed = np.concatenate([formula.conflicts.ravel(), formula.wishes])
        sizes = np.concatenate([np.full(len(formula.conflicts), 2), formula.wish_sizes])
        literals = (2 * np.abs(signed) + (signed < 0)).astype(np.int32)
        clause = np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)
        is_true = context.rng.random(formula.variables + 1) < 0.5
        holds = is_true[np.abs(signed)] == (signed > 0)
        true_literals = np.bincount(clause[holds], minlength=len(sizes)).astype(np.int32)
        false_first = np.argsort(true_literals > 0, kind="stable").astype(np.int32)
        false = np.count_nonzero(true_literals == 0)
        occurrences = np.bincount(literals, minlength=2 * len(is_true))
        self._work_per_step = 50 + int(4 * (occurrences**2).sum() / max(1, len(sizes)))
        self._offered = len(sizes) + 1
        self._state = _State(
            clause_start=np.concatenate([[0], np.cumsum(sizes)]),
            literals=literals,
            literal_start=np.concatenate([[0], np.cumsum(occurrences)]),
            clauses=clause[np.argsort(literals, kind="stable")],
            true_literals=true_literals,
            false_clauses=false_first,
            place=np.argsort(false_first).astype(np.int32),
            is_true=is_true,
            best=is_true.copy(),
            flipped=np.empty(len(is_true), np.int32),
            was_flipped=np.zeros(len(is_true), np.bool_),
            odds=ODDS,
            running_odds=np.empty(sizes.max(initial=0)),
            tally=np.array([false, false, 0, 0], np.int64),
            random=new_state(context.rng),
        )

    @property
    def steps(self) -> int:
        return int(self._state.tally[STEPS])

    def advance(self, work: float) -> None:
        state = self._state
        _walk(state, self.steps + int(work / self._work_per_step) + 1, self._context.stop)
        if state.tally[FEWEST_FALSE] < self._offered:
            self._offered = int(state.tally[FEWEST_FALSE])
            self._context.offer(self.formula.independent_set(state.best))


@hot
def _walk(state: _State, until: int, stop: Ints) -> None:
    tally = state.tally
    while tally[FALSE] and tally[STEPS] < until and not stopped(stop):
        tally[STEPS] += 1
        clause = state.false_clauses[below(state.random, tally[FALSE])]
        literals = state.literals[state.clause_start[clause] : state.clause_start[clause + 1]]
        _make_true(state, _draw(state, literals))
        if tally[FALSE] < tally[FEWEST_FALSE]:
            for variable in state.flipped[: tally[FLIPPED]]:
                state.best[variable], state.was_flipped[variable] = state.is_true[variable], False
            tally[FLIPPED], tally[FEWEST_FALSE] = 0, tally[FALSE]


@inline
def _draw(state: _State, literals: Vertices) -> int:
    total = 0.0
    for index in range(len(literals)):
        broken = 0
        for clause in state.clauses[_occurrences(state, literals[index] ^ 1)]:
            broken += state.true_literals[np.uint32(clause)] == 1
        total += state.odds[min(broken, len(state.odds) - 1)]
        state.running_odds[index] = total
    drawn, place = uniform(state.random) * total, 0
    for index in range(len(literals) - 1):
        place += state.running_odds[index] < drawn
    return int(literals[place])


@inline
def _make_true(state: _State, literal: int) -> None:
    tally, variable = state.tally, literal >> 1
    state.is_true[variable] = not state.is_true[variable]
    if not state.was_flipped[variable]:
        state.was_flipped[variable], state.flipped[tally[FLIPPED]] = True, variable
        tally[FLIPPED] += 1
    for clause in state.clauses[_occurrences(state, literal)]:
        state.true_literals[clause] += 1
        if state.true_literals[clause] == 1:
            tally[FALSE] -= 1
            last = state.false_clauses[tally[FALSE]]
            state.false_clauses[state.place[clause]], state.place[last] = last, state.place[clause]
    for clause in state.clauses[_occurrences(state, literal ^ 1)]:
        state.true_literals[clause] -= 1
        if state.true_literals[clause] == 0:
            state.false_clauses[tally[FALSE]], state.place[clause] = clause, tally[FALSE]
            tally[FALSE] += 1


@inline
def _occurrences(state: _State, literal: int) -> slice:
    return slice(state.literal_start[literal], state.literal_start[literal + 1])
