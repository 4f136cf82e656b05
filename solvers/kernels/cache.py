"""Where compiled kernels are kept on disk.

Numba's own cache lies beside the source, which may be read-only, and misses a change to a
function in another file. Ours lies in the user's cache folder (or `$BOUNDBOOK_CACHE`), under a
digest of the kernel's module and of every module of ours that it imports, however indirectly.
"""

import ast
import hashlib
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path
from typing import Any

from filelock import FileLock
from numba.core import caching
from numba.core.runtime import rtsys
from numba.cpython import hashing  # noqa: F401  It gives the linker the secret of `hash`.
from platformdirs import user_cache_path

_ROOT = Path(__file__).parents[2]
_PACKAGE = "boundbook."


def keep_on_disk(dispatcher: Any) -> None:
    """Cache a compiled function, unless no folder can be written: then each process compiles."""
    with suppress(OSError):
        dispatcher._cache = _Cache(dispatcher.py_func)


@cache
def source_digest(file: Path) -> str:
    files, pending = set(), [file]
    while pending:
        if (next_file := pending.pop()) not in files:
            files.add(next_file)
            pending += _imported_by(next_file)
    contents = sorted(hashlib.sha256(each.read_bytes()).digest() for each in files)
    return hashlib.sha256(b"".join(contents)).hexdigest()[:16]


@cache
def _imported_by(file: Path) -> list[Path]:
    modules = [
        module.removeprefix(_PACKAGE).replace(".", "/")
        for module in _imports(ast.parse(file.read_bytes()))
        if module.startswith(_PACKAGE)
    ]
    candidates = (_ROOT / f"{module}.py" for module in modules)
    return [candidate for candidate in candidates if candidate.is_file()]


def _imports(node: ast.AST) -> Iterator[str]:
    """Every dotted name that an import statement may mean as a module, at any depth."""
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        yield str(node.module)
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    # Only blocks hold statements. Walking the expressions too would slow every worker's start.
    for block in ("body", "orelse", "finalbody", "handlers", "cases"):
        for statement in getattr(node, block, ()):
            yield from _imports(statement)


@cache
def _folder(module: str, file: Path) -> Path:
    root = Path(os.environ.get("BOUNDBOOK_CACHE") or user_cache_path("boundbook"))
    folder = root / "kernels" / f"{module}-{source_digest(file)}"
    folder.mkdir(parents=True, exist_ok=True)
    return folder


class _Locator(caching._CacheLocator):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any], file: str) -> None:
        self._py_file = file
        self._line = function.__code__.co_firstlineno
        self._folder = _folder(function.__module__, Path(file))

    def get_cache_path(self) -> str:
        return str(self._folder)

    def get_source_stamp(self) -> str:
        return self._folder.name

    def get_disambiguator(self) -> str:
        return str(self._line)

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> "_Locator":
        return cls(function, file)


class _Implementation(caching.CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = (_Locator,)


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    _impl_class = _Implementation

    def save_overload(self, signature: Any, compiled: Any) -> None:
        # Two workers that save at once could pair one's index with the other's code.
        # A full or read-only disk costs only the next process's time.
        with suppress(OSError), FileLock(Path(self.cache_path, "lock")):
            super().save_overload(signature, compiled)

    def load_overload(self, signature: Any, target: Any) -> Any:
        # Numba would first register all that it can compile, which takes longer than the rest
        # of a short command. Finished code needs only the runtime.
        rtsys.initialize(target)
        with self._guard_against_spurious_io_errors(), ExitStack() as held:
            with suppress(OSError):
                held.enter_context(FileLock(Path(self.cache_path, "lock")))
            return self._load_overload(signature, target)
