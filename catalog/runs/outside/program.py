"""Any program as a solver. It is started from a list of arguments, never through a shell."""

import hashlib
import math
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import BaseModel, create_model

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.paths import typed_path
from boundbook.catalog.runs.config import PROGRAM, spell_value
from boundbook.catalog.runs.implementation import Call, Identity, Solve
from boundbook.catalog.runs.machine import package_version
from boundbook.catalog.runs.outside.child import Child
from boundbook.catalog.runs.outside.description import PLACEHOLDER, SHIPPED, Description
from boundbook.catalog.runs.outside.output import OutputReader
from boundbook.catalog.runs.outside.watching import Watch
from boundbook.solvers.context import Refused
from boundbook.solvers.options import Options

_LARGEST_KEPT_FILE = 2**20


@dataclass(frozen=True)
class Program:
    description: Description
    file: Path
    """Where the description lies. Its own relative paths start in that folder."""
    working_folder: Path
    """Where a path that the user gives as the setting `program` starts."""

    @property
    def name(self) -> str:
        return self.description.name

    @property
    def summary(self) -> str:
        return self.description.summary

    @property
    def settings(self) -> type[BaseModel]:
        defaults = self.description.settings
        fields: dict[str, Any] = {name: (type(value), value) for name, value in defaults.items()}
        if PROGRAM in self.description.placeholders:
            fields.setdefault(PROGRAM, (str, ...))
        return create_model("Settings", __base__=Options, **fields)

    def identity(self, settings: BaseModel) -> Identity:
        """Covers the description, the program, the files in its arguments, and its packages."""
        from boundbook.catalog.formats import check_writable

        check_writable(self.description.input.format)
        described = self.description.model_dump_json(
            exclude={"summary", "settings"}, exclude_defaults=True
        )
        digest = hashlib.sha256(described.encode())
        command = self._command(dict(settings))
        for argument in command:
            if argument != sys.executable and _is_file(argument):
                with Path(argument).open("rb") as file:
                    digest.update(hashlib.file_digest(file, "sha256").digest())
        for package in self.description.packages:
            if (version := package_version(package)) is None:
                raise BoundbookError(f"solver {self.name}: needs `pip install {package}`.")
            digest.update(version.encode())
        return Identity(0, digest.hexdigest(), command[0])

    def files(self, settings: BaseModel) -> dict[str, bytes]:
        """The description, and those files of its command that are text, such as scripts."""
        if self.file.is_relative_to(SHIPPED):
            return {}
        paths = [
            self.file,
            *(Path(each) for each in self._command(dict(settings)) if _is_file(each)),
        ]
        small = (path for path in paths if path.stat().st_size <= _LARGEST_KEPT_FILE)
        return {path.name: text for path in small if b"\0" not in (text := path.read_bytes())}

    @contextmanager
    def prepare(self, call: Call) -> Iterator[Solve]:
        given = call.parameters.model_dump(exclude_defaults=True)
        for name in given.keys() - self.description.placeholders:
            raise Refused(f"the command of {self.name} has no place for the parameter {name}")
        with tempfile.TemporaryDirectory(dir=call.scratch) as folder:
            path = Path(folder, f"graph{self.description.input.suffix}")
            self._write_input(call, path)
            values = {**dict(call.settings), **dict(call.parameters), "graph": str(path)}
            values |= {"seed": call.seed, "threads": call.threads}
            command = self._command(values | {"time_limit": math.ceil(call.time_limit)})
            reader = OutputReader(self.description.output, call.problem, call.graph)
            with Child(command, path, self.description.output.terminal) as child:
                yield lambda context: Watch(self.description, child, reader, context).run()

    def _write_input(self, call: Call, path: Path) -> None:
        from boundbook.catalog.formats import write_graph

        graph, wanted = call.graph, self.description.input
        if not call.problem.uses_weights:
            graph = replace(graph, weights=np.ones(graph.n, np.int64))
        with path.open("wb") as file:
            lost = write_graph(
                graph.complement() if wanted.complement else graph, wanted.format, file
            )
        if graph.edge_weights is not None and (wanted.complement or "edge weights" in str(lost)):
            raise Refused(
                f"the input of {self.name} cannot hold edge weights; use dimacs or cp-lib"
            )

    def _command(self, values: dict[str, Any]) -> list[str]:
        """The arguments with the known placeholders filled in, and with absolute paths."""
        is_users = values.get(PROGRAM) != self.description.settings.get(PROGRAM)
        known = {**values, "folder": str(self.file.parent), "python": sys.executable}
        program, *arguments = (
            PLACEHOLDER.sub(lambda m: spell_value(known.get(m[1], m[0])), argument)
            for argument in self.description.command
        )
        start = self.working_folder if is_users else self.file.parent
        found = shutil.which(program) if Path(program).name == program else None
        # As text: on Windows, Python 3.11 finds no program by a Path.
        found = found or shutil.which(str(start / typed_path(program)))
        if found is None:
            way_out = f"; give its path with --set {PROGRAM}=PATH" if PROGRAM in values else ""
            raise BoundbookError(f"solver {self.name}: no program {program!r} can be run{way_out}.")
        beside = [str(self.file.parent / argument) for argument in arguments]
        files = [b if _is_file(b) else a for a, b in zip(arguments, beside, strict=True)]
        return [str(Path(found).absolute()), *files]


def _is_file(argument: str) -> bool:
    try:
        return Path(argument).is_absolute() and Path(argument).is_file()
    except OSError:  # such as an argument too long to be a path
        return False
