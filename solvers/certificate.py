"""Writes certificates, in the format of docs/certificates.md: gzip of lines of whole numbers."""

import zlib
from collections.abc import Iterable

import numpy as np

from boundbook.solvers.arrays import Ints

_GZIP = 31
"""The window bits with which zlib writes gzip, and no date, so a search repeats its bytes."""


def line(numbers: Iterable[int] | Ints) -> bytes:
    plain = numbers.tolist() if isinstance(numbers, np.ndarray) else numbers
    return " ".join(map(str, plain)).encode() + b"\n"


class LineWriter:
    """Compresses as it goes, so a long proof takes little memory."""

    def __init__(self) -> None:
        self._packer = zlib.compressobj(4, wbits=_GZIP)
        self._packed: list[bytes] = []

    def line(self, numbers: Iterable[int] | Ints) -> None:
        self.text(line(numbers))

    def text(self, lines: bytes) -> None:
        """Add whole lines that are already written out."""
        if packed := self._packer.compress(lines):
            self._packed.append(packed)

    def include(self, packed: bytes) -> None:
        """Add what another writer has finished. Pieces of gzip can simply follow each other."""
        self._packed += [self._packer.flush(), packed]
        self._packer = zlib.compressobj(4, wbits=_GZIP)

    def finish(self) -> bytes:
        return b"".join([*self._packed, self._packer.flush()])


class CertificateWriter(LineWriter):
    """Puts the first and the last line around a proof."""

    def __init__(self, problem: str, **parameters: int | None) -> None:
        super().__init__()
        given = [f"{name}={value}" for name, value in parameters.items() if value is not None]
        self.text(" ".join(["boundbook-certificate 1", problem, *given]).encode() + b"\n")

    def finish(self) -> bytes:
        self.text(b"end\n")
        return super().finish()
