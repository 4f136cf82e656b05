"""GML: nested lists of keys and values. The `weight` of a node or an edge is its weight."""

import html
import re
from collections.abc import Iterator

from boundbook.catalog.common import limits
from boundbook.catalog.formats.parsing.declared import DeclaredGraph
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import (
    Parsed,
    ReadOptions,
    Unreadable,
    numbered,
    quoted,
)

_TOKEN = re.compile(r'\n|#[^\n]*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
_ITEMS = (["graph", "node"], ["graph", "edge"])
_ONCE = ("id", "source", "target", "weight")


def read(document: Document, options: ReadOptions) -> Iterator[Parsed]:
    return numbered(_graphs(document, options))


def _graphs(document: Document, options: ReadOptions) -> Iterator[Parsed]:
    graph = DeclaredGraph(options)
    path: list[str] = []
    values: dict[str, str] = {}
    key, line = "", 1
    for line, token in _tokens(document):
        if key:
            if token == "[":
                path.append(key)
            elif token == "]":
                raise Unreadable(f"the key {quoted(key)} has no value.", line)
            elif path in _ITEMS:
                if key in _ONCE and key in values:
                    raise Unreadable(f"the {path[1]} has its {key} twice.", line)
                values[key] = _unescaped(token[1:-1]) if token[0] == '"' else token
            key = ""
        elif token == "]" and path:
            if path == ["graph"]:
                yield graph.parsed(by_name=True)
                graph = DeclaredGraph(options)
            elif path in _ITEMS:
                _add(graph, path[1], values, line)
                values = {}
            path.pop()
        elif token[0].isalpha() or token[0] == "_":
            key = token.lower()
        else:
            raise Unreadable(f"{quoted(token)} stands where GML has a key.", line)
    if path or key:
        raise Unreadable("ends before its last `]`, so it is cut short; fetch it again.", line)


def _add(graph: DeclaredGraph, kind: str, values: dict[str, str], line: int) -> None:
    try:
        if kind == "edge":
            weight = values.get("weight", values.get("value"))  # the second in Newman's files
            graph.add_edge(values["source"], values["target"], weight, line)
        else:
            name = values.get("label") or values.get("name")
            graph.add_node(values["id"], name, values.get("weight"), line)
    except KeyError as error:
        raise Unreadable(f"the {kind} has no {error}.", line) from None


def _unescaped(text: str) -> str:
    """Unlike HTML, only a whole reference counts: `R&D&copy` stays as it is."""
    return re.sub(r"&#?\w{1,10};", lambda match: html.unescape(match[0]), text)


def _tokens(document: Document) -> Iterator[tuple[int, str]]:
    line, open_text = 1, ""
    for _, block in document.blocks():
        tokens, open_text = _TOKEN.findall(open_text + block.decode()), ""
        if tokens and tokens[-1] != "\n":  # a quoted text goes on in the next block
            open_text = tokens.pop()
        for token in tokens:
            if token != "\n" and token[0] != "#":
                yield line, token
            line += token.count("\n")
        if len(open_text) > limits.MAX_LINE_BYTES:
            break
    if open_text:
        raise Unreadable("a quotation mark is never closed.", line)
