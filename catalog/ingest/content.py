"""A file's bytes as they come out of an archive, counted against the limits."""

import io
import lzma
import tarfile
import zipfile
import zlib
from contextlib import ExitStack
from tempfile import SpooledTemporaryFile
from typing import IO, Any

from boundbook.catalog.common import limits
from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.formats.parsing.document import BLOCK_BYTES, HEAD_BYTES

IN_MEMORY_BYTES = 16 << 20
READ_ERRORS = (
    BoundbookError,
    OSError,
    EOFError,
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
    tarfile.TarError,
)


class ByteBudget:
    """What one file on disk may unpack to, in all its layers and members together."""

    def __init__(self, packed_bytes: int) -> None:
        self.left = max(limits.ANY_EXPANSION_BYTES, limits.MAX_EXPANSION * packed_bytes)

    def check(self, size: int) -> None:
        if size > self.left:
            raise limits.TooLarge(
                f"the archive unpacks to more than the limit of {limits.MAX_EXPANSION} times its"
                " size; if that is as it should be, unpack it first."
            )


class Content(io.RawIOBase):
    """Read once from its start, or `rewound` at will. `size` is what its archive declares."""

    def __init__(
        self, stream: IO[bytes], stack: ExitStack, budget: ByteBudget, size: int, is_on_disk: bool
    ) -> None:
        self.budget = budget
        self._stream, self._stack, self._size = stream, stack, size
        self._error: Exception | None = None
        self.head = self._next(HEAD_BYTES)
        self._unread = io.BytesIO(self.head)
        is_short = len(self.head) < HEAD_BYTES
        self._whole = stream if is_on_disk else io.BytesIO(self.head) if is_short else None

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        chunk = self._unread.read(len(buffer)) or self._next(len(buffer))
        buffer[: len(chunk)] = chunk
        return len(chunk)

    def rewound(self) -> IO[bytes]:
        if self._whole is None:
            check_unpacked(self._size)
            self.budget.check(self._size - HEAD_BYTES)
            copy = self._stack.enter_context(SpooledTemporaryFile(IN_MEMORY_BYTES))  # noqa: SIM115
            while chunk := self.read(BLOCK_BYTES):
                copy.write(chunk)
                check_unpacked(copy.tell())
            self._whole = copy
        self._whole.seek(0)
        return self._whole

    def _next(self, size: int) -> bytes:
        # A decompressor reports damage once, but both the member and its archive must hear of it.
        if self._error is not None:
            raise self._error
        try:
            chunk = self._stream.read(size)
            self.budget.check(len(chunk))
        except READ_ERRORS as error:
            self._error = error
            raise
        self.budget.left -= len(chunk)
        return chunk


def check_unpacked(size: int) -> None:
    if size > limits.MAX_UNPACKED_BYTES:
        limit = limits.MAX_UNPACKED_BYTES >> 30
        raise limits.TooLarge(
            f"is larger than the limit of {limit} GiB for a packed or fetched file."
        )
