"""Any program as a solver. It is started from a list of arguments, never through a shell."""

import hashlib
import io
import math
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import BaseModel, create_model

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.paths import typed_path
from boundbook.catalog.runs.config import PROGRAM, spell_value
from boundbook.catalog.runs.implementation import Call, Identity, Solve, Timing
from boundbook.catalog.runs.machine import package_version
from boundbook.catalog.runs.outside.description import PLACEHOLDER, Description
from boundbook.catalog.runs.outside.output import OutputReader
from boundbook.solvers.context import Context, Refused
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options
from boundbook.solvers.problems import PROBLEMS


@dataclass(frozen=True)
class Program:
    description: Description
    folder: Path
    """Where the description lies, and where its own relative paths start."""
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

    @contextmanager
    def prepare(self, call: Call) -> Iterator[Solve]:
        from boundbook.catalog.formats import write_graph

        given = call.parameters.model_dump(exclude_defaults=True)
        for name in given.keys() - self.description.placeholders:
            raise Refused(f"the command of {self.name} has no place for the parameter {name}")
        with tempfile.TemporaryDirectory(dir=call.scratch) as folder:
            path = Path(folder, f"graph{self.description.input.suffix}")
            with path.open("wb") as file:
                write_graph(self._input(call.graph), self.description.input.format, file)
            problem = PROBLEMS[self.description.problem]
            reader = OutputReader(self.description.output, problem, call.graph)
            yield lambda context: self._run(call, path, reader, context)

    def _input(self, graph: Graph) -> Graph:
        if not PROBLEMS[self.description.problem].uses_weights:
            graph = Graph.from_edges(graph.n, graph.edges)
        return graph.complement() if self.description.input.complement else graph

    def _run(self, call: Call, path: Path, reader: OutputReader, context: Context) -> Timing:
        values = {**dict(call.settings), **dict(call.parameters), "graph": str(path)}
        values |= {"seed": context.seed, "threads": context.threads}
        command = self._command(values | {"time_limit": math.ceil(context.remaining)})
        with (
            path.open("rb") as graph,
            subprocess.Popen(
                command, stdin=graph, stdout=subprocess.PIPE, cwd=path.parent
            ) as child,
        ):
            # Asked to end, it can still print what it has. If it will not, its worker is killed.
            deadline = threading.Timer(context.remaining, child.terminate)
            deadline.start()
            try:
                assert child.stdout is not None
                for line in io.TextIOWrapper(child.stdout, encoding="utf-8", errors="replace"):
                    context.log(line.rstrip("\n"))
                    # A last line without its end may have been cut off in the middle of a number.
                    if line.endswith("\n") or child.wait() in self.description.output.exit_codes:
                        reader.read(line, context)
                code = child.wait()
            finally:
                deadline.cancel()
                child.kill()
        if code in self.description.output.exit_codes:
            reader.finish(context)
        elif not context.expired:
            raise BoundbookError(f"{Path(command[0]).name} ended with exit status {code}")
        return Timing(reader.seconds)

    def _command(self, values: dict[str, Any]) -> list[str]:
        """The arguments with the known placeholders filled in, and with absolute paths."""
        is_users = values.get(PROGRAM) != self.description.settings.get(PROGRAM)
        known = {**values, "folder": str(self.folder), "python": sys.executable}
        program, *arguments = (
            PLACEHOLDER.sub(lambda m: spell_value(known.get(m[1], m[0])), argument)
            for argument in self.description.command
        )
        start = self.working_folder if is_users else self.folder
        found = shutil.which(program) if Path(program).name == program else None
        # As text: on Windows, Python 3.11 finds no program by a Path.
        found = found or shutil.which(str(start / typed_path(program)))
        if found is None:
            way_out = f"; give its path with --set {PROGRAM}=PATH" if PROGRAM in values else ""
            raise BoundbookError(f"solver {self.name}: no program {program!r} can be run{way_out}.")
        beside = [str(self.folder / argument) for argument in arguments]
        files = [b if _is_file(b) else a for a, b in zip(arguments, beside, strict=True)]
        return [str(Path(found).absolute()), *files]


def _is_file(argument: str) -> bool:
    try:
        return Path(argument).is_absolute() and Path(argument).is_file()
    except OSError:  # such as an argument too long to be a path
        return False
