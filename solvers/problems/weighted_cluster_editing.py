"""Weighted cluster editing, and clique partitioning, which asks the same question.

A solution gives each vertex's cluster. Without edge weights, an edge weighs 1 and any other pair
−1. An infinite weight forces or forbids its pair, and adds nothing to either value.
"""

from dataclasses import replace

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.edge_weights import FORBIDDEN, FORCED
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.checks import describe_partition
from boundbook.solvers.problems.cluster_editing import CLUSTER_EDITING, ClusterEditingParameters
from boundbook.solvers.problems.definition import Rejected, SameQuestion, Witness


def _weight_inside(graph: Graph, clusters: Ints) -> int:
    if graph.edge_weights is None:
        return graph.m - CLUSTER_EDITING.objective(graph, clusters)
    pairs, values = graph.edge_weights
    inside = clusters[pairs[:, 0]] == clusters[pairs[:, 1]]
    return int(values[inside & graph.edge_weights.is_finite].sum())


def _check(graph: Graph, parameters: ClusterEditingParameters, witness: Witness) -> None:
    CLUSTER_EDITING.check(graph, parameters, witness)
    if graph.edge_weights is None:
        return
    pairs, values = graph.edge_weights
    inside = witness.solution[pairs[:, 0]] == witness.solution[pairs[:, 1]]
    for u, v in pairs[inside & (values == FORBIDDEN)][:1].tolist():
        raise Rejected(f"indices {u} and {v} share a cluster, which their weight forbids")
    for u, v in pairs[~inside & (values == FORCED)][:1].tolist():
        raise Rejected(f"indices {u} and {v} are apart, though their weight forces them together")


def _has_solution(graph: Graph, parameters: ClusterEditingParameters) -> bool:
    """With forbidden pairs and p this is graph colouring, so only a greedy colouring is tried."""
    if graph.edge_weights is None or graph.edge_weights.is_finite.all():
        return CLUSTER_EDITING.has_solution(graph, parameters)
    import networkx as nx

    pairs, values = graph.edge_weights
    forced = nx.empty_graph(graph.n)
    forced.add_edges_from(pairs[values == FORCED].tolist())
    group = np.empty(graph.n, np.int64)
    for number, members in enumerate(nx.connected_components(forced)):
        group[list(members)] = number
    conflicts = nx.empty_graph(int(group.max()) + 1)
    conflicts.add_edges_from(group[pairs[values == FORBIDDEN]].tolist())
    if nx.number_of_selfloops(conflicts):
        return False
    p = parameters.p
    return p is None or max(nx.greedy_color(conflicts).values()) < p <= len(conflicts)


WEIGHTED_CLUSTER_EDITING = replace(
    CLUSTER_EDITING,
    name="weighted-cluster-editing",
    summary="the least positive weight between clusters plus negative weight inside them",
    objective=lambda graph, clusters: graph.positive_weight - _weight_inside(graph, clusters),
    check=_check,
    describe=lambda _graph, witness, labels: describe_partition("cluster", witness, labels),
    has_solution=_has_solution,
    uses_edge_weights=True,
    value_name="cost of the edits",
)

CLIQUE_PARTITIONING = replace(
    WEIGHTED_CLUSTER_EDITING,
    name="clique-partitioning",
    summary="the most weight inside clusters",
    sense="max",
    objective=_weight_inside,
    same_question=SameQuestion("weighted-cluster-editing", subtracted_from="positive_weight"),
    value_name="weight inside clusters",
)
