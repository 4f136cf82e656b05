"""Sweeps of a parameter, a setting or the seed: `2,6,10`, `2..n-1:4`, `n/5,n/3`."""

import ast
import math
import operator
import re
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

from pydantic import BaseModel, ValidationError

from boundbook.catalog.common.errors import UsageError

MOST_VALUES = 100_000
_OPERATIONS: dict[type[ast.AST], Callable[[Fraction, Fraction], Fraction | int]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv,
}


def sweep(text: str, n: int) -> list[int]:
    """The values for a graph of n vertices. A range includes its ends; fractions round down."""
    values: list[int] = []
    for item in text.split(","):
        match = re.fullmatch(r"([^:]*?)(?:\.\.([^:]*)(?::(.*))?)?", item)
        try:
            if not match:
                raise SyntaxError
            first = _whole(match[1], n)
            last = first if match[2] is None else _whole(match[2], n)
            step = 1 if match[3] is None else _whole(match[3], n)
        except (SyntaxError, ValueError, ZeroDivisionError, OverflowError, RecursionError):
            raise UsageError(
                f"{text!r} is not a whole number or a sweep such as 2,6,10 or n/5 or 2..n-1:4."
            ) from None
        if step < 1 and "n" not in match[3]:
            raise UsageError(f"{text!r}: the step must be at least 1.")
        if (last - first) // max(step, 1) > MOST_VALUES:
            raise UsageError(f"{text!r} has more than {MOST_VALUES:,} values.")
        values += range(first, last + 1, max(step, 1))
    return list(dict.fromkeys(values))


def numbers_in(text: str) -> list[int]:
    """A sweep that does not depend on the graph."""
    if re.fullmatch(r"\s*[+-]?\d+\s*", text):
        return [int(text)]
    if "n" in text or not (values := sweep(text, 0)):
        raise UsageError(f"{text!r} is not a whole number, or a sweep such as 1,5,20 or 0..9.")
    return values


class Repeated(list[str]):
    """The values of an option that was given several times."""


def swept(model: type[BaseModel], name: str, given: Any) -> list[Any]:
    """The values that are meant. What the field accepts whole is one value, commas and all."""
    if isinstance(given, Repeated):
        return [value for each in given for value in swept(model, name, each)]
    if _accepts(model, name, given):
        return [given]
    if not isinstance(given, str):
        return (list(given) if isinstance(given, Iterable) else []) or [given]
    items = [item.strip() for item in given.split(",")]
    return [value for item in items for value in (numbers_in(item) if ".." in item else [item])]


def _accepts(model: type[BaseModel], name: str, value: Any) -> bool:
    try:
        model.model_validate({name: value})
    except ValidationError as error:
        return not any(fault["loc"][:1] == (name,) for fault in error.errors())
    return True


def _whole(text: str, n: int) -> int:
    value = _evaluate(ast.parse(text.strip(), mode="eval").body, n)
    if value.denominator != 1 and "n" not in text:
        raise ValueError
    return math.floor(value)


def _evaluate(node: ast.AST, n: int) -> Fraction:
    match node:
        case ast.Name(id="n"):
            return Fraction(n)
        case ast.Constant(value=int() | float() as number):
            return Fraction(str(number))
        case ast.UnaryOp(op=ast.USub()):
            return -_evaluate(node.operand, n)
        case ast.BinOp() if type(node.op) in _OPERATIONS:
            operation = _OPERATIONS[type(node.op)]
            return Fraction(operation(_evaluate(node.left, n), _evaluate(node.right, n)))
    raise ValueError
