"""The rows of `boundbook solvers`."""

from collections.abc import Iterator
from typing import Any

from boundbook.catalog.problems.named import definition_of, find_problem
from boundbook.catalog.runs.config import spell, spell_value
from boundbook.catalog.runs.implementation import BuiltIn
from boundbook.catalog.runs.outside.program import Program
from boundbook.catalog.runs.planning.lookup import find_solver, named_solvers
from boundbook.solvers.problems import PROBLEMS


def solver_rows(problem: str | None = None) -> Iterator[dict[str, Any]]:
    for each in [find_problem(problem)] if problem else PROBLEMS:
        for name in named_solvers(each):
            solver = find_solver(each, name)
            defaults = solver.settings.model_construct().model_dump(mode="json", warnings=False)
            yield {
                "problem": definition_of(each).title,
                "solver": name,
                "kind": {BuiltIn: "built-in", Program: "program"}.get(type(solver), "function"),
                "settings": spell(defaults),
                "summary": solver.summary,
            }


def setting_rows(problem: str | None = None) -> Iterator[dict[str, Any]]:
    for row in solver_rows(problem):
        model = find_solver(find_problem(problem or row["problem"]), row["solver"]).settings
        for name, field in model.model_json_schema().get("properties", {}).items():
            yield {
                "problem": row["problem"],
                "solver": row["solver"],
                "setting": name,
                "default": spell_value(field.get("default")),
                "choices": ", ".join(map(str, field.get("enum", []))),
                "meaning": " ".join(field.get("description", "").split()),
            }
