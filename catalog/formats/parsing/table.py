"""A file as rows of cells, which is all that edge lists, matrices and adjacency lists share."""

import copy
import csv
import re
from collections.abc import Iterator, Sequence
from functools import cached_property

from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import Unreadable
from boundbook.catalog.formats.parsing.rows import Rows
from boundbook.catalog.formats.parsing.values import is_number

Row = Sequence[str]
BLANKS = " "
"""The delimiter that stands for any run of spaces and tabs."""
DELIMITERS = "\t;,|"
COMMENTS = "#%"
_SAMPLE_LINES = 200
_SAMPLE_CHARACTERS = 1 << 20
_EXCEL_HINT = re.compile(r' *"?sep=.?"? *')


class Table:
    """`texts`, `lines` and `rows` are those of a sample: the first lines that are no comments."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.lines: list[int] = []
        self.texts: list[str] = []
        self.is_whole = True
        size = 0
        for line, text in self.filled_lines():
            if len(self.lines) == _SAMPLE_LINES or (size > _SAMPLE_CHARACTERS and self.lines[5:]):
                self.is_whole = False
                break
            self.lines.append(line)
            self.texts.append(text[: 4 * _SAMPLE_CHARACTERS])
            size += len(text)
        if not self.lines:
            raise Unreadable("has no edges.")
        self.delimiter = _likely_delimiter(self.texts)
        self.rows = [cells_of(text, self.delimiter) for text in self.texts]

    @cached_property
    def comments(self) -> list[tuple[int, str]]:
        """Those above the first row, without their marks."""
        above = self.document.opening.split("\n", self.lines[0])[: self.lines[0] - 1]
        marked = [(line, text.strip()) for line, text in enumerate(above, 1)]
        return [(line, text.lstrip("#% ")) for line, text in marked if text[:1] in ("#", "%")]

    @cached_property
    def count(self) -> int:
        """The number of rows in the whole file."""
        if self.is_whole:
            return len(self.rows)
        return sum(map(len, self.words()))

    def below_title(self) -> "Table":
        """The table less any first rows that are a single cell of words."""
        is_title = [len(filled(row)) == 1 and not is_number(row[0]) for row in self.rows]
        if not is_title[0] or all(is_title):
            return self
        top, table = is_title.index(False), copy.copy(self)
        table.lines, table.texts, table.rows = self.lines[top:], self.texts[top:], self.rows[top:]
        table.count = self.count - top
        return table

    def words(self) -> Iterator[Rows]:
        """The whole file as arrays, for a format that has only numbers."""
        for line, block in self.document.blocks():
            rows = Rows.of(line, block.replace(self.delimiter.encode(), b" ").replace(b'"', b" "))
            is_row = ~rows.starting_with(COMMENTS.encode() + b"\n") & (rows.line >= self.lines[0])
            if is_row.any():
                yield rows[is_row]

    def all_rows(self, delimiter: str | None = None) -> Iterator[tuple[int, list[str]]]:
        for line, text in self.filled_lines():
            if line >= self.lines[0]:
                yield line, cells_of(text, delimiter or self.delimiter)

    def filled_lines(self) -> Iterator[tuple[int, str]]:
        for first, block in self.document.blocks():
            number, start = first, 0
            for match in re.finditer(rb"(?m)^[ \t]*[^\s#%].*", block):
                number += block.count(b"\n", start, match.start())
                start, text = match.start(), match[0].decode()
                if text.strip(' \t,;|"') and not (number < 3 and _EXCEL_HINT.fullmatch(text)):
                    yield number, text


def is_count(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 19


def filled(row: Row) -> list[str]:
    """Less the empty cells with which a spreadsheet pads a short row."""
    end = len(row)
    while end and not row[end - 1]:
        end -= 1
    return list(row[:end])


def column(rows: Sequence[Row], place: int) -> list[str]:
    return [row[place] for row in rows if place < len(row) and row[place]]


def are_distinct(cells: Sequence[str]) -> bool:
    return len(set(cells)) == len(cells)


def is_serial(cells: Sequence[str]) -> bool:
    """Whether these count up from 0 or from 1, as an index does."""
    return any(
        all(cell == str(number) for number, cell in enumerate(cells, start)) for start in (0, 1)
    )


def cells_of(line: str, delimiter: str) -> list[str]:
    if delimiter == BLANKS:
        line = line.replace("\t", " ").strip(" ")
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return [line]
    cells = [cell.strip() for cell in cells]
    return without_remark(cells, delimiter) if "{" in line or "#" in line else cells


def without_remark(cells: list[str], delimiter: str) -> list[str]:
    """Less a comment, or networkx's dictionary of attributes, after an edge."""
    if delimiter == BLANKS:
        for place in range(2, len(cells)):
            if cells[place].startswith(("{", "#")):
                return cells[:place]
    return cells


def _likely_delimiter(lines: Sequence[str]) -> str:
    if all(_is_split_by_blanks(line) for line in lines[1:] or lines):
        # Only the tabs tell how many columns a header has whose names hold spaces.
        is_tabbed = all(line.count("\t") == lines[0].count("\t") > 0 for line in lines)
        has_spaces = " " in lines[0].strip() and not any(" " in line for line in lines[1:])
        return "\t" if is_tabbed and has_spaces and lines[1:] else BLANKS
    for delimiter in DELIMITERS:
        bare = (re.sub('"[^"]*"', "", line).strip(" \t") for line in lines)
        holding = sum(delimiter in line for line in bare)
        # Typed by hand, a list may have a tab here and a space there, or tabs that line it up.
        is_loose = delimiter == "\t" and (holding < len(lines) or "\t\t" in "".join(lines))
        if is_loose and {len(line.split()) for line in lines} == {2}:
            continue
        if 2 * holding > len(lines):
            return delimiter
    if not any(" " in line.strip() for line in lines):  # most rows are a single cell
        return next((sign for sign in ";," if any(sign in line for line in lines)), BLANKS)
    return BLANKS


def _is_split_by_blanks(line: str) -> bool:
    """Whether any commas are decimal, or are in a remark."""
    words = without_remark(line.split(), BLANKS)
    if len(words) < 2 or any(word[0] == "," or word[-1] == "," for word in words):
        return False
    if all(map(is_number, words)):
        return True
    has_more = len(line.split()) > 2 and all(map(is_number, words[2:]))
    return has_more and not re.search("[\t;,|]", line[: line.index(words[1]) + len(words[1]) + 1])
