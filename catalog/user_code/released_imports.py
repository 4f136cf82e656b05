"""The imports from `solvers.…` that an earlier manual showed, which users' files may still have.

Our finder comes last, so a package `solvers` of the user's own always wins.
"""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

_PACKAGE = "solvers"
_MODULES = {f"{_PACKAGE}.{name}" for name in ("context", "graph", "options", "solver")}


class _Aliases(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name != _PACKAGE and name not in _MODULES:
            return None
        return ModuleSpec(name, self, is_package=name == _PACKAGE)

    def exec_module(self, module: ModuleType) -> None:
        if module.__name__ in _MODULES:
            sys.modules[module.__name__] = import_module(f"boundbook.{module.__name__}")


_ALIASES = _Aliases()


def allow_released_imports() -> None:
    """Call this before a user's code is loaded, and after its folders are on the path."""
    if _ALIASES not in sys.meta_path:
        sys.meta_path.append(_ALIASES)
    # What stood in for the package in one user's file must not hide the next file's own package.
    if getattr(sys.modules.get(_PACKAGE), "__loader__", None) is _ALIASES:
        for name in (_PACKAGE, *_MODULES):
            sys.modules.pop(name, None)
