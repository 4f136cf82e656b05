"""A table that a person saved, as rows with named cells. One bad row refuses the whole file."""

import csv
import json
import logging
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.text import printable
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import Unreadable
from boundbook.catalog.literature import spreadsheet
from boundbook.catalog.literature.spreadsheet import BadCell
from boundbook.catalog.problems.parameters import canonical_params
from boundbook.solvers.problems.definition import Problem

Titles = Mapping[str, Sequence[str]]
"""Each column's titles, in lower case and without punctuation. Where a file has several titles of
a column, the first here wins: beside `n`, `nodes` are those of a search tree."""

_FOOTERS = {"total", "totals", "sum", "mean", "average", "avg", "median"}


def plain(title: str) -> str:
    return re.sub(r"[\W_]", "", title.lower())


@dataclass(frozen=True)
class Row:
    line: int
    cells: dict[str, str]
    """Those that are not empty."""
    decimal: str | None
    separator: str
    is_too_long: bool

    @property
    def is_footer(self) -> bool:
        return plain(self.cells.get("graph", "")) in _FOOTERS

    def params(self, problem: Problem, columns: Sequence[str]) -> str:
        """From the column `params`, and from those that are named after a parameter."""
        try:
            values = dict(json.loads(self.cells.get("params", "{}")))
        except (ValueError, TypeError):
            raise BadCell('params must be JSON, such as {"p":6}') from None
        fields = problem.parameters.model_fields
        for name in (name for name in columns if f"parameter {name}" in self.cells):
            is_whole = name not in fields or fields[name].annotation in (int, int | None)
            cell = f"parameter {name}"
            values[name] = self.count(cell) if is_whole else self.cells[cell]
        return canonical_params(problem, {k: v for k, v in values.items() if v is not None})

    def count(self, column: str) -> int | None:
        value = self.exact(column, is_whole=True)
        if value is not None and (value < 0 or value != int(value)):
            raise self._bad(column, "is not a count")
        return None if value is None else int(value)

    def exact(self, column: str, is_whole: bool = False) -> Decimal | None:
        value = self.number(column, is_whole)
        if value is not None and abs(value) > 2**63 - 1:
            raise self._bad(column, "does not fit 64 bits")
        if value and int(value.as_tuple().exponent) > 0:
            raise self._bad(
                column, "may have lost digits; format the column as numbers, and save it again"
            )
        return value

    def number(self, column: str, is_whole: bool = False) -> Decimal | None:
        cell = self.cells.get(column, "")
        # A star marks a value as optimal or as the best. On a bound it could mean the opposite.
        if column in ("value", "best_known") or column.startswith("column "):
            cell = cell.strip("* ")
        # Where commas separate the cells, a point is decimal unless the file shows otherwise.
        usual = "." if self.separator == "," and "," not in cell and not is_whole else None
        try:
            return spreadsheet.number(cell, self.decimal or usual)
        except BadCell as error:
            raise BadCell(f"{column.removeprefix('parameter ')}: {error}") from None

    def _bad(self, column: str, cause: str) -> BadCell:
        return BadCell(f"{column.removeprefix('parameter ')}: {self.cells[column]!r} {cause}")


class TableFile:
    def __init__(self, file: Path, titles: Titles, parameters: Sequence[str]) -> None:
        self.file = file
        taken = {title for spellings in titles.values() for title in spellings}
        own = {
            f"parameter {name}": (plain(name),) for name in parameters if plain(name) not in taken
        }
        self._titles = {**titles, **own}
        self._sheet = self._read()
        self.columns = self._columns(self._sheet.header)

    @property
    def unused(self) -> list[str]:
        header = enumerate(self._sheet.header)
        return [title for at, title in header if title and at not in self.columns.values()]

    def rows(
        self, fractional: Sequence[str], whole: Sequence[str], decimal: str | None
    ) -> list[Row]:
        """The columns that hold numbers show the decimal mark, unless it is given."""
        header = self._sheet.header
        for at in self.columns.values():
            if [*map(plain, header)].count(plain(header[at])) > 1:
                raise BoundbookError(
                    f"{self.file}: two columns are called {header[at]!r}; rename one."
                )
        if self.unused:
            logging.getLogger("boundbook").info(
                f"{self.file}: columns not used: {', '.join(self.unused)}."
            )
        named = [
            {
                key: printable(cells[at])
                for key, at in self.columns.items()
                if cells[at:] and cells[at]
            }
            for _, cells in self._sheet.rows
        ]
        decimal = decimal or spreadsheet.decimal_mark(
            (row.get(key, "").strip("* ") for row in named for key in fractional),
            (row.get(key, "") for row in named for key in whole),
        )
        return [
            Row(line, row, decimal, self._sheet.separator, any(cells[len(header) :]))
            for (line, cells), row in zip(self._sheet.rows, named, strict=True)
        ]

    @contextmanager
    def at(self, row: Row) -> Iterator[str]:
        """Gives the row's place, and adds it to any error."""
        try:
            if row.is_too_long:
                raise BadCell(f"more cells than titles; quote those that hold {row.separator!r}")
            yield printable(f"{self.file.name}, line {row.line}")
        except (BadCell, BoundbookError) as error:
            cause = str(error).rstrip(".")
            raise BoundbookError(
                f"{self.file}, line {row.line}: {cause}. Nothing was imported."
            ) from None

    def _read(self) -> spreadsheet.Sheet:
        data = self.file.read_bytes()
        if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            raise BoundbookError(
                f"{self.file}: is a workbook or an archive; save the sheet as CSV."
            )
        try:
            text = b"".join(block for _, block in Document.of(data).blocks()).decode()
            return spreadsheet.find_sheet(text, lambda cells: len(self._columns(cells)))
        except Unreadable as error:
            raise BoundbookError(f"{self.file}: {error}") from None
        except csv.Error as error:
            raise BoundbookError(
                f"{self.file}: cannot be read ({error}); save it as CSV again."
            ) from None

    def _columns(self, header: list[str]) -> dict[str, int]:
        titles = [plain(title) for title in header]
        return {
            column: titles.index(present[0])
            for column, spellings in self._titles.items()
            if (present := [spelling for spelling in spellings if spelling in titles])
        }
