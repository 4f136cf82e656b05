"""Checksums that change whenever a function or a problem in memory may behave differently."""

import ast
import dataclasses
import functools
import hashlib
import pickle
import sys
import types
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from boundbook.catalog.user_code.checksums import is_installed, neighbours

_METHODS = (types.FunctionType, staticmethod, classmethod, property)
_CONSTANTS = (str, int, float, tuple, list, dict, set, frozenset)


def object_checksum(given: object) -> str:
    """Of a function or a problem in memory, with the values and functions that it refers to.

    Unlike that of its pickle, it is the same in the next notebook session.
    """
    digest = hashlib.sha256()
    for part in _parts(given, set()):
        digest.update(hashlib.sha256(part if isinstance(part, bytes) else part.encode()).digest())
    return digest.hexdigest()


def _parts(value: Any, seen: set[int]) -> Iterator[str | bytes]:
    if isinstance(value, types.FunctionType | type):
        if id(value) in seen:
            return
        seen.add(id(value))
    inner = _inner_values(value)
    if inner is not None:
        yield f"{type(value).__name__} of {len(inner)}"
        for each in inner:
            yield from _parts(each, seen)
    elif isinstance(value, types.ModuleType):
        yield value.__name__
        if file := _own_file(value):  # a worker imports it from there
            body = ast.parse(file.read_bytes(), file).body
            yield from (each.read_bytes() for each in [file, *neighbours(file, body, ())])
    elif isinstance(value, types.FunctionType | type):
        yield f"{value.__module__}.{value.__qualname__}"
    elif value is None or isinstance(value, str | bytes | int | float):
        yield repr(value)
    else:
        yield pickle.dumps(value, protocol=5)
    if _is_own_class(type(value)):  # a pickle has only the name of its class
        yield from _parts(type(value), seen)


def _inner_values(value: Any) -> list[Any] | None:
    if isinstance(value, types.FunctionType) and not is_installed(Path(value.__code__.co_filename)):
        used = sorted(_global_names(value.__code__) & value.__globals__.keys())
        cells = [cell.cell_contents for cell in value.__closure__ or ()]
        defaults = value.__defaults__, value.__kwdefaults__
        return [value.__code__, defaults, cells, [value.__globals__[name] for name in used]]
    if isinstance(value, types.CodeType):
        return [value.co_code, value.co_names, value.co_varnames, value.co_consts]
    if isinstance(value, type) and (issubclass(value, BaseModel) or _is_own_class(value)):
        return _members(value)
    if isinstance(value, types.MethodType):
        return [value.__func__, value.__self__]
    if isinstance(value, property):
        return [value.fget]
    if isinstance(value, functools.partial):
        return [value.func, value.args, value.keywords]
    if hasattr(value, "__wrapped__") and not isinstance(value, type | types.ModuleType):
        return [value.__wrapped__]
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return [getattr(value, field.name) for field in dataclasses.fields(value)]
    if isinstance(value, dict):
        return list(value.items())
    if isinstance(value, set | frozenset):
        return sorted(value, key=repr)
    return list(value) if isinstance(value, list | tuple) else None


def _members(kind: type) -> list[Any]:
    """A model's fields, and the methods and constants that the user has written."""
    own = [vars(base) for base in kind.__mro__ if _is_own_class(base)]
    return [repr(getattr(kind, "model_fields", None))] + [
        (name, each)
        for members in own
        for name, each in members.items()
        if isinstance(each, _METHODS) or (isinstance(each, _CONSTANTS) and name[0] != "_")
    ]


def _is_own_class(kind: type) -> bool:
    return _is_own_module(kind.__module__)


@functools.cache
def _is_own_module(name: str) -> bool:
    return name == "__main__" or bool(_own_file(sys.modules.get(name)))


def _own_file(module: types.ModuleType | None) -> Path | None:
    """The source of a module that is the user's own, and not a library."""
    if module is None or module.__name__.partition(".")[0] == "boundbook":
        return None
    file = Path(getattr(module, "__file__", None) or "")
    return file if file.suffix == ".py" and not is_installed(file) and file.is_file() else None


def _global_names(code: types.CodeType) -> set[str]:
    nested = (each for each in code.co_consts if isinstance(each, types.CodeType))
    return set(code.co_names).union(*map(_global_names, nested))
