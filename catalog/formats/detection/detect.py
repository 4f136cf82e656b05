"""Telling formats apart: by content first, and by suffix second."""

import re
from itertools import islice

from boundbook.catalog.formats.detection.foreign import refuse_by_content, refuse_by_suffix
from boundbook.catalog.formats.detection.suffixes import suggested_format
from boundbook.catalog.formats.detection.tables import table_format
from boundbook.catalog.formats.dimacs import DIMACS_KINDS, PACE_KINDS, Statements
from boundbook.catalog.formats.graph6 import is_whole_graph
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import NotAGraph, ReadOptions, Unreadable

_P_LINE = r"(?:c.*\n\s*+)*+p[ \t]+(?:%s)[ \t]+\d+[ \t]+\d"
_P_LINE_WITHOUT_KIND = r"(?:c.*\n\s*+)*+p[ \t]+\d+[ \t]+\d+\s*\n\s*[cen]\s"
_SIGNATURES = {
    "dimacs": _P_LINE % "|".join(DIMACS_KINDS) + "|" + _P_LINE_WITHOUT_KIND,
    "pace": _P_LINE % "|".join(PACE_KINDS),
    "matrix-market": r"%+ ?MatrixMarket",
    "graphml": r"(?=<)(?!<!doctype html|<html)[\s\S]*?<(\w+:)?graphml[\s>]",
    "gexf": r"(?=<)(?!<!doctype html|<html)[\s\S]*?<(\w+:)?gexf[\s>/]",
    "pajek": r"(?:(?:[%#]|\*network).*\n\s*+)*+\*vertices[ \t]+\d",
    "node-link": r'\{(?![\s\S]*?"(?:adjacency|elements)"\s*:)'
    r'[\s\S]*?"(nodes|links)"\s*:\s*\[\s*[{\]]',
    "gml": r"(?:(?:#|Creator|Version|comment).*\n\s*+)*+graph\s*\[\s*(?:\w+\s|\]|#)",
    "graph6": ">>graph6<<",
    "sparse6": ">>sparse6<<",
    "mps": r"(?:(?:\*|NAME|OBJSENSE|OBJNAME|MAX|MIN).*\n\s*+)*+ROWS\s*\n\s*[NELG]\s",
    "lp": r"(?:\\.*\n\s*+)*+(?:min|max)(?:imi[sz]e|imum)?\s[\s\S]*?\n *(?:subject to|s\.?t\.?)\s",
}
# Beside graphs lie solutions, coordinates and notes, which may well be pairs of numbers.
_COMPANION = re.compile(
    r"(readme|licen[sc]e|copying|changelog|notice|\w*sums)(\.|$)|(meta|ent)\."
    r"|.*\.(sol|soln|solution|opt|ans|log|md|rst|tex|xyz|co|part(\.\d+)?|py|sh)(\.txt)?$"
    r"|makefile$|.*\.(c|cc|cpp|h|hpp|java|jl|r|rb|m|bib|toml|ya?ml|ini|cfg|html?)$",
    re.I,
)
_SCIPY_ARRAY = re.compile(rb"(indices|indptr|row|col|coords|offsets|format)\.npy")
_ABOUT_GRAPHS = (*DIMACS_KINDS, *PACE_KINDS, "ocr", "band", "max", "min", "asn")
_COMMENT = re.compile(r"[#%]|c(?![,;|])", re.I)
_PROBLEM = re.compile(r"p\s+([a-z]\w*)\s+[-\d]\S*\s+\S", re.I)
_DIMACS_EDGE = re.compile(r"[ea]\s+\d+\s+\d+", re.I)


def detect(document: Document, is_named: bool = True, has_columns: bool = False) -> str | None:
    """The document's format; None if it has neither the content nor the suffix of any.

    The answer is the same wherever the file lies. Only if it is no graph, a file that the user
    named is refused with the cause. With `has_columns`, the user has said what a table means.
    """
    suggested = suggested_format(document.name)
    try:
        return _format(document, suggested, has_columns)
    except NotAGraph:
        if is_named or suggested not in (None, "node-link", "scipy-sparse"):
            raise
        return None


def _format(document: Document, suggested: str | None, has_columns: bool) -> str | None:
    if _is_binary_dimacs(document.head):
        return "dimacs-binary"
    if document.head.startswith(b"PK\3\4") and _SCIPY_ARRAY.match(document.head, 30):
        return "scipy-sparse"
    opening = document.opening.lstrip()
    if "\0" in opening:
        refuse_by_content(document)
        if suggested is None:
            return None
        line = document.opening.count("\n", 0, document.opening.index("\0")) + 1
        raise Unreadable("has a zero byte, so it is damaged or is not text.", line)
    if not opening and document.is_short:
        raise NotAGraph("is empty.")
    for format, signature in _SIGNATURES.items():
        if re.match(signature, opening, re.I):
            return format
    if suggested not in ("graphml", "gexf"):
        refuse_by_content(document)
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
        if problems[0] not in _ABOUT_GRAPHS or not _PROBLEM.match(statements[0]):
            try:
                Statements(document, ReadOptions())
            except Unreadable as error:  # a formula, or notes that quote a `p` line
                raise NotAGraph(str(error), error.line) from None
        return "dimacs"
    if suggested is None and is_companion(document):
        return None
    if has_columns and suggested in (None, "edgelist"):
        return "edgelist"
    refuse_by_suffix(document)
    return table_format(document, suggested)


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
