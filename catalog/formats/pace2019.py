"""The format of PACE 2019's vertex cover track, which differs from `pace` in one word."""

from typing import IO

from boundbook.catalog.formats import pace
from boundbook.catalog.formats.dimacs import read
from boundbook.catalog.formats.writing import Labels
from boundbook.solvers.graph import Graph

__all__ = ["read", "write"]


def write(graph: Graph, labels: Labels, stream: IO[bytes]) -> list[str]:
    return pace.write(graph, labels, stream, problem=b"td")
