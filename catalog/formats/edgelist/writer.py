"""Writing an edge list: `u v` for numbers, and quoted CSV for other labels."""

from collections.abc import Sequence
from typing import IO

import numpy as np

from boundbook.catalog.formats.parsing.labels import label_order
from boundbook.catalog.formats.writing import Labels, listed_pairs, losses, write_table
from boundbook.solvers.graph import Graph


def write(graph: Graph, labels: Labels, stream: IO[bytes]) -> list[str]:
    pairs, values = listed_pairs(graph)
    fits = labels is not None and _read_back_alike(labels)
    if labels is None or not fits:
        ends, cell = pairs + 1, b"%d"
    else:
        ends = np.array([label.replace('"', '""').encode() for label in labels], object)[pairs]
        cell = b"%s" if all(label.isascii() and label.isdigit() for label in labels) else b'"%s"'
    if values is not None:
        stream.write(b"source,target,weight\n")
        write_table(stream, cell + b"," + cell + b",%s\n", np.column_stack([ends, values]))
    elif cell == b'"%s"':
        stream.write(b"source,target\n")
        write_table(stream, b'"%s","%s"\n', ends)
    else:
        if fits and ends[:1].tolist() == [[b"0", b"1"]]:  # which could be pandas's header
            stream.write(b"# source target\n")
        write_table(stream, cell + b" " + cell + b"\n", ends)
    lost = losses(graph, None if fits else labels, holds_edge_weights=values is not None)
    if isolated := int(np.count_nonzero(np.bincount(pairs.ravel(), minlength=graph.n) == 0)):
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
