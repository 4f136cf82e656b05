"""The PACE challenges' format, as their solvers take it. The DIMACS reader reads it."""

from typing import IO

from boundbook.catalog.formats.dimacs import read
from boundbook.catalog.formats.writing import Labels, losses, write_table
from boundbook.solvers.graph import Graph

__all__ = ["read", "write"]


def write(graph: Graph, labels: Labels, stream: IO[bytes], problem: bytes = b"cep") -> list[str]:
    stream.write(b"p %s %d %d\n" % (problem, graph.n, graph.m))
    write_table(stream, b"%d %d\n", graph.edges + 1)
    return losses(graph, labels)
