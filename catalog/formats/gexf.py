"""Gephi's GEXF. An edge's `weight`, and a node's attribute of that title, are the weights."""

from collections.abc import Iterator

from boundbook.catalog.formats.parsing.declared import DeclaredGraph, attribute_name
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions, numbered
from boundbook.catalog.formats.parsing.xml_reader import XmlReader

_GRAPH = ["gexf", "graph"]


def read(document: Document, options: ReadOptions) -> Iterator[Parsed]:
    return numbered(_Reader(options).graphs(document))


class _Reader(XmlReader):
    def __init__(self, options: ReadOptions) -> None:
        super().__init__(options)
        self.owner = self.declared = ""  # the class and the id of the attribute being declared
        self.weight_ids: set[tuple[str, str]] = set()
        self.defaults: dict[str, str] = {}
        self.item: dict[str, str] = {}
        self.weights: set[str] = set()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("node", "edge"):
            if self.path != [*_GRAPH, f"{tag}s"] or "pid" in attributes:
                self.refuse("nested graphs are not read; flatten the graph")
            for name in ("id",) if tag == "node" else ("source", "target"):
                if name not in attributes:
                    raise KeyError(name)
            self.item, self.weights = attributes, set()
        elif tag == "attributes":
            self.owner = attributes["class"]
        elif tag == "attribute":
            self.declared = attributes["id"]
            if attribute_name(attributes.get("title", self.declared)) == "weight":
                self.weight_ids.add((self.owner, self.declared))
        elif tag == "attvalue":
            key = "".join(self.path[3:4]), attributes.get("for", attributes.get("id"))
            self.weights |= {attributes["value"]} if key in self.weight_ids else set()

    def end(self, text: str) -> None:
        tag = self.path[-1]
        if tag == "default" and (self.owner, self.declared) in self.weight_ids:
            self.defaults[self.owner] = text
        elif tag == "node":
            self.graph.add_node(self.item["id"], self.item.get("label"), self._weight(), self.line)
        elif tag == "edge":
            self.graph.add_edge(self.item["source"], self.item["target"], self._weight(), self.line)
        elif self.path == _GRAPH:
            self.finished.append(self.graph.parsed(by_name=True))
            self.graph = DeclaredGraph(self.options)

    def _weight(self) -> str | None:
        owner = self.path[-1]
        if len(self.weights) > 1 and (owner == "node" or self.options.edge_weights):
            self.refuse(f"the {owner}'s weight changes over time; export one moment")
        return max(self.weights, default=self.item.get("weight", self.defaults.get(owner)))
