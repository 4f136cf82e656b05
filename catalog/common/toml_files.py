"""Reading a TOML file that a person wrote into a typed model."""

import codecs
import tomllib
import typing
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from boundbook.catalog.common.errors import BoundbookError, unknown
from boundbook.catalog.common.options import cause_of

M = TypeVar("M", bound=BaseModel)


def read_toml(path: Path, model: type[M]) -> M:
    try:
        content = tomllib.loads(_decode(path.read_bytes()))
    except OSError as error:
        raise BoundbookError(f"{path}: {error.strerror}.") from None
    except UnicodeDecodeError as error:
        line = error.object[: error.start].count(b"\n") + 1
        raise BoundbookError(f"{path}, line {line}: not UTF-8; save the file as UTF-8.") from None
    except tomllib.TOMLDecodeError as error:
        raise BoundbookError(f"{path}: not valid TOML: {error}.") from None
    try:
        return model.model_validate(content)
    except ValidationError as error:
        # A misspelt key also shows as a missing one; the misspelling is the cause.
        fault = min(error.errors(), key=lambda each: each["type"] != "extra_forbidden")
        raise BoundbookError(f"{path}: {_explain(model, fault)}") from None


def _decode(raw: bytes) -> str:
    is_utf16 = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = raw.decode("utf-16" if is_utf16 else "utf-8-sig")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _explain(model: type[BaseModel], fault: Any) -> str:
    steps = fault["loc"]
    if fault["type"] == "extra_forbidden":
        return _place(steps[:-1]) + unknown("key", steps[-1], _keys_at(model, steps[:-1]))
    if fault["type"] == "missing":
        return f"{_place(steps[:-1])}the key {steps[-1]!r} is required."
    given = "" if isinstance(fault["input"], dict) else f" (it is {fault['input']!r})"
    return f"{_place(steps)}{cause_of(fault['msg'])}{given}."


def _place(steps: Sequence[str | int]) -> str:
    """`run 2, solver 1: `, counting from 1."""
    words = "".join(f" {step + 1}" if isinstance(step, int) else f", {step}" for step in steps)
    return f"{words[2:]}: " if words else ""


def _keys_at(model: type[BaseModel], steps: Sequence[str | int]) -> list[str]:
    fields = {field.alias or name: field for name, field in model.model_fields.items()}
    for index, step in enumerate(steps):
        if step in fields:
            return _keys_at(_model_in(fields[str(step)].annotation) or model, steps[index + 1 :])
    return list(fields)


def _model_in(kind: Any) -> type[BaseModel] | None:
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        return kind
    return next(filter(None, map(_model_in, typing.get_args(kind))), None)
