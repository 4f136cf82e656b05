"""GraphML, read as a stream. The node attribute `weight` is the vertex weight."""

from collections.abc import Iterator
from typing import IO, NoReturn
from xml.parsers import expat
from xml.sax.saxutils import quoteattr

import numpy as np

from boundbook.catalog.formats.parsing.declared import DeclaredGraph
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions, Unreadable, numbered
from boundbook.catalog.formats.writing import LOST_LABELS, Labels, is_weighted, write_table
from boundbook.solvers.graph import Graph

_GRAPH = ["graphml", "graph"]
_VALUE_PLACES = ([*_GRAPH, "node", "data"], ["graphml", "key", "default"])


def read(document: Document, options: ReadOptions) -> Iterator[Parsed]:
    return numbered(_Reader(options).graphs(document))


def write(graph: Graph, labels: Labels, stream: IO[bytes]) -> list[str]:
    fits = labels is None or all(label.isprintable() for label in labels)
    shown = labels if labels and fits else map(str, range(1, graph.n + 1))
    ids = np.array([quoteattr(label).encode() for label in shown], object)
    stream.write(b'<?xml version="1.0" encoding="UTF-8"?>\n')
    stream.write(b'<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n')
    if is_weighted(graph):
        stream.write(b'<key id="weight" for="node" attr.name="weight" attr.type="long"/>\n')
    stream.write(b'<graph edgedefault="undirected">\n')
    if is_weighted(graph):
        node = b'<node id=%s><data key="weight">%d</data></node>\n'
        write_table(stream, node, np.column_stack([ids, graph.weights]))
    else:
        write_table(stream, b"<node id=%s/>\n", ids)
    write_table(stream, b"<edge source=%s target=%s/>\n", ids[graph.edges])
    stream.write(b"</graph>\n</graphml>\n")
    return [] if fits else [LOST_LABELS]


class _Reader:
    def __init__(self, options: ReadOptions) -> None:
        self.scale = options.weight_scale
        self.graph = DeclaredGraph(self.scale)
        self.finished: list[Parsed] = []
        self.path: list[str] = []
        self.attribute_of_key: dict[str, str] = {}
        self.defaults: dict[str, str] = {}
        self.values: dict[str, str] = {}
        self.node_id = self.key = ""
        self.text: list[str] = []
        self.skipped_lines = 0
        self.parser = expat.ParserCreate("utf-8")
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._characters
        self.parser.EntityDeclHandler = lambda *_: self._refuse("XML entities are not read")

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber + self.skipped_lines

    def graphs(self, document: Document) -> Iterator[Parsed]:
        try:
            for line, block in document.blocks():
                if line == 1:  # XML allows nothing before its declaration
                    self.skipped_lines = block.count(b"\n") - block.lstrip().count(b"\n")
                self.parser.Parse(block.lstrip() if line == 1 else block)
                yield from self.finished
                self.finished.clear()
            self.parser.Parse(b"", True)
        except expat.ExpatError as error:
            self._refuse(f"the XML is damaged or cut short ({expat.ErrorString(error.code)})")
        yield from self.finished

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if "data" not in self.path:  # which may hold any XML
            try:
                self._open(tag, attributes)
            except KeyError as error:
                self._refuse(f"<{tag}> lacks the attribute {error}")
        self.path.append(tag)
        if self.path in _VALUE_PLACES:
            self.text.clear()

    def _open(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("edge", "node") and self.path != _GRAPH:
            self._refuse(f"<{tag}> is not directly in a <graph> of <graphml>")
        elif tag == "edge":
            self.graph.add_edge(attributes["source"], attributes["target"], self.line)
        elif tag == "node":
            self.node_id, self.values = attributes["id"], dict(self.defaults)
        elif tag == "data":
            self.key = attributes["key"]
        elif tag == "key":
            self.key = attributes["id"]
            if attributes.get("for", "all") in ("node", "all"):
                self.attribute_of_key[self.key] = attributes.get("attr.name", self.key).lower()
        elif tag in ("hyperedge", "locator") or (tag == "graph" and self.path != ["graphml"]):
            self._refuse("hyperedges and nested or linked graphs are not read; flatten the graph")

    def _characters(self, text: str) -> None:
        if self.path in _VALUE_PLACES:
            self.text.append(text)

    def _end(self, _tag: str) -> None:
        if self.path in _VALUE_PLACES:
            values = self.values if self.path[-1] == "data" else self.defaults
            if text := "".join(self.text).strip():
                undeclared = self.key.lower() if values is self.values else ""
                values[self.attribute_of_key.get(self.key, undeclared)] = text
        elif self.path == [*_GRAPH, "node"]:
            name = self.values.get("name") or self.values.get("label")
            self.graph.add_node(self.node_id, name, self.values.get("weight"), self.line)
        elif self.path == _GRAPH:
            # igraph and yEd number the ids n0, n1…, and keep what users know in an attribute.
            are_serial = all(node_id == f"n{index}" for node_id, index in self.graph.ids.items())
            self.finished.append(self.graph.parsed(by_name=are_serial))
            self.graph = DeclaredGraph(self.scale)
        self.path.pop()

    def _refuse(self, cause: str) -> NoReturn:
        raise Unreadable(f"{cause}.", self.line) from None
