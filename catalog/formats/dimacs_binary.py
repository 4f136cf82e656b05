"""Binary DIMACS: the length of a text preamble, the preamble, and the lower triangle as bits.

Row i takes i // 8 + 1 bytes, and its column 0 is the highest bit of the first.
"""

from collections.abc import Iterator

import numpy as np

from boundbook.catalog.common import limits
from boundbook.catalog.formats.dimacs import Statements
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions, Unreadable


def read(document: Document, options: ReadOptions) -> Iterator[Parsed]:
    stream = document.rewound()
    length = stream.readline(20).strip()
    if not length.isdigit() or int(length) > limits.MAX_LINE_BYTES:
        raise Unreadable("binary DIMACS starts with the length of its preamble.", 1)
    statements = Statements(Document.of(b"\n" + stream.read(int(length))), options)
    n = statements.n
    for top in range(0, n, 8):  # eight rows in turn have one width
        height, width = min(8, n - top), top // 8 + 1
        band = stream.read(height * width)
        if len(band) < height * width:
            row = top + len(band) // width + 1
            raise Unreadable(f"is cut short in row {row} of {n}; fetch it again.")
        bits = np.unpackbits(np.frombuffer(band, np.uint8)).reshape(height, -1)
        rows, columns = np.nonzero(bits.view(np.bool_))
        rows += top
        if (columns > rows).any():
            raise Unreadable(f"has bits above the diagonal near row {top + 1}, so it is damaged.")
        statements.edges.add(np.column_stack([columns, rows]).astype(np.int32))
    if stream.read(3) not in (b"", b"\n", b"\r\n"):
        raise Unreadable(f"goes on after its {n} rows, so it is damaged; fetch it again.")
    yield Parsed(statements.graph(is_whole=True), warnings=statements.edges.warnings)
