"""Merged twins, contracted groups and rounding, against every partition."""

import math

import numpy as np
import pytest

from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.sdp.rounding import round_to_clusters
from boundbook.solvers.cluster_editing.sdp.similar import merge_similar
from boundbook.solvers.cluster_editing.sdp.subproblem import Decisions, Subproblem, twin_groups
from tests.solvers.cluster_editing.sdp import oracle
from tests.support.graphs import random_graph


@pytest.mark.parametrize("copies", [(7,), (4, 3), (5, 1, 1), (3, 2, 2), (2, 2, 1, 1, 1)], ids=str)
def test_merging_twins_keeps_an_optimum(copies):
    for seed in range(4):
        graph = oracle.with_twins(random_graph(len(copies), 0.5, seed), copies)
        for instance, fewest in oracle.every_range(graph):
            merged = Decisions(twin_groups(instance, fewest - 1))
            assert oracle.optimum(instance, fewest, merged) == oracle.optimum(instance, fewest)
            assert merged.group_of.max() < sum(min(count, fewest) for count in copies)


def test_merging_similar_groups_keeps_an_optimum_for_at_most_p():
    merges = 0
    for seed in range(12):
        graph = oracle.with_twins(random_graph(5, 0.3 + seed % 3 / 5, seed), (3, 1, 1, 1, 1))
        twins = twin_groups(Instance(graph, 1), 0)
        merged = Decisions(merge_similar(Instance(graph, 1), twins, oracle.RUNNING))
        merges += twins.max() - merged.group_of.max()
        for instance in (Instance(graph, p) for p in range(1, graph.n + 1)):
            assert oracle.optimum(instance, 1, merged) == oracle.optimum(instance, 1)
    assert merges >= 12


def test_a_subproblem_has_the_partitions_and_the_costs_of_its_node():
    rng, leaves = np.random.default_rng(0), set()
    for instance, fewest in oracle.every_range(random_graph(6, 0.5)):
        for decisions, problem in oracle.random_path(instance, fewest, rng):
            expected = oracle.costs(instance.graph, oracle.allowed(instance, decisions, fewest))
            parts = oracle.partitions(problem.order)
            counts, together = parts.max(axis=1) + 1, oracle.matrices(parts)
            kept = (problem.fewest <= counts) & (counts <= problem.most)
            kept &= (together <= problem.allowed).all(axis=(1, 2))
            costs = problem.constant - (together[kept] * problem.weights).sum(axis=(1, 2)) / 2
            assert sorted(costs) == sorted(expected)
            if (cost := problem.cost_if_decided()) is not None:
                assert expected.tolist() == ([] if cost == math.inf else [cost])
                leaves.add(len(expected))
    assert leaves == {0, 1}


def test_rounding_recovers_a_partition_from_near_its_matrix():
    rng, instance = np.random.default_rng(0), Instance(random_graph(6, 0.5), 3)
    decisions = oracle.undecided(instance).joining(1, 4)
    problem = Subproblem(instance, decisions, 1)
    for together in oracle.matrices(oracle.allowed(instance, decisions, 1)):
        blurred = together[np.ix_(problem.leaders, problem.leaders)] + rng.uniform(
            -0.2, 0.2, (5, 5)
        )
        clusters = round_to_clusters(problem, blurred, rng)
        assert np.array_equal(clusters[:, None] == clusters, together)


def test_rounding_any_matrix_keeps_groups_whole_in_few_enough_clusters():
    rng = np.random.default_rng(0)
    for instance, fewest in oracle.every_range(random_graph(7, 0.5)):
        for _, problem in oracle.random_path(instance, fewest, rng):
            noise = rng.normal(size=problem.weights.shape)
            for together in (noise, np.eye(problem.order), noise * np.nan):
                clusters = round_to_clusters(problem, together, rng)
                assert len(set(clusters)) <= problem.most
                assert np.array_equal(clusters, clusters[problem.leaders][problem.group_of])
