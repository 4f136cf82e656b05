"""Where a user's function or problem comes from. Each kind travels to a worker by pickle."""

import inspect
import io
import pickle
import pkgutil
import sys
import sysconfig
import traceback
import types
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from dataclasses import dataclass, field
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any

from boundbook.catalog.common.errors import BoundbookError, UsageError, unknown
from boundbook.catalog.user_code.checksums import above_package, definition_checksum
from boundbook.catalog.user_code.object_checksums import object_checksum
from boundbook.catalog.user_code.released_imports import allow_released_imports


@dataclass(frozen=True)
class InFile:
    """It carries the file's text, so what runs is what was checksummed, on any machine."""

    path: Path
    source: bytes
    attribute: str
    working_folder: Path = field(default_factory=Path.cwd)

    @classmethod
    def read(cls, path: Path, attribute: str) -> "InFile":
        try:
            return cls(path.absolute(), path.read_bytes(), attribute)
        except OSError as error:
            raise BoundbookError(f"{path}: {error.strerror}.") from None

    @property
    def origin(self) -> str:
        return str(self.path)

    @property
    def file_name(self) -> str:
        return self.path.name

    def checksum(self) -> str:
        return sha256(self.source).hexdigest()

    def definition_checksum(self) -> str:
        with blaming(self.origin):
            return definition_checksum(self.path, self.source, self.attribute, self.working_folder)

    def load(self, kind: str, of_type: Any) -> Any:
        with blaming(self.origin):
            members = vars(_module_from(self.path, self.source, self.working_folder))
        fitting = {name: each for name, each in members.items() if isinstance(each, of_type)}
        if self.attribute not in fitting:
            raise UsageError(f"{self.path}: {unknown(kind, self.attribute, fitting)}")
        return fitting[self.attribute]


@dataclass(frozen=True)
class Installed:
    origin: str
    """An entry point's `module:attribute`."""

    @property
    def source(self) -> bytes:
        return self._file().read_bytes()

    @property
    def file_name(self) -> str:
        return self._file().name

    def checksum(self) -> str:
        return sha256(self.source).hexdigest()

    def definition_checksum(self) -> str:
        return definition_checksum(self._file(), self.source, self.origin.partition(":")[2])

    def load(self, kind: str, of_type: Any) -> Any:
        with blaming(self.origin):
            allow_released_imports()
            found = pkgutil.resolve_name(self.origin)
        if not isinstance(found, of_type):
            raise UsageError(f"{self.origin}: is not a {kind}.")
        return found

    def _file(self) -> Path:
        self.load("name", object)
        return Path(inspect.getfile(sys.modules[self.origin.partition(":")[0]]))


@dataclass(frozen=True)
class InMemory:
    """An object that a program or a notebook hands us."""

    pickled: bytes
    digest: str
    source: bytes
    file_name: str
    import_path: tuple[str, ...]
    origin: str = "a Python object"

    @classmethod
    def of(cls, given: object, name: str, *functions: object) -> "InMemory":
        """`functions` are those whose text is worth keeping."""
        sources = []
        for function in functions:
            with suppress(OSError, TypeError):
                sources.append(inspect.getsource(function))  # type: ignore[arg-type]
        try:
            pickled, digest = _pickled(given, functions), object_checksum(given)
        except (pickle.PicklingError, TypeError, AttributeError) as error:
            raise UsageError(
                f"{name}: cannot be sent to a worker process ({error});"
                " open files, locks and databases inside the function."
            ) from None
        folders = tuple(str(Path(folder).absolute()) for folder in sys.path)
        return cls(pickled, digest, "\n".join(sources).encode(), f"{name}.py", folders)

    def checksum(self) -> str:
        return self.digest

    def definition_checksum(self) -> str:
        return self.digest

    def load(self, kind: str, of_type: Any) -> Any:
        with blaming(self.origin):
            return _unpickled(self.pickled, self.import_path)


UserCode = InFile | Installed | InMemory


@contextmanager
def blaming(place: str, passing: tuple[type[Exception], ...] = ()) -> Iterator[None]:
    """A fault in the user's code is an error that names it. What it prints is not our output."""
    try:
        with redirect_stdout(sys.stderr):
            yield
    except (Exception, SystemExit) as error:
        if isinstance(error, (BoundbookError, *passing)):
            raise
        lines = [f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == place]
        where = f"{place}, line {lines[-1]}" if lines else place
        raise BoundbookError(f"{where}: {type(error).__name__}: {error}") from None


@cache
def _module_from(path: Path, source: bytes, working_folder: Path) -> types.ModuleType:
    module = types.ModuleType(f"boundbook_solver_{sha256(source).hexdigest()[:12]}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    _allow_imports_from(*map(str, (path.parent, above_package(path), working_folder)))
    exec(compile(source, path, "exec"), vars(module))
    return module


@cache
def _unpickled(pickled: bytes, import_path: tuple[str, ...]) -> Any:
    _allow_imports_from(*import_path)
    return pickle.loads(pickled)


def _allow_imports_from(*folders: str) -> None:
    """The code may import its neighbours. They come last, so that they hide no library."""
    sys.path += [folder for folder in dict.fromkeys(folders) if folder not in sys.path]
    allow_released_imports()


def _pickled(given: object, functions: tuple[object, ...]) -> bytes:
    """The user's own functions go by value: a worker might not find their module, or find it
    edited since it was imported here."""
    import cloudpickle

    class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, value: object) -> Any:
            # A model that is defined in a function holds on to all that function's variables.
            if isinstance(value, type) and getattr(value, "__pydantic_complete__", False):
                value.__pydantic_parent_namespace__ = None  # type: ignore[attr-defined]
            return super().reducer_override(value)

    modules = {sys.modules.get(getattr(each, "__module__", "")) for each in functions}
    installed = tuple(sysconfig.get_paths()[kind] for kind in ("stdlib", "purelib", "platlib"))
    own = [
        module
        for module in modules
        if not (getattr(module, "__file__", None) or installed[0]).startswith(installed)
    ]
    for module in own:
        cloudpickle.register_pickle_by_value(module)
    try:
        Pickler(pickled := io.BytesIO()).dump(given)
        return pickled.getvalue()
    finally:
        for module in own:
            cloudpickle.unregister_pickle_by_value(module)
