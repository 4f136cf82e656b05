"""Checksums that change whenever a piece of a user's code may behave differently."""

import ast
import dataclasses
import functools
import hashlib
import pickle
import sysconfig
import types
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pydantic import BaseModel

_LOOK_UP_BY_TEXT = {"globals", "eval", "exec", "vars"}


def definition_checksum(path: Path, source: bytes, attribute: str) -> str:
    """Of a file, and of the neighbouring modules that it imports. The file is not executed.

    Comments are left out, and so are functions and imports that nothing else in the file uses.
    The solvers beside a problem can thus be edited without making it another problem.
    """
    lines = source.decode(errors="replace").splitlines()
    statements = _needed(ast.parse(source, path).body, attribute)
    digest = hashlib.sha256(attribute.encode())
    for statement in statements:
        first = min(each.lineno for each in [statement, *getattr(statement, "decorator_list", [])])
        code = (line.rstrip() for line in lines[first - 1 : statement.end_lineno])
        digest.update("\n".join(e for e in code if e and not e.lstrip().startswith("#")).encode())
    for neighbour in sorted(_neighbours(path.parent, statements, set())):
        digest.update(neighbour.read_bytes())
    return digest.hexdigest()


def _needed(statements: list[ast.stmt], attribute: str) -> list[ast.stmt]:
    used = {attribute}
    while True:
        needed = [each for each in statements if not _binds(each) or _binds(each) & used]
        names = {n.id for each in needed for n in ast.walk(each) if isinstance(n, ast.Name)}
        if names & _LOOK_UP_BY_TEXT:
            return statements
        if names <= used:
            return needed
        used |= names


def _binds(statement: ast.stmt) -> set[str]:
    """The names that a statement defines, if that is all that it does."""
    if isinstance(statement, ast.FunctionDef) and not statement.decorator_list:
        return {statement.name}
    if isinstance(statement, ast.Import | ast.ImportFrom):
        names = {(each.asname or each.name).partition(".")[0] for each in statement.names}
        return set() if "*" in names else names
    return set()


def _neighbours(folder: Path, statements: list[ast.stmt], found: set[Path]) -> set[Path]:
    for node in (node for each in statements for node in ast.walk(each)):
        if not isinstance(node, ast.Import | ast.ImportFrom):
            continue
        package = getattr(node, "module", None) or ""
        for module in (package, *(f"{package}.{each.name}" for each in node.names)):
            stem = module.strip(".").replace(".", "/")
            for root in (folder, folder.parent):
                for file in (root / f"{stem}.py", root / stem / "__init__.py"):
                    if stem and file.is_file() and file not in found and not _is_installed(file):
                        found.add(file)
                        _neighbours(folder, ast.parse(file.read_bytes(), file).body, found)
    return found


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
    elif isinstance(value, types.FunctionType | type):
        yield f"{value.__module__}.{value.__qualname__}"
    elif value is None or isinstance(value, str | bytes | int | float):
        yield repr(value)
    else:
        yield pickle.dumps(value, protocol=5)


def _inner_values(value: Any) -> list[Any] | None:
    if isinstance(value, types.FunctionType) and not _is_installed(
        Path(value.__code__.co_filename)
    ):
        used = sorted(_global_names(value.__code__) & value.__globals__.keys())
        cells = [cell.cell_contents for cell in value.__closure__ or ()]
        defaults = value.__defaults__, value.__kwdefaults__
        return [value.__code__, defaults, cells, [value.__globals__[name] for name in used]]
    if isinstance(value, types.CodeType):
        return [value.co_code, value.co_names, value.co_varnames, value.co_consts]
    if isinstance(value, type) and issubclass(value, BaseModel):
        return [repr(value.model_fields)]
    if isinstance(value, type) and value.__module__ == "__main__":
        return [each for each in vars(value).values() if isinstance(each, types.FunctionType)]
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


def _global_names(code: types.CodeType) -> set[str]:
    nested = (each for each in code.co_consts if isinstance(each, types.CodeType))
    return set(code.co_names).union(*map(_global_names, nested))


def _is_installed(file: Path) -> bool:
    folders = sysconfig.get_paths()
    return any(file.is_relative_to(folders[kind]) for kind in ("stdlib", "purelib", "platlib"))
