"""Telling formats apart: by content first, and by suffix second."""

import re
from itertools import islice

from boundbook.catalog.formats.detection.suffixes import suggested_format
from boundbook.catalog.formats.detection.tables import table_format
from boundbook.catalog.formats.dimacs import DIMACS_KINDS, PACE_KINDS
from boundbook.catalog.formats.graph6 import is_whole_graph
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import Unreadable

_P_LINE = r"(?:c.*\n\s*+)*+p[ \t]+(?:%s)[ \t]+\d+[ \t]+\d"
_SIGNATURES = {
    "dimacs": _P_LINE % "|".join(DIMACS_KINDS),
    "pace": _P_LINE % "|".join(PACE_KINDS),
    "matrix-market": r"%+ ?MatrixMarket",
    "graphml": r"(?=<)(?!<!doctype html|<html)[\s\S]*?<(\w+:)?graphml[\s>]",
    "gml": r"(?:(?:#|Creator|Version|comment).*\n\s*+)*+graph\s*\[\s*(?:\w+\s|\]|#)",
    "graph6": ">>graph6<<",
    "sparse6": ">>sparse6<<",
    "mps": r"(?:(?:\*|NAME|OBJSENSE|OBJNAME|MAX|MIN).*\n\s*+)*+ROWS\s*\n\s*[NELG]\s",
    "lp": r"(?:\\.*\n\s*+)*+(?:min|max)(?:imi[sz]e|imum)?\s[\s\S]*?\n *(?:subject to|s\.?t\.?)\s",
}
# Beside graphs lie solutions, coordinates and notes, which may well be pairs of numbers.
_COMPANION = re.compile(
    r"(readme|licen[sc]e|copying|changelog|notice|\w*sums)(\.|$)|(meta|ent)\."
    r"|.*\.(sol|soln|solution|opt|ans|log|md|rst|tex|xyz|co|part(\.\d+)?|py|sh)(\.txt)?$",
    re.I,
)
_COMMENT = re.compile(r"[#%]|c(?![,;|])", re.I)
_PROBLEM = re.compile(r"p\s+([a-z]\w*)\s+[-\d]\S*\s+\S", re.I)
_DIMACS_EDGE = re.compile(r"[ea]\s+\d+\s+\d+", re.I)


def detect(document: Document, is_named: bool = True) -> str | None:
    """The document's format; None if it has neither the content nor the suffix of any.

    A file that the user named needs less to pass for a graph than one found in an archive.
    """
    suggested = suggested_format(document.name)
    is_expected = is_named or suggested is not None
    if _is_binary_dimacs(document.head):
        return "dimacs-binary"
    opening = document.opening.lstrip()
    if "\0" in opening or (not opening and document.is_short):
        if not is_expected or (opening and suggested is None):
            return None
        if not opening:
            raise Unreadable("is empty.")
        line = document.opening.count("\n", 0, document.opening.index("\0")) + 1
        raise Unreadable("has a zero byte, so it is damaged or is not text.", line)
    for format, signature in _SIGNATURES.items():
        if re.match(signature, opening, re.I):
            return format
    lines = [line.strip() for line in opening.split("\n", 200)[:200] if line.strip()]
    if not document.is_short and "\n" in opening:
        lines = lines[:-1]
    if suggested != "edgelist" and lines and all(map(is_whole_graph, lines)):
        return "sparse6" if lines[0].startswith(":") else "graph6"
    statements = _statements(document)
    problems = [match[1].lower() for line in statements if (match := _PROBLEM.match(line))]
    if problems and _PROBLEM.match(statements[0]) and problems[0] in DIMACS_KINDS + PACE_KINDS:
        return "pace" if problems[0] in PACE_KINDS else "dimacs"
    edges = sum(1 for line in statements if _DIMACS_EDGE.match(line))
    if 2 * edges > len(statements) and (len(statements) > 3 or suggested != "edgelist"):
        return "dimacs"  # whose reader says what is wrong with it
    if problems and (_PROBLEM.match(statements[0]) or problems[0] in DIMACS_KINDS + PACE_KINDS):
        return "dimacs" if is_expected else None
    if suggested is None and is_companion(document):
        return None
    return table_format(document, suggested, is_named)


def is_companion(document: Document) -> bool:
    """Whether its name is that of a file which comes with graphs, such as a README."""
    return bool(_COMPANION.match(document.name))


def _is_binary_dimacs(head: bytes) -> bool:
    length = re.match(rb" *(\d{1,9})\r?\n(?=[cp])", head)
    preamble = head[length.end() :][: int(length[1])] if length else b""
    return bool(re.search(rb"(?m)^p\s+[a-z]+\s+\d+\s+\d+", preamble))


def _statements(document: Document) -> list[str]:
    """The first lines that DIMACS does not take as comments."""
    lines = (line.strip() for line in document.opening.split("\n"))
    found = list(islice((line for line in lines if line and not _COMMENT.match(line)), 50))
    if len(found) < 2 and not document.is_short:
        lines = (line[:200] for _, line in islice(document.lines(), 10**6))
        found = list(islice((line for line in lines if not _COMMENT.match(line)), 50))
    return found
