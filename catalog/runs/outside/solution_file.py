"""Reading a solution that was found elsewhere."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import Unreadable
from boundbook.catalog.formats.parsing.table import cells_of
from boundbook.catalog.runs.outside.solution_forms import clusters_after_edits
from boundbook.solvers.arrays import Ints
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.definition import Problem

_PART_COLUMNS = ("cluster", "colour", "color", "part")


class Line(NamedTuple):
    number: int
    words: list[str]


def read_solution(
    path: Path, problem: Problem, graph: Graph, labels: Sequence[str], edits: bool
) -> Ints:
    """Vertices are written as `labels`. docs/outside-solvers.md lists the layouts."""
    index = {label: vertex for vertex, label in enumerate(labels)}
    try:
        lines = _lines(Document.of(path.read_bytes()), index)
        if problem.shape == "subset" or edits:
            stated = [line for line in lines if _is_dimacs_summary(line, index)]
            listed = [line for line in lines if line not in stated]
            vertices = None if edits else _marked_vertices(listed, index)
            vertices = _vertices(listed, index) if vertices is None else vertices
            _check_summary(stated, problem, graph, vertices)
            return clusters_after_edits(graph, vertices) if edits else vertices
        return _parts(lines, index)
    except Unreadable as error:
        place = f"{path}, line {error.line}" if error.line else path
        raise BoundbookError(f"{place}: {error}") from None


def _lines(document: Document, index: Mapping[str, int]) -> list[Line]:
    """Without comments. Of a table with the column `vertex`, only that and the part."""
    text = list(document.lines())
    for number, line in text:
        delimiter = next((sign for sign in "\t;" if sign in line), ",")
        header = [cell.lower() for cell in cells_of(line, delimiter)]
        if "vertex" in header and "vertex" not in index:
            return _table(document, number, header, delimiter, index)
    lines = [Line(number, _words(line, index)) for number, line in text]
    return [
        line
        for line in lines
        if line.words and (line.words[0] in index or not re.match(r"[#%]|[cC]$", line.words[0]))
    ]


def _words(line: str, index: Mapping[str, int]) -> list[str]:
    if line.strip() in index:
        return [line.strip()]
    words = re.findall(r'"([^"]*)"|([^\s,;]+)', line)
    return [quoted or bare for quoted, bare in words if quoted or bare]


def _table(
    document: Document, top: int, header: list[str], delimiter: str, index: Mapping[str, int]
) -> list[Line]:
    """The rows below the line `top`. A cell in quotes may go on over the end of its line."""
    columns = ["vertex", *(name for name in _PART_COLUMNS if name in header)][:2]
    text = b"".join(block for _, block in document.blocks()).decode().split("\n", top)[-1]
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    known = {_as_read(label): label for label in index} | {label: label for label in index}
    lines = []
    try:
        for cells in reader:
            row = dict(zip(header, map(str.strip, cells), strict=False))
            # `show --solution` also lists edits and kept sets, and guards labels from spreadsheets.
            if any(row.values()) and row.get("item", "member") == "member" and not row.get("set"):
                vertex, *part = (row.get(column, "") for column in columns)
                spellings = [
                    *cells[header.index("vertex") :][:1],
                    vertex,
                    vertex.lstrip("'").strip(),
                ]
                label = next((known[each] for each in spellings if each in known), vertex)
                lines.append(Line(top + reader.line_num, [label, *part]))
    except csv.Error as error:
        raise Unreadable(f"the table is damaged ({error}).", top + reader.line_num) from None
    return lines


def _as_read(label: str) -> str:
    """What is left of a label in a file, where all line ends and spaces are made alike."""
    return re.sub(r"\r\r?\n|\r", "\n", label).replace("\N{NO-BREAK SPACE}", " ").strip()


def _is_dimacs_summary(line: Line, index: Mapping[str, int]) -> bool:
    return line.words[0].lower() == "s" and line.words[0] not in index


def _check_summary(stated: list[Line], problem: Problem, graph: Graph, vertices: Ints) -> None:
    for number, words in stated:
        if len(words) == 4 and words[1].lower() == "vc":  # PACE 2019's `s vc n k`
            if problem.name != "vertex-cover":
                raise Unreadable("is a vertex cover; give --problem vertex-cover.", number)
            if words[2] != str(graph.n):
                cause = f"is for a graph of {words[2]} vertices, but this one has {graph.n}."
                raise Unreadable(cause, number)
        if words[-1] not in (str(len(vertices)), str(graph.weights[vertices].sum())):
            raise Unreadable(f"states {words[-1]}, but {len(vertices)} vertices follow.", number)


def _marked_vertices(lines: list[Line], index: Mapping[str, int]) -> Ints | None:
    """Those of a 0 or 1 for each vertex, as KaMIS writes; None if the words list vertices."""
    words = [word for line in lines for word in line.words]
    is_list = len(set(words)) == len(words) and set(words) <= index.keys()
    if is_list or not set(words) <= {"0", "1"}:
        return None
    if len(words) == len(index):
        return np.flatnonzero(np.array(words) == "1")
    if len(words) > 2:
        raise Unreadable(f"has a 0 or 1 for {len(words)} vertices, but the graph has {len(index)}.")
    return None


def _vertices(lines: list[Line], index: Mapping[str, int]) -> Ints:
    found = []
    for number, words in lines:
        is_marked = words[0].lower() == "v" and words[0] not in index
        found += [_vertex(word, number, index) for word in words[is_marked:]]
    return np.array(found, np.int64)


def _vertex(label: str, line: int, index: Mapping[str, int]) -> int:
    if label not in index:
        advice = "; if vertices count from 0, give --first-vertex 0" if label == "0" else ""
        raise Unreadable(f"the graph has no vertex {label!r}{advice}.", line)
    return index[label]


def _parts(lines: list[Line], index: Mapping[str, int]) -> Ints:
    if len(lines) == 1 and len(lines[0].words) == len(index):
        parts = lines[0].words
    elif all(len(line.words) == 1 for line in lines):
        parts = [line.words[0] for line in lines]
    else:
        parts = [""] * len(index)
        for number, words in lines:
            if len(words) != 2 or parts[vertex := _vertex(words[0], number, index)]:
                raise Unreadable("expected a new vertex and its part; or is this --edits?", number)
            parts[vertex] = words[1]
    if len(parts) != len(index) or "" in parts:
        given = sum(map(bool, parts))
        raise Unreadable(f"gives the part of {given} vertices, but the graph has {len(index)}.")
    return np.unique(parts, return_inverse=True)[1].astype(np.int64)
