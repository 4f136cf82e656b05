"""A user's own problem, as `boundbook.Problem` defines it."""

import inspect
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property, partial
from numbers import Real
from typing import Any, Literal

import numpy as np
from pydantic import BaseModel, create_model

from boundbook.solvers.arrays import Ints
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options
from boundbook.solvers.problems import PROBLEMS, definition
from boundbook.solvers.problems.checks import (
    check_partition,
    check_subset,
    describe_partition,
    describe_subset,
)
from boundbook.solvers.problems.definition import Rejected, Rows, Witness

_VARIADIC = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)


@dataclass(frozen=True)
class Problem:
    """A problem on graphs, with whole values.

    `objective(graph, solution)` gives a solution's value, and `check(graph, solution)` raises
    `Rejected` unless it is feasible. A `subset` is an array of distinct vertices, and a `partition`
    an array with each vertex's part. Both functions get the parameters that they name.
    """

    name: str
    sense: Literal["min", "max"]
    shape: Literal["subset", "partition"]
    objective: Callable[..., int]
    check: Callable[..., object]
    _: KW_ONLY
    parameters: type[BaseModel] | Mapping[str, Any] | None = None
    """A pydantic model, or each parameter's default or type. Otherwise they are the further
    arguments of `objective` and `check`."""
    summary: str = ""
    uses_edge_weights: bool | None = None
    """By default it sees those that a graph has. With True, `solve` keeps them unasked."""
    value_name: str = "objective"
    part_name: str | None = None
    """What the subset, or one part of the partition, is called in tables and drawings."""

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not re.fullmatch(r"\w[\w.+-]{0,99}", self.name):
            raise ValueError(f"name: use letters, digits and hyphens, not {self.name!r}")
        if self.name in PROBLEMS:
            raise ValueError(f"name: {self.name!r} is a built-in problem; choose another")
        for field, choices in (("sense", ("min", "max")), ("shape", ("subset", "partition"))):
            if (given := getattr(self, field)) not in choices:
                raise ValueError(f"{field}: use {choices[0]!r} or {choices[1]!r}, not {given!r}")
        for field in ("objective", "check"):
            self._check_signature(field)

    @cached_property
    def parameter_model(self) -> type[Options]:
        given = self.parameters
        if isinstance(given, type) and issubclass(given, BaseModel):
            return type("Parameters", (given, Options), {"__module__": given.__module__})
        if given is None:
            further = [*_further_arguments(self.objective), *_further_arguments(self.check)]
            given = {each.name: _default_or_type(each) for each in further}
        return parameter_model(given)

    def definition(self, key: str, values: Mapping[str, Any] | None = None) -> definition.Problem:
        """The problem as the rest of boundbook knows it, under these values of its parameters."""
        parameters = None if values is None else self.parameter_model(**values)
        part_name = self.part_name or ("solution" if self.shape == "subset" else "part")
        return definition.Problem(
            name=key,
            summary=self.summary,
            sense=self.sense,
            shape=self.shape,
            objective=partial(self._value, parameters),
            check=self._verify,
            describe=partial(describe_by_shape, self.shape, part_name),
            parameters=self.parameter_model,
            uses_weights=True,
            uses_edge_weights=self.uses_edge_weights is not False,
            value_name=self.value_name,
            part_name=part_name,
        )

    def _check_signature(self, field: str) -> None:
        function = getattr(self, field)
        if not callable(function):
            raise ValueError(f"{field}: give a function, not {function!r}")
        try:
            inspect.signature(function).bind_partial("graph", "solution")
        except TypeError:
            raise ValueError(f"{field}: must take the graph and the solution") from None
        known = {*self.parameter_model.model_fields, "parameters"}
        for argument in _further_arguments(function):
            if argument.name not in known and argument.default is argument.empty:
                raise ValueError(f"{field}: its argument {argument.name} is not a parameter")

    def _check_shape(self, graph: Graph, solution: Ints) -> None:
        (check_subset if self.shape == "subset" else check_partition)(graph, solution)

    def _value(self, parameters: Options | None, graph: Graph, solution: Ints) -> int:
        self._check_shape(graph, solution)
        value = _call(self.objective, graph, solution, parameters)
        if not isinstance(value, Real) or value % 1 != 0:
            raise TypeError(f"the objective gave {value!r}; scale it to whole numbers")
        return int(value)  # type: ignore[call-overload, no-any-return]

    def _verify(self, graph: Graph, parameters: Options, witness: Witness) -> None:
        self._check_shape(graph, witness.solution)
        verdict = _call(self.check, graph, witness.solution, parameters)
        if verdict is not None and not isinstance(verdict, bool | np.bool_):
            raise TypeError(f"check returned {verdict!r}; let it raise boundbook.Rejected instead")
        if verdict is not None and not verdict:
            raise Rejected("check returned False")


def parameter_model(defaults_or_types: Mapping[str, Any]) -> type[Options]:
    """A parameter that is given as a type has no default."""
    fields: dict[str, Any] = {
        name: (given, ...) if isinstance(given, type) else (_type_of(given), given)
        for name, given in defaults_or_types.items()
    }
    return create_model("Parameters", __base__=Options, **fields)


def describe_by_shape(
    shape: str, part_name: str, graph: Graph, witness: Witness, labels: Sequence[str]
) -> Rows:
    if shape == "subset":
        return describe_subset(graph, witness, labels)
    return describe_partition(part_name, witness, labels)


def _type_of(default: object) -> Any:
    return int | None if default is None else type(default)


def _default_or_type(argument: inspect.Parameter) -> Any:
    types = {"int": int, "float": float, "str": str, "bool": bool}
    kind = types.get(getattr(argument.annotation, "__name__", str(argument.annotation)))
    if argument.default is argument.empty:
        return kind or int
    return argument.default if kind is None or argument.default is None else kind(argument.default)


def _further_arguments(function: object) -> list[inspect.Parameter]:
    arguments = inspect.signature(function).parameters.values() if callable(function) else ()
    return [each for each in list(arguments)[2:] if each.kind not in _VARIADIC]


def _call(
    function: Callable[..., Any], graph: Graph, solution: Ints, parameters: Options | None
) -> Any:
    """The function gets a copy, so that what it accepts is what is stored."""
    offered = {"parameters": parameters, **dict(parameters or {})}
    wanted = [each.name for each in _further_arguments(function) if each.name in offered]
    return function(graph, solution.copy(), **{name: offered[name] for name in wanted})
