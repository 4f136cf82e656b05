"""Finds the inequalities that an approximate X violates."""

import math

import numpy as np

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.cluster_editing.cuts.trees import heaviest_tree
from boundbook.solvers.cluster_editing.sdp import cliques
from boundbook.solvers.cluster_editing.sdp.cuts import Cuts
from boundbook.solvers.cluster_editing.sdp.hypermetric import (
    Vector,
    fixed_point,
    grow,
    worst_triples,
)
from boundbook.solvers.cluster_editing.sdp.subproblem import Subproblem

VIOLATION = 0.003
CUTS_PER_GROUP = 20
"""Limits each family's cuts in one round."""
STARTS_PER_GROUP = 8
MAX_MEMBERS = 7
"""With more, the sums in `hypermetric.Vector` could overflow."""
CLIQUES_PER_GROUP = 0.3
"""The starts for each size."""
TREES = 4
NOISE = 0.05


def triples(problem: Subproblem, together: Floats, stop: Ints) -> tuple[Ints, Floats]:
    """Each pair's tightest triangle, and its violation.

    With two clusters, there are also those which say that two of any three groups share one.
    """
    members, violations = [], []
    for sign in (-1, 1) if problem.most == 2 else (-1,):
        x = together.astype(np.float32)
        # So that neither group of a pair is its third.
        np.fill_diagonal(x, sign * np.inf)
        sums, thirds = np.full_like(x, np.inf), np.zeros(x.shape, np.int32)
        worst_triples(x, sign, sums, thirds, stop)
        i, j = np.nonzero(np.isfinite(sums))
        members.append(np.column_stack([i + 1, j + 1, sign * (thirds[i, j] + 1)]))
        violations.append(sign - sums[i, j] - x[i, j])
    return np.concatenate(members), np.concatenate(violations)


def lengthened(
    problem: Subproblem, together: Floats, seeds: Ints, rng: np.random.Generator, stop: Ints
) -> tuple[Ints, Floats]:
    """Longer vectors b, by local search from a sample of triples, and their violations."""
    width = min(MAX_MEMBERS, problem.order)
    count = min(STARTS_PER_GROUP * problem.order, len(seeds))
    members, violations = np.zeros((count, width), np.int64), np.zeros(count)
    if width > 3:
        members[:, :3] = seeds[rng.integers(len(seeds), size=count)]
        least = _least_squares(np.arange(width + 1), problem.most)
        pull, barred = np.zeros((2, problem.order), np.int32)
        vector = Vector(fixed_point(together), least, np.zeros(width, np.int64), pull, barred)
        grow(vector, members, violations, stop)
    return members, violations


def clique_cuts(
    problem: Subproblem, together: Floats, rng: np.random.Generator, stop: Ints
) -> Cuts:
    """Rows for large sets of groups, of the sizes at which the cone falls furthest short."""
    cuts, most, order = Cuts.none(problem.order), problem.most, problem.order
    for size in range(most + most // 2, min(cliques.MAX_MEMBERS, order) + 1, most):
        if size > MAX_MEMBERS:
            first = rng.integers(order, size=1 + int(CLIQUES_PER_GROUP * order))
            seeds = np.column_stack([first, (first + rng.integers(1, order, len(first))) % order])
            members, squares = cliques.spread_sets(together, seeds, size, stop)
            shortfalls = _least_squares(np.array([size]), most) - squares
            distances = shortfalls / math.sqrt(2 * size * (size - 1))
            cuts += hypermetric_cuts(problem, members + 1, distances)
    return cuts


def hypermetric_cuts(problem: Subproblem, members: Ints, violations: Floats) -> Cuts:
    """The rows bᵀXb ≥ least(Σb) of the most violated vectors b."""
    return hypermetric_rows(problem, most_violated(problem, members, violations))


def most_violated(problem: Subproblem, members: Ints, violations: Floats) -> Ints:
    """The vectors b that are worth a row, each once, with their groups in ascending order."""
    violated = np.flatnonzero(violations > VIOLATION)
    # A vector that was found twice, in any order and with either sign, has the same fingerprint.
    fingerprints = np.abs((members[violated] ** 5).sum(axis=1))
    distinct = violated[np.unique(fingerprints, return_index=True)[1]]
    worst_first = distinct[np.argsort(-violations[distinct], kind="stable")]
    members = members[worst_first[: CUTS_PER_GROUP * problem.order]]
    members = np.take_along_axis(members, np.argsort(np.abs(members), axis=1), axis=1)
    # The row is right only for distinct groups, and no bound should rest on a kernel's choice.
    repeats = (np.diff(np.abs(members)) == 0) & (members[:, 1:] != 0)
    chosen: Ints = members[~repeats.any(axis=1)]
    return chosen


def hypermetric_rows(problem: Subproblem, members: Ints) -> Cuts:
    """A row for each vector b, whose groups must be distinct and ascend."""
    signs, groups = np.sign(members), np.abs(members) - 1
    first, second = np.triu_indices(members.shape[1], 1)
    coefficients = -(signs[:, first] * signs[:, second]).astype(float)
    cells = groups[:, first] * problem.order + groups[:, second]
    limits = (np.abs(signs).sum(axis=1) - _least_squares(signs.sum(axis=1), problem.most)) / 2
    terms = coefficients != 0
    return Cuts.new(problem.order, terms.sum(axis=1), cells[terms], coefficients[terms], limits)


def counting_cuts(problem: Subproblem, together: Floats, rng: np.random.Generator) -> Cuts:
    """The upper |E|-bound and the inequalities of heavy trees, which ask for enough clusters."""
    order, merges = problem.order, problem.order - problem.fewest
    rows = [np.flatnonzero(~np.tri(order, dtype=np.bool_))]
    children = np.arange(1, order)
    for index in range(TREES):
        noise = index * NOISE / TREES * rng.random(order)
        parents = heaviest_tree(together + np.add.outer(noise, noise))[1:]
        rows.append(np.minimum(children, parents) * order + np.maximum(children, parents))
    limits = np.array([math.comb(merges + 1, 2)] + TREES * [merges], float)
    cells, lengths = np.concatenate(rows), np.array([len(row) for row in rows])
    sums = np.array([together.take(row).sum() for row in rows])
    cuts = Cuts.new(order, lengths, cells, np.ones(len(cells)), limits)
    return cuts.only(sums > limits + VIOLATION)


def _least_squares(totals: Ints, most: int) -> Floats:
    """The least sum of squares of `most` whole numbers that add up to each total."""
    share, larger = np.divmod(np.abs(totals), most)
    least: Floats = (most * share**2 + larger * (2 * share + 1)).astype(float)
    return least
