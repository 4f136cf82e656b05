"""Pajek: `*Vertices n` with their labels, then sections of edges, arcs, lists or a matrix."""

import re
from collections.abc import Iterator

import numpy as np

from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.edges import Edges, declared_size
from boundbook.catalog.formats.parsing.pair_values import WordValues
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions, Unreadable
from boundbook.catalog.formats.parsing.rows import Rows, rows_of
from boundbook.catalog.formats.parsing.table import is_count

_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_LABEL = re.compile(r'\S+\s+(?:"(.*?)"(?!\S)|(\S+))')


def read(document: Document, options: ReadOptions) -> Iterator[Parsed]:
    network = _Network(options)
    for rows in rows_of(document, comments=b"%#"):
        start = 0
        for place in np.flatnonzero(rows.starting_with(b"*")).tolist():
            network.read_lines(rows[start:place])
            network.open_section(rows[place : place + 1])
            start = place + 1
        network.read_lines(rows[start:])
    yield network.parsed()


class _Network:
    def __init__(self, options: ReadOptions) -> None:
        self.edges = Edges(options)
        self.n = -1
        self.first_mode = 0  # the vertices on one side of a two-mode network
        self.labels: dict[int, str] = {}
        self.section = ""
        self.line = self.declared = self.listed = 0  # of the section

    def open_section(self, row: Rows) -> None:
        self._close_section()
        section, *words = row.spelled(0)
        self.section, self.line, self.declared, self.listed = (
            section.lower(),
            int(row.line[0]),
            0,
            0,
        )
        if self.n < 0 and self.section == "*vertices" and words:
            self.n, _ = declared_size(words[0], "0", self.line)
            self.first_mode = min(self.n, int(words[1])) if words[1:] and is_count(words[1]) else 0
        elif self.n >= 0 and self.section == "*matrix":
            self.declared = self.first_mode or self.n
        elif self.n >= 0 and self.section in _SECTIONS:
            is_counted = len(words) == 1 and is_count(words[0]) and "list" not in self.section
            self.declared = int(words[0]) if is_counted else 0
        elif self.n >= 0 or self.section != "*network":
            row.refuse(0, "is not read; a file holds one network: *Vertices N, and then its edges")

    def read_lines(self, rows: Rows) -> None:
        if not len(rows):
            return
        if self.section == "*vertices":
            self._read_labels(rows)
        elif self.section in ("*edges", "*arcs"):
            rows.require(rows.width >= 2, "lacks a vertex; the file may be cut short")
            # Without a weight, the line may go on with how the edge is drawn.
            initial = np.frombuffer(rows.words.text, np.uint8)[rows.words.start[rows.first + 2]]
            is_weight = (rows.width > 2) & np.isin(initial, list(b"0123456789+-.iI"))
            self.edges.add_rows(rows[is_weight], rows[is_weight].pairs(0, self.n), 2)
            self.edges.add(rows[~is_weight].pairs(0, self.n))
        elif self.section == "*matrix":
            self._read_matrix(rows)
        elif self.section in _SECTIONS:
            row, words = rows.words_from(1)
            self.edges.add(rows.vertices(np.column_stack([rows.first[row], words]), self.n))
        else:
            rows.refuse(0, "comes before any line like `*Vertices N`")
        self.listed += len(rows)

    def parsed(self) -> Parsed:
        self._close_section()
        if self.n < 0:
            raise Unreadable("has no line like `*Vertices N`.")
        if self.section == "*vertices":
            self.edges.warnings.append("has no section of edges; check that it is not cut short.")
        labels = None
        if self.labels:
            labels = [self.labels.get(vertex, str(vertex + 1)) for vertex in range(self.n)]
        is_usable = labels is not None and len(set(labels)) == self.n
        return self.edges.parsed(self.edges.graph(self.n), labels if is_usable else None)

    def _close_section(self) -> None:
        if self.listed < self.declared:
            counts = f"the section should have {self.declared} lines, but has {self.listed}"
            raise Unreadable(f"{counts}, so it is cut short; fetch it again.", self.line)

    def _read_labels(self, rows: Rows) -> None:
        text, start, end, _ = rows.words
        for row, vertex in enumerate(rows.vertices(rows.first, self.n).tolist()):
            first = rows.first[row]
            label = _LABEL.match(text[start[first] : end[first + rows.width[row] - 1]].decode())
            if vertex in self.labels:
                rows.refuse(row, "declares a vertex for the second time; is `*Edges` missing?")
            self.labels[vertex] = (label and (label[1] or label[2])) or str(vertex + 1)

    def _read_matrix(self, rows: Rows) -> None:
        width = self.n - self.first_mode
        rows.require(rows.width == width, f"is not a row of {width} entries")
        rows.require(self.listed + np.arange(len(rows)) < self.declared, "is beyond the matrix")
        row, words = rows.words_from(0)
        values = WordValues(rows, words, rows.line[row])
        pairs = np.column_stack([self.listed + row, self.first_mode + words - rows.first[row]])
        is_edge = values.floats != 0
        self.edges.add(pairs[is_edge].astype(np.int32), values[is_edge])
