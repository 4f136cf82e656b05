"""A graph whose file declares each node under an id, as GraphML, GEXF and GML do."""

import re
from array import array

import numpy as np

from boundbook.catalog.common import limits
from boundbook.catalog.formats.parsing.edges import Edges
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions, Unreadable, quoted
from boundbook.catalog.formats.parsing.values import checked_weights, whole_weight


def attribute_name(name: str) -> str:
    """In lower case, and `weight` for the other ways to say so, such as `VertexWeight`."""
    return "weight" if re.fullmatch(r"(?i)(vertex|node|edge)[ _-]?weight", name) else name.lower()


class DeclaredGraph:
    """Vertices keep the order of their declarations, which may come after their edges."""

    def __init__(self, options: ReadOptions) -> None:
        self.ids: dict[str, int] = {}
        self._options, self._scale = options, options.weight_scale
        self._names: list[str | None] = []
        self._weights: list[int | None] = []
        self._ends = array("i")
        self._lines = array("q")
        self._values: list[bytes] = []  # empty for an edge without a weight
        self._early: list[tuple[str, str, str | None, int]] = []

    def add_node(self, node_id: str, name: str | None, weight: str | None, line: int) -> None:
        if node_id in self.ids:
            raise Unreadable(f"the node {quoted(node_id)} is declared twice.", line)
        limits.check_size(vertices=len(self.ids) + 1)
        self.ids[node_id] = len(self.ids)
        self._names.append(name)
        self._weights.append(None if weight is None else whole_weight(weight, self._scale, line))

    def add_edge(self, source: str, target: str, weight: str | None, line: int) -> None:
        if source in self.ids and target in self.ids:
            self._ends.extend((self.ids[source], self.ids[target]))
            self._lines.append(line)
            self._values.append((weight or "").strip().encode())
        else:
            self._early.append((source, target, weight, line))
        limits.check_size(edges=len(self._ends) // 4 + len(self._early) // 2)

    def parsed(self, by_name: bool) -> Parsed:
        """The labels are the ids; with `by_name`, the names, if every node has one of its own."""
        for source, target, weight, line in self._early:
            for end in (source, target):
                if end not in self.ids:
                    raise Unreadable(f"the edge's end {quoted(end)} is no declared node.", line)
            self.add_edge(source, target, weight, line)
        edges, n = Edges(self._options), len(self.ids)
        pairs = np.array(self._ends, np.int32).reshape(-1, 2)
        edges.add_texts(pairs, self._values, np.array(self._lines, np.int64))
        weights = None
        if (missing := self._weights.count(None)) < n:
            default = whole_weight("1", self._scale)
            weights = checked_weights([default if w is None else w for w in self._weights])
            if missing:
                edges.warnings.append(
                    f"{missing} of {n} nodes have no weight, and weigh {default}."
                )
        names = list(dict.fromkeys(name for name in self._names if name))
        labels = names if by_name and len(names) == n else list(self.ids)
        return edges.parsed(edges.graph(n, weights), labels)
