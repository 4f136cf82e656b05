"""Working out from its first lines how an edge list is laid out."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import Unreadable
from boundbook.catalog.formats.parsing.values import is_number

BLANKS = " "
"""The delimiter that stands for any run of spaces and tabs."""
COMMENTS = "#%"
_SAMPLE_LINES = 200
_TITLE_LINES = 20
_END_NAMES = (
    ("source|src|from|start|origin", "target|tgt|dst|dest|destination|to|end|sink"),
    ("tail|head", "head|tail"),
    ("parent|sender|origem|origen|quelle", "child|receiver|recipient|destino|ziel"),
)
_FILLER = re.compile(r"[\W_]|node|vertex|name|label|id(?=[\W_]|$)")
_VALUE_NAME = re.compile("weight|score|value|similarity|peso", re.I)
_OTHER_NAME = re.compile("id|label|name|node|vertex|weight|instance|graph|file", re.I)


@dataclass(frozen=True)
class Layout:
    delimiter: str
    sample: Sequence[Sequence[str]]  # the cells of the first rows of edges
    first_line: int  # of the edges
    header: Sequence[str] = ()
    ends: tuple[int, int] = (0, 1)
    is_named: bool = False  # the header says which columns hold the ends
    titles: Sequence[Sequence[str]] = ()

    @property
    def width(self) -> int:
        return len(self.header or self.sample[0])

    @property
    def value_column(self) -> int | None:
        others = [column for column in range(self.width) if column not in self.ends]
        named = [
            column for column in others if self.header and _VALUE_NAME.search(self.header[column])
        ]
        return next(iter(named or (others if len(others) == 1 or not self.header else [])), None)

    @property
    def labels(self) -> list[str]:
        return [row[end] for row in self.sample for end in self.ends if end < len(row)]


def layout_of(document: Document) -> Layout:
    lines = list(islice(_filled_lines(document), _SAMPLE_LINES))
    if lines and re.fullmatch(r'"?sep=.?"?', lines[0][1].strip(" ")):  # for Excel
        del lines[0]
    if not lines:
        raise Unreadable("has no edges.")
    numbers, texts = zip(*lines, strict=True)
    likely = _likely_delimiter(texts)
    for delimiter in dict.fromkeys([likely, *"\t;,|"]):
        tops = [cells_of(text, delimiter) for text in texts[:_TITLE_LINES]]
        for top, header in enumerate(tops):
            follows_an_edge = top > 0 and any(tops[top - 1][1:])
            if ends := _named_ends(header) or (None if follows_an_edge else _paired_ends(header)):
                rows = [cells_of(text, delimiter) for text in texts[top + 1 :]]
                layout = Layout(delimiter, rows, numbers[top] + 1, header, ends, True, tops[:top])
                if _is_header(layout):
                    return layout
    rows = [cells_of(text, likely) for text in texts]
    layout = Layout(likely, rows, numbers[0])
    if _stands_out(rows[0], rows[1:]):
        return replace(layout, sample=rows[1:], first_line=numbers[0] + 1, header=rows[0])
    return layout


def cells_of(line: str, delimiter: str) -> list[str]:
    if delimiter == BLANKS:
        line = line.replace("\t", " ").strip(" ")
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return [line]
    return without_remark([cell.strip() for cell in cells], delimiter)


def without_remark(cells: list[str], delimiter: str) -> list[str]:
    """Less a comment, or networkx's dictionary of attributes, after an edge."""
    if delimiter == BLANKS:
        for column in range(2, len(cells)):
            if cells[column].startswith(("{", "#")):
                return cells[:column]
    return cells


def _filled_lines(document: Document) -> Iterator[tuple[int, str]]:
    for first, block in document.blocks():
        number, start = first, 0
        for match in re.finditer(rb"(?m)^[ \t]*[^\s#%].*", block):
            number += block.count(b"\n", start, match.start())
            start = match.start()
            if match[0].strip(b' \t,;|"'):
                yield number, match[0][:100_000].decode(errors="ignore")


def _likely_delimiter(lines: Sequence[str]) -> str:
    if all(_is_split_by_blanks(line) for line in lines[1:] or lines):
        return BLANKS
    for delimiter in "\t;,|":
        bare = (re.sub('"[^"]*"', "", line).strip(" \t") for line in lines)
        holding = sum(delimiter in line for line in bare)
        # Typed by hand, a list may have a tab here and a space there, or tabs that line it up.
        is_loose = delimiter == "\t" and (holding < len(lines) or "\t\t" in "".join(lines))
        if is_loose and {len(line.split()) for line in lines} == {2}:
            continue
        if 2 * holding > len(lines):
            return delimiter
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


def _named_ends(header: Sequence[str]) -> tuple[int, int] | None:
    names = [_FILLER.sub("", cell.lower()) for cell in header]
    for patterns in _END_NAMES:
        first, second = (
            [i for i, name in enumerate(names) if re.fullmatch(p, name)] for p in patterns
        )
        for ends in ((i, j) for i in first for j in second if names[i] != names[j]):
            return ends
    return None


def _paired_ends(header: Sequence[str]) -> tuple[int, int] | None:
    """Two columns like `node1` and `node2`, or `Gene A` and `Gene B`."""
    names = [cell.lower() for cell in header]
    for column, name in enumerate(names[:-1]):
        partner = name[:-1] + {"1": "2", "a": "b"}.get(name[-1:], "\0")
        if names[column + 1] == partner and re.fullmatch(r"[^\W\d_]{2}\D*", name[:-1]):
            return column, column + 1
    return None


def _is_header(layout: Layout) -> bool:
    """`node1,node2` is an edge where the other vertices are called so too."""
    names = [layout.header[end].lower() for end in layout.ends]
    labels = [label.lower() for label in layout.labels]
    if _named_ends(layout.header):
        return not layout.titles or not set(names) & set(labels)
    stem = names[0][:-1]
    return bool(labels) and not any(label.startswith(stem) for label in labels)


def _stands_out(first: Sequence[str], rest: Sequence[Sequence[str]]) -> bool:
    """Whether the first row has words where all the others have numbers, as a header does."""
    if len(first) < 2 or not rest or any(map(is_number, first[:2])):
        return False
    if {*first[:2]} & {cell for row in rest for cell in row[:2]}:
        return False
    return all(_OTHER_NAME.fullmatch(cell) for cell in first[:2]) or any(
        not is_number(name) and all(column < len(row) and is_number(row[column]) for row in rest)
        for column, name in enumerate(first)
        if name
    )
