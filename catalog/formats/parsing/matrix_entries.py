"""The graph of an adjacency matrix, whose entries are edges unless they are 0."""

from collections.abc import Sequence

import numpy as np

from boundbook.catalog.formats.parsing.edges import Edges
from boundbook.catalog.formats.parsing.pair_values import Values
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions
from boundbook.solvers.arrays import Vertices


class MatrixEntries:
    def __init__(self, options: ReadOptions) -> None:
        self.edges = Edges(options)
        self._options = options
        self._has_negative = False

    def add(self, pairs: Vertices, values: Values) -> None:
        above = self._options.edge_above
        is_edge = values.floats != 0 if above is None else values.floats > above
        self._has_negative |= bool((values.floats < 0).any())
        if not above and not values.floats.all():  # a 0 must not clash with its mirror's weight
            is_listed = np.asarray(values.floats != 0)
            pairs, values, is_edge = pairs[is_listed], values[is_listed], is_edge[is_listed]
        self.edges.add(pairs, values, is_edge)

    def parsed(self, n: int, labels: Sequence[str] | None = None) -> Parsed:
        graph = self.edges.graph(n)
        if (
            self._has_negative
            and self._options.edge_above is None
            and not self._options.edge_weights
        ):
            self.edges.warnings.append(
                "negative entries are edges too; --edge-above 0 leaves them out."
            )
        return self.edges.parsed(graph, labels, used_edge_above=True)
