"""The rows of an edge list, as codes. Plain blocks are read as arrays, and the rest as CSV."""

import csv
import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from boundbook.catalog.formats.edgelist.layout import Layout
from boundbook.catalog.formats.edgelist.margins import is_total
from boundbook.catalog.formats.parsing.labels import QUOTED, Codes
from boundbook.catalog.formats.parsing.pair_values import Values, WordValues
from boundbook.catalog.formats.parsing.reading import Unreadable, quoted
from boundbook.catalog.formats.parsing.rows import Rows
from boundbook.catalog.formats.parsing.table import (
    BLANKS,
    COMMENTS,
    Table,
    cells_of,
    without_remark,
)
from boundbook.catalog.formats.parsing.values import is_number
from boundbook.solvers.arrays import Bools, Ints

Block = tuple[int, bytes]
_PADDING = b" \t\n,;|"
_ROWS_AT_ONCE = 1 << 14
_SPREADSHEET_ERROR = re.compile(rb"(?m)^#(?:N/[AD]|NAME\?|DIV/0!|[A-Z]+!)(?=[ \t,;|])")


class Batch(NamedTuple):
    ends: Ints
    values: Values | None


class Records:
    def __init__(
        self,
        table: Table,
        layout: Layout,
        value_column: int | None,
        needs_values: bool,
        may_be_ragged: bool,
    ) -> None:
        self.table, self.layout, self.value_column = table, layout, value_column
        self.codes = Codes()
        self.doubtful_comment: tuple[int, bytes] | None = None  # the first like an edge: `#a,b`
        self.total_lines: list[int] = []
        self.missing_ends = 0  # rows with R's NA
        self.lone: list[int] = []  # their other ends
        needed = max(*layout.ends, (value_column or 0) * needs_values) + 1
        # Only a header or a delimiter shows that a short row lacks values and not part of a label.
        is_loose = may_be_ragged or layout.delimiter != BLANKS
        self.widths = range(
            needed if is_loose else max(needed, layout.width),
            (4 if may_be_ragged else layout.width) + 1,
        )
        if layout.delimiter != BLANKS and not layout.header:
            self.widths = range(max(needed, layout.width), layout.width + 1)

    @property
    def has_bare_na(self) -> bool:
        return b"NA" in self.codes.of_text

    def batches(self) -> Iterator[Batch]:
        for ends, values in self._all_batches():
            is_edge = ~(self._repeats_header(ends) | self._lacks_end(ends))
            if is_edge.all():
                yield Batch(ends, values)
            else:
                yield Batch(ends[is_edge], None if values is None else values[is_edge])

    def _repeats_header(self, ends: Ints) -> Bools:
        """Tables that were joined end to end do so."""
        header, known = self.layout.header, self.codes.of_text
        names = [header[end] for end in self.layout.ends] if header else []
        codes = [known.get(name.encode()) for name in names if not name.isdigit()]
        if len(codes) < 2 or None in codes:
            return np.zeros(len(ends), np.bool_)
        return np.asarray((ends == np.array(codes)).all(axis=1))

    def _lacks_end(self, ends: Ints) -> Bools:
        if not (self.has_bare_na and self._is_na_missing):
            return np.zeros(len(ends), np.bool_)
        is_na = ends == self.codes.of_text[b"NA"]
        lacks: Bools = is_na.any(axis=1)
        self.missing_ends += int(lacks.sum())
        self.lone += ends[lacks][~is_na[lacks]].tolist()
        return lacks

    @cached_property
    def _is_na_missing(self) -> bool:
        """Among codes in capitals, such as HA or NO, it is one of them, unless they are quoted."""
        others = {*self.layout.labels} - {"NA"}
        text = "".join(self.table.texts)
        if all(is_number(label) or f'"{label}"' in text for label in others):
            return True
        return len(others) > 1 and 2 * sum(map(str.isupper, others)) < len(others)

    def _all_batches(self) -> Iterator[Batch]:
        blocks = self._without_total(self._body())
        for line, block in blocks:
            if b'"' in block:  # a quoted cell may go on into the next block
                yield from self._as_csv(chain([(line, block)], blocks))
            elif (batch := self._as_arrays(line, block)) is not None:
                yield batch
            else:
                yield from self._as_csv([(line, block)])

    def _without_total(self, blocks: Iterator[Block]) -> Iterator[Block]:
        held: list[Block] = []
        for block in blocks:
            if block[1].strip(_PADDING):
                yield from held
                held = [block]
        for line, text in held:
            while text:
                above, end, last = text.rstrip(_PADDING).rpartition(b"\n")
                row = cells_of(last.decode(), self.layout.delimiter)
                # The sample is only the top of the table, and a vertex may first come later.
                if not is_total(row, self.layout) or _is_word_in(next(filter(None, row)), above):
                    break
                text = above + end
                self.total_lines.insert(0, line + text.count(b"\n"))
            if text:
                yield line, text

    def _body(self) -> Iterator[Block]:
        for line, block in self.table.document.blocks():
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
            for match in re.finditer(rb"(?m)^[ \t]*[#%][^\s#%].*", block):
                if len(cells_of(match[0].decode(), self.layout.delimiter)) in self.widths:
                    self.doubtful_comment = line + block.count(b"\n", 0, match.start()), match[0]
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
                place = self.value_column
                texts = [row[place].encode() if place < len(row) else b"" for _, row in batch]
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
                    yield text.replace('"NA"', f'"NA{QUOTED}"') + "\n"

        try:
            for cells in csv.reader(
                lines(), delimiter=delimiter, skipinitialspace=True, strict=True
            ):
                row = without_remark([cell.strip() for cell in cells], delimiter)
                if any(row) and (row[0] or row != self.layout.header):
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


def _is_word_in(word: str, text: bytes) -> bool:
    return bool(re.search(rb"(?<!\w)%s(?!\w)" % re.escape(word.encode()), text))
