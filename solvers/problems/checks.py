"""Checks that several verifiers share. They read nothing but the graph's list of edges."""

from collections.abc import Sequence

import numpy as np

from boundbook.solvers.arrays import Ints, Vertices
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.definition import Rejected, Rows, Witness


def check_subset(graph: Graph, vertices: Ints) -> None:
    outside = vertices[(vertices < 0) | (vertices >= graph.n)]
    if len(outside):
        raise Rejected(f"vertex index {outside[0]} is not among the graph's {graph.n}")
    if len(set(vertices.tolist())) < len(vertices):
        raise Rejected("a vertex is listed twice")


def check_partition(graph: Graph, parts: Ints) -> None:
    if len(parts) != graph.n:
        raise Rejected(f"the solution has {len(parts)} entries for {graph.n} vertices")
    if len(parts) and parts.min() < 0:
        raise Rejected("a vertex has a negative part number")


def edges_within(graph: Graph, vertices: Ints) -> Vertices:
    chosen = np.zeros(graph.n, np.bool_)
    chosen[vertices] = True
    within: Vertices = graph.edges[chosen[graph.edges[:, 0]] & chosen[graph.edges[:, 1]]]
    return within


def check_clique(graph: Graph, _parameters: object, witness: Witness) -> None:
    check_subset(graph, witness.solution)
    size = len(witness.solution)
    missing = size * (size - 1) // 2 - len(edges_within(graph, witness.solution))
    if missing:
        raise Rejected(f"not a clique: {missing} of its pairs are not edges")


def describe_subset(_graph: Graph, witness: Witness, labels: Sequence[str]) -> Rows:
    return ({"vertex": labels[vertex]} for vertex in sorted(witness.solution.tolist()))


def numbered(parts: Ints) -> Ints:
    """The same partition with its parts numbered 0, 1, 2, … without gaps."""
    return np.unique(parts, return_inverse=True)[1].astype(np.int64)


def describe_partition(part_name: str, witness: Witness, labels: Sequence[str]) -> Rows:
    parts = (numbered(witness.solution) + 1).tolist()
    return ({"vertex": label, part_name: part} for label, part in zip(labels, parts, strict=True))
