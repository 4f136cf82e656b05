"""Graphs that have been read, waiting to be stored.

A graph's collection depends on what the other folders of its source hold, and an archive's
checksum comes after its last member, so nothing is stored before the source has been read through.
"""

import os
import pickle
from collections.abc import Iterable, Iterator
from typing import IO, NamedTuple

from boundbook.catalog.graphs.store import Origin, Packed
from boundbook.catalog.ingest.members import Member

Entry = tuple[str, Packed, Origin]
_BATCH_GRAPHS = 500
_BATCH_BYTES = 32 << 20


class StagedFile(NamedTuple):
    """One file's graphs: the name and hash of each, and where they lie."""

    member: Member
    graphs: list[tuple[str, str]]
    offset: int
    size: int


class Staging:
    def __init__(self, scratch: IO[bytes]) -> None:
        self.files: list[StagedFile] = []
        self._scratch = scratch

    def put(self, member: Member, entries: Iterable[Entry]) -> None:
        """All of a file's graphs or, if reading them fails, none."""
        offset, graphs = self._scratch.seek(0, os.SEEK_END), []
        for entry in entries:
            pickle.dump(entry, self._scratch)
            graphs.append((entry[0], entry[1].hash))
        self.files.append(StagedFile(member, graphs, offset, self._scratch.tell() - offset))

    def take(self, file: StagedFile) -> Iterator[Entry]:
        self._scratch.seek(file.offset)
        for _ in file.graphs:
            yield pickle.load(self._scratch)

    def discard(self, archive: Member) -> int:
        """Forget an archive's files, which are the last, and say how many they were."""
        count, depth = len(self.files), len(archive.path)
        while self.files and self.files[-1].member.path[:depth] == archive.path:
            self.files.pop()
        return count - len(self.files)

    def batches(self) -> Iterator[list[StagedFile]]:
        """The files, as many at a time as make a short transaction."""
        batch, graphs, size = [], 0, 0
        for file in self.files:
            batch.append(file)
            graphs, size = graphs + len(file.graphs), size + file.size
            if graphs >= _BATCH_GRAPHS or size >= _BATCH_BYTES or file is self.files[-1]:
                yield batch
                batch, graphs, size = [], 0, 0
