"""Telling METIS, whose header looks like an edge, from other rows of numbers."""

import re

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.formats import read_graphs
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import ReadOptions, Unreadable
from boundbook.catalog.formats.parsing.table import BLANKS, Table, is_count
from boundbook.catalog.formats.parsing.values import is_number


def sound_metis(table: Table, suggested: str | None) -> str | None:
    if not _fits_metis(table) or not _is_read(table.document, "metis"):
        return None
    if suggested == "metis" or not _is_even(table):
        return "metis"
    if suggested == "edgelist":
        return None
    raise Unreadable("could be an edge list or METIS; choose with --as edgelist or --as metis.")


def damaged_metis(table: Table, suggested: str | None) -> str | None:
    """Its reader says what is wrong with it."""
    if not starts_like_metis(table):
        return None
    (n, m, *_), is_even = map(int, table.rows[0]), _is_even(table)
    if suggested == "metis":
        return "metis" if not is_even or (_fits_metis(table) and n > 1) else None
    return "metis" if suggested is None and _fits_metis(table) and not is_even and m else None


def starts_like_metis(table: Table) -> bool:
    header, *body = table.rows
    return (
        table.delimiter == BLANKS
        and 2 <= len(header) <= 4
        and all(map(is_count, header))
        and all(is_number(cell) for row in body for cell in row)
    )


def _fits_metis(table: Table) -> bool:
    if not starts_like_metis(table):
        return False
    (n, m, fmt, *_), body = [*table.rows[0], "0"], table.rows[1:]
    neighbours = [cell for row in body for cell in row] if int(fmt) == 0 else []
    return (
        int(m) <= int(n) ** 2
        and re.fullmatch("[01]{1,3}", fmt) is not None
        and all(is_count(cell) and 1 <= int(cell) <= int(n) for cell in neighbours)
    )


def _is_even(table: Table) -> bool:
    return len({len(row) for row in table.rows}) == 1


def _is_read(document: Document, format: str) -> bool:
    try:
        return bool(list(read_graphs(document, format, ReadOptions(weight_scale=1))))
    except BoundbookError:
        return False
