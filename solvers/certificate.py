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


class CertificateWriter:
    """Compresses as it goes, so a long proof takes little memory."""

    def __init__(self, problem: str, **parameters: int | None) -> None:
        given = [f"{name}={value}" for name, value in parameters.items() if value is not None]
        self._packer = zlib.compressobj(4, wbits=_GZIP)
        self._packed: list[bytes] = []
        self.text(" ".join(["boundbook-certificate 1", problem, *given]).encode() + b"\n")

    def line(self, numbers: Iterable[int] | Ints) -> None:
        self.text(line(numbers))

    def text(self, lines: bytes) -> None:
        """Add whole lines that are already written out."""
        if packed := self._packer.compress(lines):
            self._packed.append(packed)

    def finish(self) -> bytes:
        self.text(b"end\n")
        return b"".join([*self._packed, self._packer.flush()])
