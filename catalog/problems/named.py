"""The problems that can be run: built-in ones, and those whose code the user has named.

A user's problem is known by its key, `NAME@CHECKSUM`, so an edited one is another problem. Its
code is executed only after `find_problem` has been given its file, object or entry point.
"""

import json
from dataclasses import dataclass
from importlib.metadata import entry_points
from pathlib import Path
from typing import cast

from boundbook.catalog.common.errors import UsageError, unknown
from boundbook.catalog.common.paths import typed_path
from boundbook.catalog.user_code.loading import InFile, InMemory, Installed, UserCode
from boundbook.solvers.problems import PROBLEMS, own
from boundbook.solvers.problems.definition import Problem

ENTRY_POINTS = "boundbook.problems"
_COLOURING = {"coloring", "colouring", "graph-coloring", "graph-colouring", "chromatic-number"}


@dataclass(frozen=True)
class OwnProblem:
    """It travels to workers by pickle."""

    name: str
    checksum: str
    code: UserCode

    @property
    def key(self) -> str:
        return f"{self.name}@{self.checksum[:12]}"

    def register(self) -> str:
        _NAMED[self.key] = self
        return self.key


_NAMED: dict[str, OwnProblem] = {}


def find_problem(given: str | own.Problem, folder: Path = Path()) -> str:
    """The key of a built-in name, `FILE.py:NAME`, an entry point or a `boundbook.Problem`."""
    if isinstance(given, own.Problem):
        return from_code(InMemory.of(given, given.name, given.objective, given.check))
    if not isinstance(given, str):
        raise UsageError(f"a problem is a name or a boundbook.Problem, not {given!r}.")
    if given in PROBLEMS or given in _NAMED:
        return given
    file, _, attribute = given.rpartition(":")
    if file.endswith(".py"):
        return from_code(InFile.read(folder / typed_path(file), attribute))
    if given.endswith(".py"):
        raise UsageError(f"{given}: name the problem's variable too, as {given}:NAME.")
    installed = installed_problems()
    if given in installed:
        return from_code(Installed(installed[given]))
    raise UsageError(unknown_problem(given, [*PROBLEMS, *installed]))


def installed_problems() -> dict[str, str]:
    """The targets of the entry points, by name."""
    return {point.name: point.value for point in entry_points(group=ENTRY_POINTS)}


def names_code(given: str | own.Problem) -> bool:
    """Whether this is a file or an object, and not a mere name."""
    return not isinstance(given, str) or ".py:" in given or given.endswith(".py")


def unknown_problem(name: str, known: list[str]) -> str:
    if name.lower() in _COLOURING:
        return (
            f"unknown problem {name!r}. Graph colouring is not built in, but is the worked example"
            " of a problem of your own: see docs/own-problems.md."
        )
    return unknown("problem", name, known)


def from_code(code: UserCode) -> str:
    name = code.load("problem", own.Problem).name
    return OwnProblem(name, code.definition_checksum(), code).register()


def own_problem(key: str) -> OwnProblem | None:
    return _NAMED.get(key)


def can_verify(key: str) -> bool:
    return key in PROBLEMS or key in _NAMED


def definition_of(key: str, params: str | None = None) -> Problem:
    """With `params`, which is JSON, its objective can be computed too."""
    if key in PROBLEMS:
        return PROBLEMS[key]
    defined: own.Problem = _NAMED[key].code.load("problem", own.Problem)
    return defined.definition(key, None if params is None else json.loads(params))


def needs_edge_weights(key: str) -> bool:
    """Whether they are worth keeping from a file, though nobody has asked for them."""
    if key in PROBLEMS:
        return PROBLEMS[key].uses_edge_weights
    return bool(_NAMED[key].code.load("problem", own.Problem).uses_edge_weights)


def key_for_reading(given: str | own.Problem | None) -> str | None:
    """For a question about stored runs: a file or an object gives its key, and a name stays."""
    return (
        find_problem(given) if given is not None and names_code(given) else cast(str | None, given)
    )
