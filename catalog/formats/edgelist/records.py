"""The rows of an edge list, as codes. Plain blocks are read as arrays, and the rest as CSV."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from boundbook.catalog.formats.edgelist.labels import Codes
from boundbook.catalog.formats.edgelist.layout import BLANKS, COMMENTS, Layout, without_remark
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.pair_values import Values, WordValues
from boundbook.catalog.formats.parsing.reading import Unreadable, quoted
from boundbook.catalog.formats.parsing.rows import Rows
from boundbook.solvers.arrays import Ints

Block = tuple[int, bytes]
_ROWS_AT_ONCE = 1 << 14
_SPREADSHEET_ERROR = re.compile(rb"(?m)^#(?:N/[AD]|NAME\?|DIV/0!|[A-Z]+!)(?=[ \t,;|])")


class Batch(NamedTuple):
    ends: Ints
    values: Values | None


class Records:
    def __init__(self, layout: Layout, value_column: int | None, may_be_ragged: bool) -> None:
        self.layout = layout
        self.value_column = value_column
        self.codes = Codes()
        self.doubtful_comment: int | None = None  # the first that could be an edge, as `#a,b`
        needed = max(*layout.ends, value_column or 0) + 1
        # Only a header or a delimiter shows that a short row lacks values and not part of a label.
        is_loose = may_be_ragged or layout.delimiter != BLANKS
        self.widths = range(
            needed if is_loose else max(needed, layout.width),
            (4 if may_be_ragged else layout.width) + 1,
        )
        if layout.delimiter != BLANKS and not layout.header:
            self.widths = range(max(needed, layout.width), layout.width + 1)

    def batches(self, document: Document) -> Iterator[Batch]:
        blocks = self._body(document)
        for line, block in blocks:
            if b'"' in block:  # a quoted cell may go on into the next block
                yield from self._as_csv(chain([(line, block)], blocks))
            elif (batch := self._as_arrays(line, block)) is not None:
                yield batch
            else:
                yield from self._as_csv([(line, block)])

    def _body(self, document: Document) -> Iterator[Block]:
        for line, block in document.blocks():
            if not self.layout.header and line < self.layout.first_line:
                self._note_comments(line, block)
            if (before := self.layout.first_line - line) > 0:
                line, block = self.layout.first_line, b"".join(block.split(b"\n", before)[before:])
            if block:
                self._note_comments(line, block)
                yield line, block

    def _note_comments(self, line: int, block: bytes) -> None:
        if b"#" in block and (error := _SPREADSHEET_ERROR.search(block)):
            line += block.count(b"\n", 0, error.start())
            raise Unreadable(f"a spreadsheet left {error[0].decode()} in place of a value.", line)
        if self.doubtful_comment is None and (b"#" in block or b"%" in block):
            delimiter = None if self.layout.delimiter == BLANKS else self.layout.delimiter.encode()
            for match in re.finditer(rb"(?m)^[ \t]*[#%][^\s#%].*", block):
                if len(match[0].split(delimiter)) in self.widths:
                    self.doubtful_comment = line + block.count(b"\n", 0, match.start())
                    return

    def _as_arrays(self, line: int, block: bytes) -> Batch | None:
        """None unless each row is a full set of single words."""
        delimiter, width = self.layout.delimiter.encode(), self.layout.width
        if delimiter != b" " and any(
            blank in block for blank in {b" ", b"\t", b"\v", b"\f"} - {delimiter}
        ):
            return None
        rows = Rows.of(line, block.replace(delimiter, b" "))
        rows = rows[~rows.starting_with(COMMENTS.encode() + b"\n")]
        if delimiter == b" ":
            has_remark = rows.width > width
            after = rows.words.start[rows.first[has_remark] + width]
            has_remark[has_remark] = np.isin(np.frombuffer(block, np.uint8)[after], list(b"{#"))
            is_plain = ((rows.width == width) | has_remark).all()
        else:
            is_plain = (rows.width == width).all() and block.count(delimiter) == len(rows) * (
                width - 1
            )
        if not is_plain or width not in self.widths:
            return None
        words = np.column_stack([rows.first + end for end in self.layout.ends]).ravel()
        codes = rows.words.value[words]
        starts = rows.words.start[words]
        is_padded = np.frombuffer(block, np.uint8)[starts] == ord("0")
        is_text = (codes < 0) | (is_padded & (rows.words.end[words] - starts > 1))
        if is_text.any():
            codes[is_text] = self.codes.encode(rows.texts(words[is_text]))
        values = (
            None if self.value_column is None else WordValues(rows, rows.first + self.value_column)
        )
        return Batch(codes.reshape(-1, 2), values)

    def _as_csv(self, blocks: Iterable[Block]) -> Iterator[Batch]:
        records = self._cells(blocks)
        while batch := list(islice(records, _ROWS_AT_ONCE)):
            first, second = self.layout.ends
            labels = (label.encode() for _, row in batch for label in (row[first], row[second]))
            values = None
            if self.value_column is not None:
                texts = [row[self.value_column].encode() for _, row in batch]
                values = Values(texts, np.array([line for line, _ in batch]))
            yield Batch(self.codes.encode(labels).reshape(-1, 2), values)

    def _cells(self, blocks: Iterable[Block]) -> Iterator[tuple[int, list[str]]]:
        delimiter, (first, second) = self.layout.delimiter, self.layout.ends
        start: int | None = None  # the line on which the row that is being read starts

        def lines() -> Iterator[str]:
            nonlocal start
            for top, block in blocks:
                for number, text in enumerate(block.decode().split("\n")[:-1], top):
                    if start is None and text.lstrip(" \t").startswith(tuple(COMMENTS)):
                        continue
                    start = start or number
                    if delimiter == BLANKS:
                        text = text.replace("\t", " ").strip(" ")
                    elif text.endswith('" ') or f'" {delimiter}' in text:
                        text = re.sub(f'" +(?={re.escape(delimiter)}|$)', '"', text)
                    yield text + "\n"

        try:
            for cells in csv.reader(
                lines(), delimiter=delimiter, skipinitialspace=True, strict=True
            ):
                row = without_remark([cell.strip() for cell in cells], delimiter)
                if any(row):
                    if len(row) not in self.widths or not row[first] or not row[second]:
                        self._check(row, start)
                    if "\n" in row[first] or "\n" in row[second]:
                        raise csv.Error("a label goes on over the end of its line")
                    yield start or 0, row
                start = None
        except csv.Error as error:
            raise Unreadable(f"a quotation mark is out of place ({error}).", start) from None

    def _check(self, row: list[str], line: int | None) -> None:
        shown = quoted(self.layout.delimiter.join(row))
        if any(end >= len(row) or not row[end] for end in self.layout.ends):
            raise Unreadable(f"{shown} lacks one of an edge's two ends.", line)
        if len(row) < self.widths.start or any(row[self.widths.stop - 1 :]):
            raise Unreadable(
                f"{shown} has {len(row)} columns, but the first row has {self.layout.width};"
                " put a label that holds the separator in double quotes.",
                line,
            )
