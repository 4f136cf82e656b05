"""The TOML file that says how to call a program and how to read what it prints."""

import re
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from boundbook.catalog.common.errors import UsageError, unknown
from boundbook.catalog.common.toml_files import read_toml
from boundbook.solvers.options import Options
from boundbook.solvers.problems import PROBLEMS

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

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.problem not in PROBLEMS:
            raise ValueError(unknown("problem", self.problem, PROBLEMS))
        problem = PROBLEMS[self.problem]
        known = {*_ALWAYS_KNOWN, *self.settings, *problem.parameters.model_fields}
        for name in self.placeholders - known:
            raise ValueError(f"command: {unknown('placeholder', name, known)}")
        if not (self.output.solution or self.output.bound):
            raise ValueError("output: give a pattern for the solution, the bound or both")
        kinds = ["vertices"] if problem.shape == "subset" else ["parts"]
        kinds += ["edits"] * problem.parts_are_clusters
        if self.output.solution and self.output.kind not in kinds:
            raise ValueError(f"output: for {self.problem}, kind must be {' or '.join(kinds)}")
        return self


def read_description(path: Path, problem: str) -> Description:
    description = read_toml(path, Description)
    if description.problem != problem:
        raise UsageError(f"{path}: describes a solver of {description.problem}, not {problem}.")
    return description


def shipped_descriptions(problem: str) -> dict[str, Path]:
    return {path.stem: path for path in sorted((SHIPPED / problem).glob("*.toml"))}
