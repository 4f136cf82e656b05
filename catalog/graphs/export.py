"""Writing stored graphs to files."""

import bz2
import filecmp
import gzip
import logging
import lzma
import os
import re
import sys
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any

from sqlalchemy import select

from boundbook.catalog.common.errors import BoundbookError, UsageError
from boundbook.catalog.common.limits import TooLarge
from boundbook.catalog.common.paths import typed_path
from boundbook.catalog.formats import FORMATS, format_named, write_graph
from boundbook.catalog.graphs.names import Name, load_graph
from boundbook.catalog.storage import schema
from boundbook.catalog.storage.codec import unpack_labels
from boundbook.catalog.storage.database import Database

log = logging.getLogger("boundbook")
_COMPRESSORS: dict[str, Callable[..., Any]] = {".gz": gzip.open, ".bz2": bz2.open, ".xz": lzma.open}


def export_graphs(database: Database, names: Sequence[Name], format: str, to: str) -> list[Path]:
    """Write to a file, to a folder, or with `-` to standard output, and return the files.

    `to` is a folder if it is one, ends in a slash, or has no suffix.
    """
    format = format_named(format, for_writing=True)
    target = typed_path(to)
    is_file = to == "-" or (bool(target.suffix) and not target.is_dir() and to[-1] not in "/\\")
    if is_file and len(names) > 1 and format != "graph6":
        raise UsageError(
            f"--to {to}: a {format} file holds one graph, but {len(names)} are chosen;"
            " name a folder, with a slash at its end."
        )
    if to == "-":
        _write(database, names, format, sys.stdout.buffer)
        return []
    files = {target: names} if is_file else _files_in(target, names, FORMATS[format].suffixes[0])
    folder = target.parent if is_file else target
    folder.mkdir(parents=True, exist_ok=True)
    # Every file is written aside first, so that a refusal or a full disk leaves nothing half done.
    with TemporaryDirectory(prefix=".export-", dir=folder) as aside:
        for path, held in files.items():
            draft = Path(aside, path.name)
            with _COMPRESSORS.get(path.suffix, open)(draft, "wb") as stream:
                _write(database, held, format, stream)
            if not is_file and path.exists() and not filecmp.cmp(draft, path, shallow=False):
                raise BoundbookError(
                    f"{path}: is there already, with other content; choose another folder."
                )
        for path in files:
            Path(aside, path.name).replace(path)
    return list(files)


def _files_in(folder: Path, names: Sequence[Name], suffix: str) -> dict[Path, Sequence[Name]]:
    """A file for each name, distinct even where the file system ignores case."""
    repeats = Counter(name.name.casefold() for name in names)
    taken: set[str] = set()
    files: dict[Path, Sequence[Name]] = {}
    for name in names:
        wanted = (
            name.name if repeats[name.name.casefold()] == 1 else f"{name.collection}-{name.name}"
        )
        safe = os.fsencode(re.sub(r'^\.|[\\/:*?"<>|]', "_", wanted))[:200].decode(errors="ignore")
        while safe.casefold() in taken:
            safe += f"-{name.id}"
        taken.add(safe.casefold())
        files[folder / (safe + suffix)] = [name]
    return files


def _write(database: Database, names: Sequence[Name], format: str, stream: IO[bytes]) -> None:
    for name in names:
        with database.read() as connection:
            graph = load_graph(connection, name.graph_hash)
            labels = connection.scalar(
                select(schema.names.c.labels).where(schema.names.c.id == name.id)
            )
        try:
            lost = write_graph(
                graph, format, stream, unpack_labels(labels, graph.n) if labels else None
            )
        except TooLarge as error:
            raise TooLarge(f"{name}: {error}") from None
        for what in lost:
            log.warning(f"Warning: {name}: {format} cannot hold {what}.")
