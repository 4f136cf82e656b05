"""Cluster editing, into exactly p clusters or any number. A solution gives each vertex's."""

import itertools
from collections.abc import Sequence

import numpy as np
from pydantic import Field

from boundbook.solvers.arrays import Ints
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options
from boundbook.solvers.problems.checks import check_partition, numbered
from boundbook.solvers.problems.definition import Problem, Rejected, Rows, Witness


class ClusterEditingParameters(Options):
    p: int | None = Field(None, ge=1, lt=2**63)
    """The exact number of clusters; any number if absent."""


def _edits(graph: Graph, clusters: Ints) -> int:
    sizes = np.unique(clusters, return_counts=True)[1]
    pairs_inside = int((sizes * (sizes - 1) // 2).sum())
    edges_inside = int((clusters[graph.edges[:, 0]] == clusters[graph.edges[:, 1]]).sum())
    return (graph.m - edges_inside) + (pairs_inside - edges_inside)


def _check(graph: Graph, parameters: ClusterEditingParameters, witness: Witness) -> None:
    check_partition(graph, witness.solution)
    count = len(np.unique(witness.solution))
    if parameters.p is not None and count != parameters.p:
        raise Rejected(f"the solution has {count} clusters, not {parameters.p}")


def _describe(graph: Graph, witness: Witness, labels: Sequence[str]) -> Rows:
    cluster_of = (numbered(witness.solution) + 1).tolist()
    members = sorted(range(graph.n), key=cluster_of.__getitem__)
    edges = {(u, v) for u, v in graph.edges.tolist()}
    for u in members:
        yield {"item": "member", "cluster": cluster_of[u], "vertex": labels[u], "other": None}
    for cluster, group in itertools.groupby(members, cluster_of.__getitem__):
        for u, v in itertools.combinations(group, 2):
            if (u, v) not in edges:
                yield {"item": "add", "cluster": cluster, "vertex": labels[u], "other": labels[v]}
    for u, v in sorted(edges):
        if cluster_of[u] != cluster_of[v]:
            yield {"item": "delete", "cluster": None, "vertex": labels[u], "other": labels[v]}


CLUSTER_EDITING = Problem(
    name="cluster-editing",
    summary="the fewest edge edits that leave exactly p disjoint cliques, or any number without p",
    sense="min",
    shape="partition",
    objective=_edits,
    check=_check,
    describe=_describe,
    parameters=ClusterEditingParameters,
    has_solution=lambda graph, parameters: parameters.p is None or parameters.p <= graph.n,
    parameters_restrict=True,
    value_name="edge edits",
    part_name="cluster",
    parts_are_clusters=True,
)
