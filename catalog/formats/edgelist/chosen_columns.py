"""The layout of an edge list whose columns the user has chosen."""

from dataclasses import replace
from itertools import chain

from boundbook.catalog.formats.edgelist.headers import commented, headed, layout_of
from boundbook.catalog.formats.edgelist.layout import Layout
from boundbook.catalog.formats.edgelist.margins import without_margins
from boundbook.catalog.formats.parsing.reading import Unreadable, column_list
from boundbook.catalog.formats.parsing.table import Table, is_count


def chosen_layout(table: Table, columns: str) -> Layout:
    """Names say that there is a header. Numbers count from 1, unless a header has them as names."""
    wanted = column_list(columns)
    if not all(is_count(name) and int(name) > 0 for name in wanted):
        for layout in chain(headed(table), commented(table)):
            if places := _places(layout, wanted):
                return without_margins(_with(layout, places), table)
        raise Unreadable(
            f"--columns {columns}: no header has these names; name the columns as the file does,"
            " or by their places from 1."
        )
    try:
        layout = layout_of(table)
    except Unreadable:  # which only asks for the choice that has now been made
        layout = next(headed(table))
    places = _places(layout, wanted) or [int(name) - 1 for name in wanted]
    if max(places) >= layout.width:
        raise Unreadable(f"--columns {columns}: the table has only {layout.width} columns.")
    return _with(layout, places)


def _places(layout: Layout, wanted: list[str]) -> list[int]:
    for spell in (str, str.casefold):
        header = [spell(name) for name in layout.header]
        if all(header.count(spell(name)) == 1 for name in wanted):
            return [header.index(spell(name)) for name in wanted]
    return []


def _with(layout: Layout, places: list[int]) -> Layout:
    value = places[2] if len(places) > 2 else None
    return replace(layout, ends=(places[0], places[1]), chosen_value=value, is_named=True)
