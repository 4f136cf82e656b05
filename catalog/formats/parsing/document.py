"""One file's content, and the only place where bytes become text."""

import codecs
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from typing import IO

from boundbook.catalog.common import limits
from boundbook.catalog.formats.parsing.reading import Unreadable

HEAD_BYTES = 1 << 16
BLOCK_BYTES = 1 << 20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(
    rb"""<\?xml[^>]*encoding=["']((?:iso|windows|cp|koi|shift|euc|gb|big)[\w-]+)""", re.I
)
# Windows-1252 is Latin-1 with letters in place of control codes, and is what people really have.
# The keys are how `surrogateescape` spells the bytes that are not UTF-8.
_WESTERN = {0xDC00 + b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(128, 256)}


class Document:
    """`head` is the first bytes; `rewound` gives the whole from its start, as often as asked."""

    def __init__(self, name: str, head: bytes, rewound: Callable[[], IO[bytes]]) -> None:
        self.name = name
        self.head = head
        self.rewound = rewound

    @classmethod
    def of(cls, content: bytes, name: str = "") -> "Document":
        return cls(name, content[:HEAD_BYTES], lambda: io.BytesIO(content))

    @property
    def is_short(self) -> bool:
        """Whether the head is all there is."""
        return len(self.head) < HEAD_BYTES

    @cached_property
    def opening(self) -> str:
        """The head as text, whatever is wrong with it, for telling formats apart."""
        head = self.head
        if self._encoding:
            head = head.decode(self._encoding, "replace").encode()
        return _utf8(_unix(head.removesuffix(b"\x1a"))).decode()

    def blocks(self) -> Iterator[tuple[int, bytes]]:
        """Runs of whole lines in UTF-8, each line ended by \\n, with the number of the first."""
        line, pending = 1, bytearray()
        for chunk in self._unix_chunks():
            if (zero := chunk.find(b"\0")) >= 0:
                line += chunk.count(b"\n", 0, zero)
                raise Unreadable("has a zero byte, so it is damaged or is not text.", line)
            if cut := chunk.rfind(b"\n") + 1:
                pending += chunk[:cut]
                block, pending = bytes(pending), bytearray()
                yield line, _utf8(block)
                line += block.count(b"\n")
            pending += chunk[cut:]
            if len(pending) > limits.MAX_LINE_BYTES:
                limit = limits.MAX_LINE_BYTES >> 20
                raise Unreadable(f"the line is longer than the limit of {limit} MiB.", line)
        if last := pending.removesuffix(b"\x1a"):  # the end-of-file mark of DOS
            yield line, _utf8(bytes(last) + b"\n")

    def lines(self) -> Iterator[tuple[int, str]]:
        """The lines that are not blank, trimmed, with their numbers."""
        for first, block in self.blocks():
            if not block.isspace():
                for number, line in enumerate(block.split(b"\n"), first):
                    if trimmed := line.strip():
                        yield number, trimmed.decode()

    def _unix_chunks(self) -> Iterator[bytes]:
        carry = b""
        for chunk in self._chunks():
            chunk = carry + chunk
            # The next chunk may complete \r\n, or the \r\r\n that Python's csv writes on Windows.
            carry = chunk[-2:] if chunk.endswith(b"\r\r") else b"\r" * chunk.endswith(b"\r")
            yield _unix(chunk[: len(chunk) - len(carry)])
        yield _unix(carry)

    def _chunks(self) -> Iterator[bytes]:
        stream = self.rewound()
        chunks = iter(lambda: stream.read(BLOCK_BYTES), b"")
        if not self._encoding:
            yield from chunks
            return
        try:
            yield from (text.encode() for text in codecs.iterdecode(chunks, self._encoding))
        except UnicodeError:
            raise Unreadable(
                f"starts as {self._encoding.upper()} but does not go on so; it may be cut short."
            ) from None

    @cached_property
    def _encoding(self) -> str | None:
        """What a byte-order mark, an XML declaration or the zeros of UTF-16 give away."""
        for mark, encoding in _MARKS:
            if self.head.startswith(mark):
                return encoding
        if declared := _DECLARED.match(self.head):
            with suppress(LookupError):
                return codecs.lookup(declared[1].decode()).name
        even, odd = self.head[0:200:2].count(0), self.head[1:200:2].count(0)
        if max(even, odd) > len(self.head[:200]) / 8 and min(even, odd) <= max(even, odd) / 4:
            return "utf-16-le" if odd > even else "utf-16-be"
        return None


def _unix(text: bytes) -> bytes:
    if b"\r" not in text:
        return text
    return text.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _utf8(block: bytes) -> bytes:
    if block.isascii():
        return block
    # Files joined with `cat` keep their marks, and may change their encoding on the way.
    block = block.replace(codecs.BOM_UTF8, b"")
    try:
        text = block.decode()
    except UnicodeDecodeError:
        text = block.decode(errors="surrogateescape").translate(_WESTERN)
    return text.replace("\N{NO-BREAK SPACE}", " ").encode()
