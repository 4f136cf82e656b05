"""Reading a solution that was found elsewhere."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.formats.edgelist.layout import cells_of
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import Unreadable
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
        lines = _lines(list(Document.of(path.read_bytes()).lines()), index)
        if problem.shape == "subset" or edits:
            stated = [line for line in lines if _is_dimacs_summary(line, index)]
            vertices = _vertices([line for line in lines if line not in stated], index)
            _check_size(stated, graph, vertices)
            return clusters_after_edits(graph, vertices) if edits else vertices
        return _parts(lines, index)
    except Unreadable as error:
        place = f"{path}, line {error.line}" if error.line else path
        raise BoundbookError(f"{place}: {error}") from None


def _lines(text: list[tuple[int, str]], index: Mapping[str, int]) -> list[Line]:
    """Without comments. Of a table with the column `vertex`, only that and the part."""
    for position, (_, line) in enumerate(text):
        delimiter = next((sign for sign in "\t;" if sign in line), ",")
        header = [cell.lower() for cell in cells_of(line, delimiter)]
        if "vertex" in header and "vertex" not in index:
            return _table(text[position + 1 :], header, delimiter, index)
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
    text: list[tuple[int, str]], header: list[str], delimiter: str, index: Mapping[str, int]
) -> list[Line]:
    columns = ["vertex", *(name for name in _PART_COLUMNS if name in header)][:2]
    lines = []
    for number, line in text:
        cells = cells_of(line, delimiter)
        row = dict(zip(header, cells, strict=False))
        # `show --solution` also lists edits and kept sets, and guards labels from spreadsheets.
        if any(cells) and row.get("item", "member") == "member" and not row.get("set"):
            vertex, *part = (row.get(column, "") for column in columns)
            lines.append(Line(number, [vertex if vertex in index else vertex.lstrip("'"), *part]))
    return lines


def _is_dimacs_summary(line: Line, index: Mapping[str, int]) -> bool:
    return line.words[0].lower() == "s" and line.words[0] not in index


def _check_size(stated: list[Line], graph: Graph, vertices: Ints) -> None:
    for number, words in stated:
        if words[-1] not in (str(len(vertices)), str(graph.weights[vertices].sum())):
            raise Unreadable(f"states {words[-1]}, but {len(vertices)} vertices follow.", number)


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
