"""What the names in a header say about its columns."""

import re
from itertools import product

from boundbook.catalog.formats.parsing.table import Row

Ends = tuple[int, int]
_FIRSTS = "source|src|from|start|origin"
_SECONDS = "target|tgt|trg|dst|dest|destination|to|end|sink"
_USUAL = (
    ("source|src", "target|tgt|trg|dst|dest|destination|sink"),
    ("from", "to"),
    ("origin", "dest|destination"),
)
_UNUSUAL = (
    (_FIRSTS, _SECONDS),
    ("tail", "head"),
    ("parent|sender|origem|origen|quelle", "child|receiver|recipient|destino|ziel"),
    ("subject", "object"),
    ("row", "col|column"),
)
_LETTERS = (("u", "v"), ("v", "w"), ("i", "j"), ("a", "b"), ("s", "t"))
_FILLER = re.compile(r"[\W_]|node|vertex|name|label|id(?=[\W_]|$)")
_INDEX = re.compile(r"|unnamed: \d+|\.\.\.1|index|level_0|row.?names?|edge.?(id|no)?|no\.?|#", re.I)
_VALUE = re.compile("weight|score|value|similarity|peso", re.I)
_MEASURE = re.compile(
    r"(?<![a-z])(cost|dist(ance)?|length|capacity|count|freq|rating|strength)$", re.I
)
_NO_VALUE = re.compile(
    r"(?<![a-z])(time(stamp)?|date|year|day|t|id|key|type|kind|label|layer|sign)$", re.I
)
_DESCRIBING = re.compile("id|label|name|node|vertex|weight|instance|graph|file", re.I)


def usual_ends(header: Row) -> list[Ends]:
    """The pairs of columns that are called like `source` and `target`."""
    return _called(header, _USUAL)


def unusual_ends(header: Row) -> list[Ends]:
    """Those with names that may also mean something else, as `start` and `end` may."""
    return _called(header, _UNUSUAL)[:1]


def twin_ends(header: Row) -> list[Ends]:
    """Those like `node1` and `node2`, `V1` and `V2`, or `Gene A` and `Gene B`."""
    places = {cell.lower(): place for place, cell in enumerate(header)}
    found = []
    for name, place in places.items():
        if twin := re.fullmatch(r"([^\W\d_]\D*)1(\D*)|([^\W\d_]{2}\D*)a", name):
            partner = f"{twin[1]}2{twin[2]}" if twin[1] else f"{twin[3]}b"
            # V1, V2, V3 are R's defaults; other series, as of neighbours, are no pair.
            is_series = twin[1] not in (None, "v", "x") and f"{twin[1]}3{twin[2]}" in places
            if partner in places and not is_series and not is_about_edge(name[:-1].rstrip("_ .")):
                found.append((place, places[partner]))
    return found


def letter_ends(header: Row) -> list[Ends]:
    names = [re.sub(r"(node|vertex)[\W_]?", "", cell.lower()) for cell in header]
    found = [(names.index(u), names.index(v)) for u, v in _LETTERS if u in names and v in names]
    return found[:1]


def default_ends(header: Row) -> list[Ends]:
    """The first two of the columns 0, 1, 2…, which is what pandas calls those without names."""
    start = next((place for place, name in enumerate(header) if not is_index(name)), len(header))
    names = list(header[start:])
    is_default = len(names) > 1 and names == list(map(str, range(len(names))))
    return [(start, start + 1)] if is_default else []


def are_defaults(header: Row) -> bool:
    """Whether pandas or R made up the names, which then say nothing of the columns."""
    return all(is_index(name) or re.fullmatch(r"[VX]?\d+", name) for name in header)


def is_index(name: str) -> bool:
    return bool(_INDEX.fullmatch(name))


def is_caption(name: str) -> bool:
    return bool(re.search("(?i)name|label", name))


def is_about_edge(name: str) -> bool:
    """Whether the column describes an edge, and so holds no end."""
    is_id = re.search("(?i)id$|label$", name)
    return bool(
        _VALUE.search(name) or _MEASURE.search(name) or (_NO_VALUE.search(name) and not is_id)
    )


def describes_a_thing(name: str) -> bool:
    """As the columns of a table of vertices or of results do."""
    return bool(_DESCRIBING.fullmatch(name))


def value_column(header: Row, others: list[int]) -> int | None:
    """Of the columns that hold no end, the one that holds a pair's value."""
    for pattern in (_VALUE, _MEASURE):
        if named := [place for place in others if pattern.search(header[place])]:
            return named[0]
    others = [place for place in others if not is_index(header[place])]
    return others[0] if len(others) == 1 else None


def is_no_weight(name: str) -> bool:
    return bool(_NO_VALUE.search(name)) and not _VALUE.search(name)


def _called(header: Row, patterns: tuple[tuple[str, str], ...]) -> list[Ends]:
    names = [_FILLER.sub("", cell.lower()) for cell in header]
    found: list[Ends] = []
    for pair in patterns:
        firsts, seconds = (
            [place for place, name in enumerate(names) if re.fullmatch(pattern, name)]
            for pattern in pair
        )
        is_even = len(firsts) == len(seconds)
        found += zip(firsts, seconds, strict=True) if is_even else product(firsts, seconds)
    return found
