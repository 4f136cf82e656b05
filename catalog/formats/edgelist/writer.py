"""Writing an edge list: `u v` for numbers, and quoted CSV for other labels."""

from collections.abc import Sequence
from typing import IO

import numpy as np

from boundbook.catalog.formats.edgelist.labels import label_order
from boundbook.catalog.formats.writing import Labels, losses, write_table
from boundbook.solvers.graph import Graph


def write(graph: Graph, labels: Labels, stream: IO[bytes]) -> list[str]:
    if labels is None or not _read_back_alike(labels):
        write_table(stream, b"%d %d\n", graph.edges + 1)
        lost = losses(graph, labels)
    else:
        are_numbers = all(label.isascii() and label.isdigit() for label in labels)
        cells = np.array([label.replace('"', '""').encode() for label in labels], object)
        stream.write(b"" if are_numbers else b"source,target\n")
        write_table(stream, b"%s %s\n" if are_numbers else b'"%s","%s"\n', cells[graph.edges])
        lost = losses(graph, None)
    if isolated := int(np.count_nonzero(graph.degrees == 0)):
        lost.insert(0, f"isolated vertices, of which there are {isolated}")
    return lost if graph.n else ["a graph without vertices"]


def _read_back_alike(labels: Sequence[str]) -> bool:
    """Whether the labels give the same vertices again, and a spreadsheet would run none."""
    return list(labels) == sorted(labels, key=label_order) and all(
        label.isprintable()
        and label == label.strip()
        and label not in ("", "source", "target")
        and label[0] not in "=+-@"
        and '" ' not in label
        for label in labels
    )
