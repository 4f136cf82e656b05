"""Takes out each condition of the checker in turn: some forgery must then get past it."""

import ast
import importlib
import sys
from functools import cache
from pathlib import Path

import pytest

from boundbook.catalog import checker
from boundbook.catalog.checker import Refusal, reading
from tests.catalog.checker.forged_cliques import FALSE_BOUNDS
from tests.support.brute_force import optima

pytestmark = pytest.mark.slow
SOURCES = sorted(Path(checker.__file__).parent.glob("[a-z]*.py"))
MODULES = [importlib.import_module(f"{checker.__name__}.{path.stem}") for path in SOURCES]
FORGERIES = [
    forgery
    for path in sorted(Path(__file__).parent.glob("forged_*.py"))
    for forgery in importlib.import_module(f"tests.catalog.checker.{path.stem}").FORGERIES
]
CONDITIONS = [
    (path.name, node.lineno)
    for path in SOURCES
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    if isinstance(node, ast.Call) and getattr(node.func, "id", None) == "require"
]


def outcome(forgery, without=None):
    """The condition that refuses the forgery, if one does, and the result or the error."""
    original, refusing = reading.require, []

    def require(condition, otherwise):
        caller = sys._getframe(1)
        place = (Path(caller.f_code.co_filename).name, caller.f_lineno) if not condition else None
        if place not in (None, without):
            refusing.append(place)
            original(condition, otherwise)

    with pytest.MonkeyPatch.context() as patch:
        for module in MODULES:
            patch.setattr(module, "require", require, raising=False)
        try:
            return None, forgery.attempt()
        except Exception as error:
            return next(iter(refusing), None), error


@cache
def outcomes():
    return [(forgery, *outcome(forgery)) for forgery in FORGERIES]


def test_each_forgery_is_refused_for_its_reason():
    for forgery, _, error in outcomes():
        assert isinstance(error, Refusal), forgery.refusal
        assert forgery.refusal in str(error)


@pytest.mark.parametrize("condition", CONDITIONS, ids=lambda place: f"{place[0]}:{place[1]}")
def test_no_condition_can_be_taken_out(condition):
    """Without it, a forgery is accepted or breaks the checker: no other condition refuses it."""
    forgeries = [forgery for forgery, refusing, _ in outcomes() if refusing == condition]
    assert forgeries, "add a forgery for this condition to a file forged_*.py"
    assert any(outcome(forgery, without=condition)[0] is None for forgery in forgeries)


@pytest.mark.parametrize("forgery", FALSE_BOUNDS, ids=lambda forgery: forgery.refusal)
def test_a_false_bound_would_be_established_without_the_condition(forgery):
    _, established = outcome(forgery, without=outcome(forgery)[0])
    [(_, optimum)] = optima(established.problem, forgery.graph)
    assert established.bound < optimum
