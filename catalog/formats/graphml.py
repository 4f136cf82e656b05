"""GraphML, read as a stream. The attribute `weight` of a node or an edge is its weight."""

from collections.abc import Iterator
from typing import IO
from xml.sax.saxutils import quoteattr

import numpy as np

from boundbook.catalog.formats.parsing.declared import DeclaredGraph, attribute_name
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions, numbered
from boundbook.catalog.formats.parsing.xml_reader import XmlReader
from boundbook.catalog.formats.writing import Labels, is_weighted, listed_pairs, losses, write_table
from boundbook.solvers.graph import Graph

_GRAPH = ["graphml", "graph"]
_VALUE_PLACES = (
    [*_GRAPH, "node", "data"],
    [*_GRAPH, "edge", "data"],
    ["graphml", "key", "default"],
)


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
    pairs, values = listed_pairs(graph)
    if graph.edge_weights is not None and values is not None:
        kind = b"long" if graph.edge_weights.is_finite.all() else b"double"
        stream.write(b'<key id="w" for="edge" attr.name="weight" attr.type="%s"/>\n' % kind)
    stream.write(b'<graph edgedefault="undirected">\n')
    if is_weighted(graph):
        node = b'<node id=%s><data key="weight">%d</data></node>\n'
        write_table(stream, node, np.column_stack([ids, graph.weights]))
    else:
        write_table(stream, b"<node id=%s/>\n", ids)
    if values is None:
        write_table(stream, b"<edge source=%s target=%s/>\n", ids[pairs])
    else:
        edge = b'<edge source=%s target=%s><data key="w">%s</data></edge>\n'
        values[values == b"inf"], values[values == b"-inf"] = b"INF", b"-INF"
        write_table(stream, edge, np.column_stack([ids[pairs], values]))
    stream.write(b"</graph>\n</graphml>\n")
    return losses(graph, None if fits else labels, True, holds_edge_weights=values is not None)


class _Reader(XmlReader):
    def __init__(self, options: ReadOptions) -> None:
        super().__init__(options)
        self.attribute_of_key: dict[tuple[str, str], str] = {}
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.owners: list[str] = []  # of the key that is being declared
        self.values: dict[str, str] = {}
        self.node_id = self.key = ""
        self.edge = "", "", 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if "data" in self.path:  # which may hold any XML
            return
        if tag in ("edge", "node") and self.path != _GRAPH:
            self.refuse(f"<{tag}> is not directly in a <graph> of <graphml>")
        elif tag == "edge":
            self.edge = attributes["source"], attributes["target"], self.line
            self.values = dict(self.defaults["edge"])
        elif tag == "node":
            self.node_id, self.values = attributes["id"], dict(self.defaults["node"])
        elif tag == "data":
            self.key = attributes["key"]
        elif tag == "key":
            self.key = attributes["id"]
            self.owners = [
                each for each in self.defaults if attributes.get("for", "all") in (each, "all")
            ]
            for owner in self.owners:
                name = attribute_name(attributes.get("attr.name", self.key))
                self.attribute_of_key[owner, self.key] = name
        elif tag in ("hyperedge", "locator") or (tag == "graph" and self.path != ["graphml"]):
            self.refuse("hyperedges and nested or linked graphs are not read; flatten the graph")

    def end(self, text: str) -> None:
        if self.path in _VALUE_PLACES:
            self._keep(text)
        elif self.path[-1] == "NodeLabel" and text:  # yEd's
            self.values.setdefault("label", text)
        elif self.path == [*_GRAPH, "edge"]:
            source, target, line = self.edge
            self.graph.add_edge(source, target, self.values.get("weight"), line)
        elif self.path == [*_GRAPH, "node"]:
            name = self.values.get("name") or self.values.get("label")
            self.graph.add_node(self.node_id, name, self.values.get("weight"), self.line)
        elif self.path == _GRAPH:
            # igraph and yEd number the ids n0, n1…, and keep what users know in an attribute.
            are_serial = all(node_id == f"n{index}" for node_id, index in self.graph.ids.items())
            self.finished.append(self.graph.parsed(by_name=are_serial))
            self.graph = DeclaredGraph(self.options)

    def _keep(self, text: str) -> None:
        if text and self.path[-1] == "data":
            self.values[self.attribute_of_key.get((self.path[2], self.key), self.key.lower())] = (
                text
            )
        elif text:
            for owner in self.owners:
                self.defaults[owner][self.attribute_of_key[owner, self.key]] = text
