"""From a CSV of published bounds to claims. One bad row refuses the whole file."""

import csv
import json
import logging
import re
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from boundbook.catalog.common.errors import BoundbookError, UsageError, unknown
from boundbook.catalog.common.options import validated
from boundbook.catalog.common.text import printable
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import Unreadable
from boundbook.catalog.literature import spreadsheet
from boundbook.catalog.literature.spreadsheet import BadCell, Sheet
from boundbook.catalog.published.claim import Claim, whole_bounds
from boundbook.catalog.storage.keys import params_json
from boundbook.solvers.problems import PROBLEMS

_log = logging.getLogger("boundbook")

_PARAMETERS = sorted({name for each in PROBLEMS.values() for name in each.parameters.model_fields})
_BOUNDS = ("lower", "upper", "best_known", "optimum")
_COUNTS = ("vertices", "edges", *_PARAMETERS)
_FOOTERS = {"total", "totals", "sum", "mean", "average", "avg", "median"}
# In lower case and without punctuation. Where a file has several titles of a column, the first
# here wins: beside `n`, `nodes` are those of a search tree.
_TITLES = {
    "graph": ("graph", "instance", "name", "graphname", "instancename"),
    "vertices": ("vertices", "n", "v", "nodes"),
    "edges": ("edges", "m", "e"),
    "lower": ("lower", "lowerbound", "lb"),
    "upper": ("upper", "upperbound", "ub"),
    "best_known": ("bestknown", "best", "bks"),
    "optimum": ("optimum", "opt"),
    "problem": ("problem",),
    "params": ("params",),
    "citation": ("citation", "reference", "source"),
    "method": ("method", "algorithm"),
    "seconds": ("seconds", "times"),
    **{name: (name.replace("_", ""),) for name in _PARAMETERS},
}


def read_claims(
    file: Path, problem: str | None = None, citation: str | None = None, decimal: str | None = None
) -> list[Claim]:
    """`problem` and `citation` serve the rows that have none. `decimal` is "." or ","."""
    if problem is not None and problem not in PROBLEMS:
        raise UsageError(unknown("problem", problem, PROBLEMS))
    sheet = _read_sheet(file)
    columns = _columns(sheet.header)
    _check_header(file, sheet.header, columns)
    rows = [
        (line, cells, {key: cells[at] for key, at in columns.items() if at < len(cells)})
        for line, cells in sheet.rows
    ]
    decimal = decimal or spreadsheet.decimal_mark(
        (row.get(key, "") for *_, row in rows for key in (*_BOUNDS, "seconds")),
        (row.get(key, "") for *_, row in rows for key in _COUNTS),
    )
    defaults = {"problem": problem or "", "citation": (citation or "").strip()}
    claims, skipped = [], []
    for line, cells, row in rows:
        filled = defaults | {key: printable(cell) for key, cell in row.items() if cell}
        try:
            if any(cells[len(sheet.header) :]):
                raise BadCell(f"more cells than titles; quote those that hold {sheet.separator!r}")
            source = printable(f"{file.name}, line {line}")
            claim = _Row(filled, decimal, sheet.separator).claim(source)
        except (BadCell, UsageError) as error:
            cause = str(error).rstrip(".")
            raise BoundbookError(f"{file}, line {line}: {cause}. Nothing was imported.") from None
        if claim:
            claims.append(claim)
        else:
            skipped.append(line)
    if not claims:
        raise BoundbookError(f"{file}: no row has a bound.")
    if skipped:
        _log.warning(
            f"{file}: skipped {len(skipped)} rows (totals, or no bound), from line {skipped[0]}."
        )
    return claims


def _read_sheet(file: Path) -> Sheet:
    data = file.read_bytes()
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise BoundbookError(f"{file}: is a workbook or an archive; save the sheet as CSV.")
    try:
        text = b"".join(block for _, block in Document.of(data).blocks()).decode()
        return spreadsheet.find_sheet(text, lambda cells: len(_columns(cells)))
    except Unreadable as error:
        raise BoundbookError(f"{file}: {error}") from None
    except csv.Error as error:
        raise BoundbookError(f"{file}: cannot be read ({error}); save it as CSV again.") from None


def _plain(title: str) -> str:
    return re.sub(r"[\W_]", "", title.lower())


def _columns(header: list[str]) -> dict[str, int]:
    titles = [_plain(title) for title in header]
    return {
        column: titles.index(present[0])
        for column, spellings in _TITLES.items()
        if (present := [spelling for spelling in spellings if spelling in titles])
    }


def _check_header(file: Path, header: list[str], columns: dict[str, int]) -> None:
    missing = [column for column in ("graph", "vertices", "edges") if column not in columns]
    if not columns.keys() & set(_BOUNDS):
        missing.append("a bound")
    if missing:
        raise BoundbookError(
            f"{file}: no column for {', '.join(missing)}. The header must have graph, vertices,"
            f" edges and one of {', '.join(_BOUNDS)}."
        )
    titles = [_plain(title) for title in header]
    for at in columns.values():
        if titles.count(titles[at]) > 1:
            raise BoundbookError(f"{file}: two columns are called {header[at]!r}; rename one.")
    if unused := [title for at, title in enumerate(header) if title and at not in columns.values()]:
        _log.info(f"{file}: columns not used: {', '.join(unused)}.")


@dataclass(frozen=True)
class _Row:
    cells: dict[str, str]
    decimal: str | None
    separator: str

    def claim(self, source: str) -> Claim | None:
        if _plain(self.cells.get("graph", "")) in _FOOTERS:
            return None
        lower, upper, best, optimum = bounds = [self._exact(column) for column in _BOUNDS]
        if all(bound is None for bound in bounds):
            return None
        for column in ("problem", "citation"):
            if not self.cells[column]:
                raise BadCell(f"no {column}; give it in a column, or with --{column}")
        name = re.sub("[ _]", "-", self.cells["problem"].lower())
        if name not in PROBLEMS:
            raise BadCell(unknown("problem", name, PROBLEMS))
        maximises = PROBLEMS[name].sense == "max"
        lowers = [b for b in (lower, optimum, best if maximises else None) if b is not None]
        uppers = [b for b in (upper, optimum, None if maximises else best) if b is not None]
        seconds = self._number("seconds")
        return Claim(
            *self._graph(),
            name,
            self._params(name),
            *whole_bounds(max(lowers, default=None), min(uppers, default=None)),
            self.cells["citation"],
            self.cells.get("method"),
            None if seconds is None else float(seconds),
            source,
        )

    def _graph(self) -> tuple[str, int, int]:
        name, n, m = self.cells.get("graph"), self._count("vertices"), self._count("edges")
        if name is None or n is None or m is None:
            raise BadCell("a claim needs its graph's name, vertices and edges; fill in all three")
        if n >= 2**31 or 2 * m > n * (n - 1):
            raise BadCell(f"no graph here can have {n} vertices and {m} edges; check both")
        return name, n, m

    def _params(self, problem: str) -> str:
        try:
            values = dict(json.loads(self.cells.get("params", "{}")))
        except (ValueError, TypeError):
            raise BadCell('params must be JSON, such as {"p":6}') from None
        values |= {name: count for name in _PARAMETERS if (count := self._count(name)) is not None}
        typed = validated(PROBLEMS[problem].parameters, values, problem, "parameter")
        return params_json(typed.model_dump(mode="json"))

    def _count(self, column: str) -> int | None:
        value = self._exact(column)
        if value is not None and (value < 0 or value != int(value)):
            raise BadCell(f"{column}: {self.cells[column]!r} is not a count")
        return None if value is None else int(value)

    def _exact(self, column: str) -> Decimal | None:
        value = self._number(column)
        if value is not None and abs(value) > 2**63 - 1:
            raise BadCell(f"{column}: {self.cells[column]!r} does not fit 64 bits")
        if value and int(value.as_tuple().exponent) > 0:
            raise BadCell(
                f"{column}: {self.cells[column]!r} may have lost digits;"
                " format the column as numbers, and save it again"
            )
        return value

    def _number(self, column: str) -> Decimal | None:
        cell = self.cells.get(column, "")
        # Where commas separate the cells, a point is decimal unless the file shows otherwise.
        usual = "." if self.separator == "," and "," not in cell and column not in _COUNTS else None
        try:
            return spreadsheet.number(cell, self.decimal or usual)
        except BadCell as error:
            raise BadCell(f"{column}: {error}") from None
