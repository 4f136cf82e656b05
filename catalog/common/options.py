"""Turning what a user typed into typed options, with errors that name the key."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from boundbook.catalog.common.errors import UsageError, unknown
from boundbook.catalog.common.sweeps import Repeated

M = TypeVar("M", bound=BaseModel)


def assignments(flag: str, items: Iterable[str], may_repeat: bool = False) -> dict[str, Any]:
    """`KEY=VALUE` arguments as a mapping. A hyphen in a key stands for an underscore."""
    result: dict[str, Repeated] = {}
    for item in items:
        key, equals, value = item.partition("=")
        key = key.strip().replace("-", "_")
        if not equals or not key:
            raise UsageError(f"{flag} {item}: write it as KEY=VALUE.")
        if key in result and not may_repeat:
            raise UsageError(f"{flag} {key} is given twice.")
        result.setdefault(key, Repeated()).append(value.strip())
    return {key: values if len(values) > 1 else values[0] for key, values in result.items()}


def chosen(kind: str, models: Mapping[str, type[M]], name: str, settings: Mapping[str, Any]) -> M:
    """The model of this name with these settings. `kind` says what the names stand for."""
    if name not in models:
        raise UsageError(unknown(kind, name, models))
    return validated(models[name], settings, name)


def validated(model: type[M], values: Mapping[str, Any], place: str, kind: str = "setting") -> M:
    """`values` as a `model`, where text is converted to each field's type."""
    for key in values:
        if key not in model.model_fields:
            raise UsageError(f"{place}: {unknown(kind, key, model.model_fields)}")
    try:
        return model.model_validate(dict(values))
    except ValidationError as error:
        fault = error.errors()[0]
        cause = cause_of(fault["msg"])
        if not fault["loc"]:
            raise UsageError(f"{place}: {cause}.") from None
        if fault["type"] == "missing":
            raise UsageError(f"{place}: the {kind} {fault['loc'][0]} is required.") from None
        raise UsageError(f"{place}: {fault['loc'][0]}={fault['input']}: {cause}.") from None


def cause_of(message: str) -> str:
    """One of pydantic's messages, as a part of our own sentence."""
    cause = message.removeprefix("Value error, ").rstrip(".")
    return cause[0].lower() + cause[1:]
