"""The bound holds at any iterate of any node, and comes close at a good one."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.sdp import separation, warm_starts
from boundbook.solvers.cluster_editing.sdp.admm import Iterate, advance
from boundbook.solvers.cluster_editing.sdp.certificate import lagrangian_bound, lower_bound
from boundbook.solvers.cluster_editing.sdp.cone import Cone
from boundbook.solvers.cluster_editing.sdp.cuts import Cuts
from boundbook.solvers.cluster_editing.sdp.subproblem import Subproblem
from boundbook.solvers.cluster_editing.tree_search import warm_start_cache
from tests.solvers.cluster_editing.sdp import oracle
from tests.solvers.cluster_editing.sdp.oracle import RUNNING
from tests.support.graphs import random_graph


def with_new_cuts(problem, iterate, rng):
    together = iterate.together
    triples, violations = separation.triples(problem, together, RUNNING)
    longer = separation.lengthened(problem, together, triples, rng, RUNNING)
    cuts = iterate.cuts + separation.hypermetric_cuts(problem, triples, violations)
    cuts += separation.hypermetric_cuts(problem, *longer)
    return replace(iterate, cuts=cuts + separation.counting_cuts(problem, together, rng))


def settled(instance, fewest, rng):
    problem = Subproblem(instance, oracle.undecided(instance), fewest)
    iterate = Iterate.first(problem)
    for _ in range(6):
        iterate = advance(problem, with_new_cuts(problem, iterate, rng), 10, RUNNING)
    return problem, iterate


@pytest.mark.parametrize("memory", [warm_start_cache.MAX_BYTES, 0])
def test_every_iterate_of_every_node_bounds_its_optimum(memory, monkeypatch):
    """Each node starts from its parent's iterate or, with no memory, from the root's."""
    monkeypatch.setattr(warm_start_cache, "MAX_BYTES", memory)
    rng, gaps = np.random.default_rng(memory), []
    for instance, fewest in oracle.every_range(random_graph(7, 0.5, memory)):
        starts, parent = warm_starts.WarmStarts(), None
        for decisions, problem in list(oracle.random_path(instance, fewest, rng))[:-1]:
            if parent:
                starts.keep([decisions], *parent)
            iterate = starts.take(decisions, problem)
            optimum = oracle.optimum(instance, fewest, decisions)
            for steps in (0, 1, 10, 30):
                iterate = advance(problem, with_new_cuts(problem, iterate, rng), steps, RUNNING)
                gaps.append(optimum - lower_bound(problem, iterate))
            parent = problem, iterate
    assert min(gaps) >= 0
    assert np.mean(np.less(gaps, 0.1)) > 0.2


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_spoilt_iterate_still_gives_a_bound():
    """Even with multipliers that are negative, huge or not numbers."""
    rng = np.random.default_rng(0)
    for instance, fewest in oracle.every_range(random_graph(7, 0.5, seed=1)):
        problem, iterate = settled(instance, fewest, rng)
        optimum = oracle.optimum(instance, fewest)
        for noise in (1e-6, 1e-2, 1, 1e9, 1e200, np.inf, np.nan):
            multipliers = iterate.cuts.multipliers + noise * rng.normal(size=len(iterate.cuts))
            cuts = replace(iterate.cuts, multipliers=multipliers)
            prices = iterate.bound_prices + noise * rng.normal(size=(7, 7))
            assert lower_bound(problem, replace(iterate, cuts=cuts)) <= optimum
            assert lower_bound(problem, replace(iterate, bound_prices=prices)) <= optimum
            assert lagrangian_bound(problem, cuts, noise * rng.normal(size=(7, 3))) <= optimum


def exact_bound(problem, cuts, factor):
    """The Lagrangian bound, in rational numbers."""
    exact = np.vectorize(lambda value: Fraction(float(value)), otypes=[object])
    slack, multipliers = exact(factor) @ exact(factor).T, exact(cuts.multipliers)
    gains = exact(problem.weights) + slack
    terms = np.repeat(multipliers, cuts.lengths) * exact(cuts.coefficients)
    np.subtract.at(gains, np.divmod(cuts.cells, problem.order), terms)
    saved = sum(max(gain, 0) for gain in gains[problem.undecided])
    saved += sum(multipliers * exact(cuts.limits))
    return Fraction(problem.constant) - saved - (slack.trace() - slack.sum() / problem.most) / 2


@pytest.mark.parametrize("precision", [np.float64, np.float32])
def test_rounding_errors_never_raise_the_bound(precision):
    rng = np.random.default_rng(0)
    problem, iterate = settled(Instance(random_graph(7, 0.5), 3), 3, rng)
    for cuts in (iterate.cuts, Cuts.none(7)):
        for scale in np.logspace(-3, 6, 20):
            factor = (scale * rng.normal(size=(7, 4))).astype(precision)
            exact = exact_bound(problem, cuts, factor)
            bound = lagrangian_bound(problem, cuts, factor)
            assert Fraction(bound) <= exact
            assert math.isclose(bound, exact, rel_tol=1e-9, abs_tol=1e-9)


def test_the_cone_follows_a_matrix_that_drifts():
    rng, cone = np.random.default_rng(0), Cone()
    factor = rng.normal(size=(60, 3))
    for _ in range(5):
        factor += 0.01 * rng.normal(size=factor.shape)
        matrix = factor @ factor.T - 5 * np.eye(60)
        values, vectors = np.linalg.eigh(matrix)
        expected = vectors * values.clip(0) @ vectors.T
        assert np.allclose(cone.project(matrix.astype(np.float32)), expected, atol=1e-2)
