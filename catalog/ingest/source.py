"""What the user named: a file, a folder or a URL, and the checksum that it must have."""

import hashlib
import re
import shutil
from collections.abc import Container, Iterator
from contextlib import ExitStack
from pathlib import Path, PurePosixPath
from tempfile import TemporaryFile
from typing import IO
from urllib.parse import unquote

from boundbook.catalog.common.errors import BoundbookError, UsageError
from boundbook.catalog.common.paths import typed_path
from boundbook.catalog.common.text import printable
from boundbook.catalog.formats.detection.suffixes import stem
from boundbook.catalog.formats.parsing.document import BLOCK_BYTES
from boundbook.catalog.formats.parsing.reading import Unreadable
from boundbook.catalog.ingest.content import READ_ERRORS
from boundbook.catalog.ingest.members import Found, Member, in_file, in_folder

_ALGORITHMS = {32: "md5", 40: "sha1", 64: "sha256", 128: "sha512"}
_URL = re.compile(r"(?P<scheme>\w{2,}://)(?:[^/]*@)?(?P<rest>[^?#]*)", re.S)


class Source:
    def __init__(self, given: str) -> None:
        self._given = given
        url = _URL.match(given)
        self._path = None if url else typed_path(given).absolute()
        # A password or a query may be a secret, so neither is shown or stored.
        self.shown = printable(url["scheme"] + url["rest"] if url else given)
        self.location = printable(str(self._path or self.shown))
        self._file_name = PurePosixPath(unquote(url["rest"])).name if url else Path(given).name

    @property
    def collection(self) -> str:
        """The default for its members."""
        if self._path is not None and self._path.is_dir():
            return printable(self._path.resolve().name) or "default"
        return stem(printable(self._file_name))

    def members(self, checksum: str | None, passed_over: Container[Path]) -> Iterator[Found]:
        member = Member(printable(self._file_name))
        try:
            if not self._given:
                raise Unreadable("the source's name is empty.")
            if self._path is None or not self._path.is_dir():
                yield from self._in_file(member, checksum, passed_over)
            elif checksum:
                raise Unreadable("is a folder, which has no checksum.")
            else:
                yield from in_folder(self._path, passed_over)
        except READ_ERRORS as error:
            yield member, error

    def place(self, member: Member) -> str:
        return ": ".join([self.shown, *member.path])

    def refusal(self, member: Member, error: BaseException) -> str:
        """The place and the cause of an error in reading a member."""
        place, cause = self.place(member), str(error)
        if isinstance(error, Unreadable) and error.line:
            place += f", line {error.line}"
        elif isinstance(error, MemoryError):
            cause = "needs more memory than this machine has free."
        elif isinstance(error, OSError) and error.strerror:
            cause = f"{error.strerror}."
        elif not isinstance(error, BoundbookError):
            cause = f"is damaged or cut short ({error}); fetch it again."
        return f"{place}: {cause}"

    def _in_file(
        self, member: Member, checksum: str | None, passed_over: Container[Path]
    ) -> Iterator[Found]:
        with ExitStack() as stack:
            stream: IO[bytes]
            if self._path is None:
                from boundbook.catalog.ingest.download import download

                stream = stack.enter_context(TemporaryFile())
                download(self._given, stream)
            elif self._path.is_file() and self._path.resolve() in passed_over:
                raise Unreadable("is the database itself.")
            else:
                stream = stack.enter_context(self._path.open("rb"))
            if not stream.seekable():  # a pipe
                pipe, stream = stream, stack.enter_context(TemporaryFile())
                shutil.copyfileobj(pipe, stream)
            if checksum:
                algorithm, expected = parse_checksum(checksum)
                if (found := digest(stream, algorithm)) != f"{algorithm}:{expected}":
                    raise Unreadable(
                        f"its checksum is {found}, not {expected}, so it is not the file meant;"
                        " nothing of it was stored."
                    )
            stream.seek(0)
            yield from in_file(member, lambda: stream)


def parse_checksum(checksum: str) -> tuple[str, str]:
    """The algorithm and the hexadecimal digits."""
    match = re.fullmatch(r"(?:(\w+)[:=])?([0-9a-f]+)", checksum.strip().lower())
    algorithm = _ALGORITHMS.get(len(match[2])) if match else None
    if not match or not algorithm or match[1] not in (None, algorithm):
        raise UsageError(
            f"--checksum {checksum}: write it as sha256:HEX, with all the digits;"
            " md5, sha1 and sha512 are known too."
        )
    return algorithm, match[2]


def digest(stream: IO[bytes], algorithm: str = "sha256") -> str:
    """The checksum of the whole stream, as `sha256:HEX`."""
    stream.seek(0)
    state = hashlib.new(algorithm, usedforsecurity=False)
    while chunk := stream.read(BLOCK_BYTES):
        state.update(chunk)
    return f"{algorithm}:{state.hexdigest()}"
