"""A problem's parameters, from what a user gives to their one spelling."""

import itertools
import logging
from collections.abc import Iterator, Mapping
from typing import Any

from boundbook.catalog.common.errors import UsageError, unknown
from boundbook.catalog.common.options import validated
from boundbook.catalog.common.sweeps import sweep, swept
from boundbook.catalog.problems.named import definition_of
from boundbook.catalog.storage.keys import params_json
from boundbook.solvers.problems.definition import Problem


def canonical_params(problem: Problem, values: Mapping[str, Any]) -> str:
    """Defaults are filled in, so that an instance has one spelling."""
    typed = validated(problem.parameters, values, f"problem {problem.title}", "parameter")
    return params_json(typed.model_dump(mode="json"))


class ParameterSweep:
    """A whole parameter may be given in terms of the graph's n."""

    def __init__(self, problem: str, given: Mapping[str, Any]) -> None:
        self._problem = definition_of(problem)
        self._given = {name: value for name, value in given.items() if value is not None}
        known = self._problem.parameters.model_fields
        for name in given.keys() - known:
            raise UsageError(f"problem {self._problem.title}: {unknown('parameter', name, known)}")
        self._sweeps = {
            name: ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
            for name, value in self._given.items()
            if known[name].annotation in (int, int | None)
        }

    def check(self) -> None:
        """Refuse the values that are wrong on any graph."""
        fixed = self._values(1)
        for name, text in self._sweeps.items():
            items = [item for item in text.split(",") if "n" not in item]
            fixed[name] = [value for item in items for value in sweep(item, 1)]
        for values in itertools.product(*fixed.values()):
            canonical_params(self._problem, dict(zip(fixed, values, strict=True)))

    def for_graph(self, graph: str, n: int) -> Iterator[str]:
        choices = self._values(n)
        for values in itertools.product(*choices.values()):
            try:
                yield canonical_params(self._problem, dict(zip(choices, values, strict=True)))
            except UsageError as error:  # n/5 is 0 on a small graph
                logging.getLogger("boundbook").warning("%s: left out: %s", graph, error)

    def _values(self, n: int) -> dict[str, list[Any]]:
        model = self._problem.parameters
        return {
            name: sweep(self._sweeps[name], n)
            if name in self._sweeps
            else swept(model, name, given)
            for name, given in self._given.items()
        }
