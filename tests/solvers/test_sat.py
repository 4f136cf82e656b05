import itertools
import threading

import pytest

from boundbook.solvers.beside import beside
from boundbook.solvers.clock import Clock
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.independent_set import INDEPENDENT_SET
from boundbook.solvers.sat import SatSolver


def new_context(clock):
    return Context(INDEPENDENT_SET, Graph.from_edges(1, []), clock)


def pigeons(holes, context):
    """One pigeon too many, which takes a SAT solver time that is exponential in the holes."""
    sits = [range(1 + holes * pigeon, 1 + holes * (pigeon + 1)) for pigeon in range(holes + 1)]
    hole_pairs = (itertools.combinations(hole, 2) for hole in zip(*sits, strict=True))
    sat = SatSolver(context)
    list(sat.add([[*map(list, sits)], [[-a, -b] for pairs in hole_pairs for a, b in pairs]]))
    return sat


def answer_of(turns):
    while True:
        try:
            next(turns)
        except StopIteration as end:
            return end.value


def test_turns_add_up_to_an_answer():
    sat = pigeons(7, new_context(Clock()))
    assert answer_of(sat.solve(turns=1)) is None
    assert answer_of(sat.solve()) is False


def test_no_turn_is_taken_after_the_deadline():
    context = new_context(clock := Clock())
    turns = pigeons(30, context).solve()
    list(itertools.islice(turns, 3))
    conflicts = context.counters["sat_conflicts"]
    clock.expire()
    assert answer_of(turns) is None
    assert context.counters["sat_conflicts"] == conflicts > 0


def test_a_turn_runs_beside_the_block_and_its_error_is_raised():
    has_run = threading.Event()

    def turn():
        has_run.set()
        raise MemoryError

    with pytest.raises(MemoryError), beside([turn], new_context(Clock())):
        has_run.wait()
