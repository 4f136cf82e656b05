"""The files in a source: through folders, archives and compression, never unpacked to a path."""

import bz2
import gzip
import io
import lzma
import os
import tarfile
import zipfile
from collections.abc import Callable, Container, Iterator
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Any, Self

from boundbook.catalog.common import limits
from boundbook.catalog.common.text import printable
from boundbook.catalog.formats.detection.suffixes import PACKING, is_one_document, stem
from boundbook.catalog.formats.parsing.document import BLOCK_BYTES, Document
from boundbook.catalog.formats.parsing.reading import Unreadable
from boundbook.catalog.ingest.content import READ_ERRORS, ByteBudget, Content
from boundbook.catalog.ingest.naming import Folder

_COMPRESSIONS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ\0": lzma.open,
    **{b"BZh%d%s" % (level, mark): bz2.open for level in range(10) for mark in (b"1AY", b"\x17rE")},
}


@dataclass(frozen=True)
class Member:
    """A place in a source. `path` is empty for the source itself."""

    file_name: str
    path: tuple[str, ...] = ()
    folder: Folder = ()
    depth: int = 0

    def child(self, inner_path: str) -> "Member":
        parts = [printable(part) for part in PurePosixPath(inner_path.replace("\\", "/")).parts]
        *folders, file_name = [part for part in parts if part.strip("/")] or ["unnamed"]
        own = (*self.folder, stem(self.file_name)) if self.path else ()
        path = (*self.path, "/".join([*folders, file_name]))
        return Member(file_name, path, (*own, *folders), self.depth)


Found = tuple[Member, Document | Exception | None]
"""A document can be read until the next is asked for. None stands for what is passed over."""


def in_folder(root: Path, passed_over: Container[Path]) -> Iterator[Found]:
    seen: set[Path] = set()
    errors: list[OSError] = []
    top = Member(root.name)
    for parent, folders, files in os.walk(root, onerror=errors.append, followlinks=True):
        if (real := Path(parent).resolve()) in seen:
            folders.clear()
            continue
        seen.add(real)
        folders[:] = sorted(name for name in folders if not _is_clutter(name))
        for name in sorted(files):
            path = Path(parent, name)
            member = top.child(path.relative_to(root).as_posix())
            is_special = os.path.exists(path) and not path.is_file()  # noqa: PTH110 (never raises)
            if _is_clutter(name) or is_special or real / name in passed_over:
                yield member, None
            else:
                yield from in_file(member, partial(path.open, "rb"))
    for error in errors:
        yield top.child(Path(error.filename).relative_to(root).as_posix()), error


def in_file(
    member: Member, opener: Callable[[], Any], budget: ByteBudget | None = None, size: int = 0
) -> Iterator[Found]:
    """The file itself or, if it is packed, what is in it. A file on disk has no budget yet."""
    try:
        with ExitStack() as stack:
            stream = stack.enter_context(opener())
            is_on_disk = budget is None
            budget = budget or ByteBudget(os.fstat(stream.fileno()).st_size)
            content = Content(stream, stack, budget, size, is_on_disk)
            if (unpack := _unpacker(content.head, member.file_name)) is None:
                yield member, Document(member.file_name, content.head, content.rewound)
            elif member.depth >= limits.MAX_NESTING:
                raise limits.TooLarge(
                    f"is packed more deeply than the limit of {limits.MAX_NESTING} layers;"
                    " unpack the outer ones first."
                )
            else:
                yield from unpack(replace(member, depth=member.depth + 1), content)
    except READ_ERRORS as error:
        yield member, error


def _unpacker(head: bytes, file_name: str) -> Callable[[Member, Content], Iterator[Found]] | None:
    if head[257:263] == b"ustar\0" or head[257:265] == b"ustar  \0":
        return _in_tar
    if head.startswith((b"PK\3\4", b"PK\5\6")):
        return None if is_one_document(head, file_name) else _in_zip
    for magic, opener in _COMPRESSIONS.items():
        if head.startswith(magic):
            return partial(_decompressed, opener)
    # The oldest tar format has no mark.
    return _in_tar if file_name.lower().endswith(".tar") and b"\0" in head[:100] else None


def _decompressed(opener: Callable[..., Any], member: Member, content: Content) -> Iterator[Found]:
    if member.file_name.lower().endswith(PACKING):
        member = replace(member, file_name=member.file_name.rpartition(".")[0] or "unnamed")
    return in_file(member, partial(opener, io.BufferedReader(content)), content.budget)


def _in_zip(archive: Member, content: Content) -> Iterator[Found]:
    with _from_zip(zipfile.ZipFile, content.rewound()) as opened:
        for entry in sorted(opened.infolist(), key=lambda entry: entry.filename):
            member = archive.child(entry.filename)
            if entry.filename.endswith(("/", "\\")):
                continue
            if _is_clutter(entry.filename):
                yield member, None
            elif entry.flag_bits & 1:
                yield member, Unreadable("is encrypted; unpack the archive first.")
            else:
                opener = partial(_from_zip, opened.open, entry)
                yield from in_file(member, opener, content.budget, entry.file_size)


def _from_zip(function: Callable[[Any], Any], argument: object) -> Any:
    try:
        return function(argument)
    except (NotImplementedError, ValueError, OverflowError) as error:
        raise Unreadable(f"cannot be unzipped here ({error}); unpack the archive first.") from None


class _StrictEntry(tarfile.TarInfo):
    """tarfile takes a missing or damaged header for the end of the archive."""

    @classmethod
    def fromtarfile(cls, archive: tarfile.TarFile) -> Self:
        try:
            return super().fromtarfile(archive)
        except tarfile.HeaderError as error:
            if str(error) == "end of file header":
                raise
            if str(error) in ("empty header", "truncated header"):
                raise EOFError("the archive ends too early") from None
            raise tarfile.ReadError(str(error)) from None


def _in_tar(archive: Member, content: Content) -> Iterator[Found]:
    stream = io.BufferedReader(content)
    with tarfile.open(fileobj=stream, mode="r|", tarinfo=_StrictEntry) as opened:
        for entry in opened:
            member = archive.child(entry.name)
            if entry.isfile() and not _is_clutter(entry.name):
                opener = partial(opened.extractfile, entry)
                yield from in_file(member, opener, content.budget, entry.size)
            elif not entry.isdir():
                yield member, None
    # The compression's checksum comes last.
    while rest := stream.read(BLOCK_BYTES):
        if b"ustar" in rest:
            raise tarfile.ReadError("members follow its end mark")


def _is_clutter(path: str) -> bool:
    """Hidden files and folders, and what macOS adds to an archive."""
    parts = PurePosixPath(path).parts
    return any(part == "__MACOSX" or (part[0] == "." and part != "..") for part in parts)
