"""The TOML file that says how to call a program and how to read what it prints."""

import re
from pathlib import Path
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from boundbook.catalog.common.errors import BoundbookError, UsageError, unknown
from boundbook.catalog.common.toml_files import read_toml
from boundbook.catalog.problems.named import definition_of, find_problem, names_code
from boundbook.solvers.options import Options
from boundbook.solvers.problems.definition import Problem

SHIPPED = Path(__file__).with_name("descriptions")
PLACEHOLDER = re.compile(r"\{(\w+)\}")
_ALWAYS_KNOWN = ("graph", "folder", "python", "program", "seed", "threads", "time_limit")


def _pattern(text: str) -> str:
    try:
        re.compile(text)
    except re.error as error:
        raise ValueError(f"not a regular expression: {error}") from None
    return text


def _pattern_with_group(text: str) -> str:
    if re.compile(_pattern(text)).groups != 1:
        raise ValueError("the pattern needs exactly one group in parentheses")
    return text


def _pattern_with_groups(text: str) -> str:
    if not re.compile(_pattern(text)).groups:
        raise ValueError("the pattern needs a group in parentheses")
    return text


Pattern = Annotated[str, AfterValidator(_pattern)]
Capture = Annotated[str, AfterValidator(_pattern_with_group)]
Summands = Annotated[str, AfterValidator(_pattern_with_groups)]


class Input(Options):
    format: str = "dimacs"
    suffix: str = Field(".txt", pattern=r"^(\.\w+)+$")
    complement: bool = False


class Output(Options):
    """Each pattern is searched for in every line of the standard output."""

    solution: Capture | None = None
    kind: Literal["vertices", "parts", "edits"] = "vertices"
    first_vertex: int = 1
    spans_lines: bool = False
    value: Capture | None = None
    bound: Capture | None = None
    seconds: Summands | None = None
    optimal: Pattern | None = None
    optimal_on_exit: bool = False
    exit_codes: list[int] = Field([0])
    left_out: bool = False
    """The vertices that it prints are those outside the solution, as a cover is of an
    independent set."""
    terminal: bool = False
    """Its output goes to a terminal, where C's library passes on each line at once."""


class Description(Options):
    name: str = Field(min_length=1)
    summary: str = ""
    problem: str
    command: list[str] = Field(min_length=1)
    packages: list[str] = Field([])
    settings: dict[str, bool | int | float | str] = Field({})
    input: Input = Input()
    output: Output

    @property
    def placeholders(self) -> set[str]:
        return set(PLACEHOLDER.findall(" ".join(self.command)))

    def fault_for(self, problem: Problem) -> str | None:
        known = {*_ALWAYS_KNOWN, *self.settings, *problem.parameters.model_fields}
        for name in self.placeholders - known:
            return f"command: {unknown('placeholder', name, known)}"
        if not (self.output.solution or self.output.bound):
            return "output: give a pattern for the solution, the bound or both."
        kinds = ["vertices"] if problem.shape == "subset" else ["parts"]
        kinds += ["edits"] * problem.parts_are_clusters
        if self.output.solution and self.output.kind not in kinds:
            return f"output: for {problem.title}, kind must be {' or '.join(kinds)}."
        return None


def read_description(path: Path, key: str) -> Description:
    description, problem = read_toml(path, Description), definition_of(key)
    meant = description.problem
    if meant != problem.title and (
        not names_code(meant) or find_problem(meant, path.parent) != key
    ):
        raise UsageError(f"{path}: describes a solver of {meant}, not {problem.title}.")
    if fault := description.fault_for(problem):
        raise BoundbookError(f"{path}: {fault}")
    return description


def shipped_descriptions(problem: str) -> dict[str, Path]:
    return {path.stem: path for path in sorted((SHIPPED / problem).glob("*.toml"))}
