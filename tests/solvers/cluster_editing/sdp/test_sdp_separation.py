"""Each family of cuts holds for every allowed partition, whatever point it was found at."""

import itertools

import numpy as np
import pytest

from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.sdp import cliques, separation
from boundbook.solvers.cluster_editing.sdp.subproblem import Subproblem
from tests.solvers.cluster_editing.sdp import oracle
from tests.solvers.cluster_editing.sdp.oracle import RUNNING
from tests.support.graphs import random_graph


def triangles(problem, together, _rng, stop=RUNNING):
    return separation.hypermetric_cuts(problem, *separation.triples(problem, together, stop))


def longer(problem, together, rng, stop=RUNNING):
    seeds, _ = separation.triples(problem, together, stop)
    found = separation.lengthened(problem, together, seeds, rng, stop)
    return separation.hypermetric_cuts(problem, *found)


FAMILIES = [triangles, longer, separation.counting_cuts]


def point(order, rng, low=0.0, high=1.0):
    upper = np.triu(rng.uniform(low, high, (order, order)), 1)
    return upper + upper.T + np.eye(order)


def root(n, p, fewest=1):
    instance = Instance(random_graph(n, 0.5), p)
    return Subproblem(instance, oracle.undecided(instance), fewest)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("n", [2, 3, 4, 8])
def test_cuts_remove_the_point_and_no_partition(family, n):
    rng, found = np.random.default_rng(n), 0
    for instance, fewest in oracle.every_range(random_graph(n, 0.5)):
        decisions = oracle.undecided(instance)
        problem = Subproblem(instance, decisions, fewest)
        allowed = oracle.matrices(oracle.allowed(instance, decisions, fewest))
        for together in [point(n, rng), point(n, rng, 0, 0.2), point(n, rng).round()]:
            cuts = family(problem, together, rng)
            assert (oracle.excesses(cuts, together) > 0).all()
            assert (oracle.excesses(cuts, allowed) <= 0).all()
            found += len(cuts)
    assert found or n < 4


@pytest.mark.filterwarnings("ignore:invalid value")
@pytest.mark.parametrize("family", FAMILIES)
def test_cuts_from_a_wild_point_are_valid_and_lie_above_the_diagonal(family):
    """The certificate reads no other cell."""
    rng = np.random.default_rng(0)
    for instance, fewest in oracle.every_range(random_graph(7, 0.5)):
        decisions = oracle.undecided(instance)
        problem = Subproblem(instance, decisions, fewest)
        allowed = oracle.matrices(oracle.allowed(instance, decisions, fewest))
        broken = rng.choice([0, 1, np.nan, np.inf, -np.inf], (7, 7))
        for together in [rng.normal(0, 100, (7, 7)), np.ones((7, 7)), np.zeros((7, 7)), broken]:
            cuts = family(problem, together, rng)
            assert np.less(*np.divmod(cuts.cells, 7)).all()
            assert (oracle.excesses(cuts, allowed) <= 0).all()


def test_inherited_cuts_hold_all_the_way_down():
    rng = np.random.default_rng(0)
    for instance, fewest in oracle.every_range(random_graph(7, 0.5)):
        (_, parent), *below = oracle.random_path(instance, fewest, rng)
        first, second, third = (family(parent, point(7, rng), rng) for family in FAMILIES)
        cuts = first + second + third
        for decisions, problem in below:
            cuts, parent = cuts.merged(problem.group_of[parent.leaders]), problem
            parts = oracle.allowed(instance, decisions, fewest)[:, problem.leaders]
            assert np.less(*np.divmod(cuts.cells, problem.order)).all()
            assert (oracle.excesses(cuts, oracle.matrices(parts)) <= 0).all()


def test_each_pair_gets_its_most_violated_triangle():
    together = point(40, np.random.default_rng(0))
    members, violations = separation.triples(root(40, 2), together, RUNNING)
    assert len(members) == 40 * 39
    for (i, j, k), sign, violation in zip(
        abs(members) - 1, np.sign(members[:, 2]), violations, strict=True
    ):
        each = sign * (1 - together[i] - together[j]) - together[i, j]
        assert k not in (i, j)
        assert max(abs(violation - each[k]), abs(violation - np.delete(each, [i, j]).max())) < 1e-5


@pytest.mark.parametrize("p", [2, 3, None])
def test_the_local_search_reports_true_violations_of_distinct_groups(p):
    """Its sums are in fixed point, and are largest where X is nearly all ones."""
    rng, problem, sizes = np.random.default_rng(0), root(70, p), set()
    for together in (point(70, rng), point(70, rng, 0.95, 1), point(70, rng, 0, 0.3)):
        seeds, _ = separation.triples(problem, together, RUNNING)
        members, violations = separation.lengthened(problem, together, seeds, rng, RUNNING)
        for row, violation in zip(members[violations > 0], violations[violations > 0], strict=True):
            groups, b = abs(row[row != 0]) - 1, np.sign(row[row != 0])
            spread = np.bincount(np.arange(abs(b.sum())) % problem.most)
            excess = spread @ spread - b @ together[np.ix_(groups, groups)] @ b
            assert len(set(groups)) == len(b)
            assert abs(violation - excess / np.sqrt(2 * len(b) * (len(b) - 1))) < 1e-3
            sizes.add(len(b))
    assert separation.MAX_MEMBERS in sizes


def test_a_large_clique_cut_removes_the_point_and_no_partition():
    """Of nine groups in two clusters, at least C(5, 2) + C(4, 2) = 16 pairs are joined."""
    rng, problem, together = np.random.default_rng(0), root(9, 2), (7 + 9 * np.eye(9)) / 16
    cuts = separation.clique_cuts(problem, together, rng, RUNNING)
    assert cuts.limits.tolist() == [-16]
    assert (oracle.excesses(cuts, together) > 0).all()
    parts = oracle.partitions(9)
    assert oracle.excesses(cuts, oracle.matrices(parts[parts.max(axis=1) < 2])).max() == 0


def test_the_search_for_large_sets_reports_true_sums_of_distinct_groups():
    """Its sums are in fixed point, and are largest where X is nearly all ones."""
    rng, seeds = np.random.default_rng(0), np.arange(10).reshape(5, 2)
    for together in (point(50, rng), point(50, rng, 0.99, 1)):
        sets, squares = cliques.spread_sets(together, seeds, cliques.MAX_MEMBERS, RUNNING)
        for members, square in zip(sets, squares, strict=True):
            assert len(set(members)) == cliques.MAX_MEMBERS
            assert square == pytest.approx(together[np.ix_(members, members)].sum(), abs=0.2)


def test_a_pentagonal_cut_is_found_where_no_triangle_is_violated():
    rng, problem = np.random.default_rng(0), root(5, 2)
    together = (1 + 2 * np.eye(5)) / 3
    assert len(triangles(problem, together, rng)) == 0
    assert longer(problem, together, rng).lengths.tolist() == [10]


def test_a_vector_that_names_a_group_twice_gives_no_cut():
    """Its row would have a term on the diagonal, so validity would rest on the search's kernel."""
    members = np.array([[1, 1, -2, 0], [3, -3, 2, 4], [1, 2, -3, 0]])
    cuts = separation.hypermetric_cuts(root(4, 2), members, np.ones(3))
    assert (cuts.cells.tolist(), cuts.coefficients.tolist()) == ([1, 2, 6], [-1, 1, 1])


def test_nothing_is_separated_after_the_deadline():
    rng = np.random.default_rng(0)
    for family, p in itertools.product([triangles, longer], [2, 3]):
        assert len(family(root(8, p), point(8, rng), rng, np.ones(1, np.int64))) == 0
