"""A LaTeX table that fits the page, and needs only the package booktabs.

A table that is too wide is split by columns, and one that is too long by rows. The parts are
separate tabulars, so pages can break between them.
"""

import itertools
import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from boundbook.catalog.warehouse.output import escape

_TEXT_WIDTH = 345.0
"""Points, as in the class `article`."""
_LINES_ON_A_PAGE = 40
_PADDING = 5.0
_WIDEST_TEXT = 100.0
_SIZES = {r"\small": 1.16, r"\footnotesize": 1.07, r"\scriptsize": 1.0}
"""How much wider each is than the last."""


class Text(NamedTuple):
    plain: str
    is_bold: bool = False
    mark: str = ""

    @property
    def width(self) -> float:
        """In points at the smallest size, and never less than the truth by much."""
        letters = sum(map(_width_of, self.plain)) * (1.14 if self.is_bold else 1)
        return letters + 3.5 * len(self.mark)


class Column(NamedTuple):
    group: str
    title: str
    cells: Sequence[Text]
    is_numeric: bool

    @property
    def natural_width(self) -> float:
        return max(text.width for text in [Text(self.title), *self.cells])

    @property
    def wraps(self) -> bool:
        return self.natural_width > _WIDEST_TEXT


def fitted_table(columns: Sequence[Column], keys: int, has_total: bool) -> str:
    """The first `keys` columns are in every part."""
    blocks = list(_blocks(columns[:keys], columns[keys:]))
    widest = max(map(_width, blocks))
    size = next((name for name, f in _SIZES.items() if f * widest <= _TEXT_WIDTH), r"\scriptsize")
    parts = [
        _tabular(block, rows, has_total, _SIZES[size]) for block in blocks for rows in _pages(block)
    ]
    opening = rf"\begingroup\centering{size}\setlength{{\tabcolsep}}{{{_PADDING / 2}pt}}"
    return "\n".join([opening, "\n\\par\\bigskip\n".join(parts), r"\par\endgroup", ""])


def _width_of(character: str) -> float:
    if character in "mwMW%@=+<>" or not character.isascii():
        return 7.0 if character.isascii() or escape.latex(character)[:2] != "U+" else 29.0
    return 6.2 if character.isupper() else 2.8 if character in " .,:;-()ijl" else 4.1


def _grouped(columns: Sequence[Column]) -> list[list[Column]]:
    """A column without a group is one by itself."""
    runs = (list(run) for _, run in itertools.groupby(columns, lambda column: column.group))
    return [part for run in runs for part in ([run] if run[0].group else [[each] for each in run])]


def _span(group: Sequence[Column]) -> float:
    return sum(min(column.natural_width, _WIDEST_TEXT) + _PADDING for column in group)


def _width(columns: Sequence[Column]) -> float:
    return sum(map(_span, _grouped(columns)))


def _blocks(keys: Sequence[Column], others: Sequence[Column]) -> Iterator[list[Column]]:
    block = list(keys)
    for group in _grouped(others):
        too_wide_alone = _width([*keys, *group]) > _TEXT_WIDTH
        for part in [[each] for each in group] if too_wide_alone else [group]:
            if len(block) > len(keys) and _width([*block, *part]) > _TEXT_WIDTH:
                yield block
                block = list(keys)
            block += part
    yield block


def _pages(block: Sequence[Column]) -> Iterator[range]:
    start, lines, count = 0, 0, len(block[0].cells)
    for row in range(count):
        height = max(math.ceil(column.cells[row].width / _WIDEST_TEXT * 1.4) for column in block)
        height = max(height, 1) if any(column.wraps for column in block) else 1
        if lines and lines + height > _LINES_ON_A_PAGE:
            yield range(start, row)
            start, lines = row, 0
        lines += height
    yield range(start, count)


def _tabular(block: Sequence[Column], rows: range, has_total: bool, scale: float) -> str:
    wrapping = rf"p{{{_WIDEST_TEXT * scale:.0f}pt}}"
    kinds = "".join(wrapping if c.wraps else "r" if c.is_numeric else "l" for c in block)
    lines = [rf"\begin{{tabular}}{{{kinds}}}", r"\toprule", *_group_titles(block, scale)]
    lines += [_line(block, [Text(column.title) for column in block]), r"\midrule"]
    for row in rows:
        lines += [r"\midrule"] * (has_total and row == len(block[0].cells) - 1)
        lines.append(_line(block, [column.cells[row] for column in block]))
    return "\n".join([*lines, r"\bottomrule", r"\end{tabular}"])


def _group_titles(block: Sequence[Column], scale: float) -> list[str]:
    titles, rules, first = [], "", 1
    for group in _grouped(block):
        title, room = escape.latex(group[0].group), _span(group) - _PADDING
        if Text(group[0].group).width > room:
            title = (
                rf"\parbox[b]{{{room * scale:.0f}pt}}{{\centering {_breakable(group[0].group)}}}"
            )
        if title:
            title = rf"\multicolumn{{{len(group)}}}{{c}}{{{title}}}"
            rules += rf"\cmidrule(lr){{{first}-{first + len(group) - 1}}}"
        titles.append(title)
        first += len(group)
    return [" & ".join(titles) + r" \\", rules] if rules else []


def _line(block: Sequence[Column], texts: Sequence[Text]) -> str:
    cells = []
    for column, text in zip(block, texts, strict=True):
        cell = _breakable(text.plain) if column.wraps else escape.latex(text.plain)
        cell = rf"\textbf{{{cell}}}" if text.is_bold else cell
        cell += f"$^{{{text.mark}}}$" if text.mark else ""
        cells.append(
            rf"\parbox[t]{{\hsize}}{{\raggedright {cell}\strut}}" if column.wraps else cell
        )
    return " & ".join(cells) + r" \\"


def _breakable(text: str) -> str:
    """A long name has no place where LaTeX would break it."""
    pieces = re.findall(r"[^\W_]{1,12}[\W_]?|.", text, re.DOTALL)
    return r"\allowbreak{}".join(map(escape.latex, pieces)).replace(r" \allowbreak{}", " ")
