"""Bounds a node by ADMM and cuts, rounds its X, and splits it on a pair of groups."""

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.cluster_editing.annealing.search import Annealing
from boundbook.solvers.cluster_editing.grasp.descent import improve
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.sdp import separation
from boundbook.solvers.cluster_editing.sdp.admm import (
    MAX_PENALTY,
    MAX_PENALTY_FOR_FEW_CLUSTERS,
    Iterate,
    advance,
)
from boundbook.solvers.cluster_editing.sdp.certificate import lower_bound
from boundbook.solvers.cluster_editing.sdp.cuts import Cuts
from boundbook.solvers.cluster_editing.sdp.rounding import round_to_clusters
from boundbook.solvers.cluster_editing.sdp.settings import SdpSettings
from boundbook.solvers.cluster_editing.sdp.similar import merge_similar
from boundbook.solvers.cluster_editing.sdp.subproblem import Decisions, Subproblem, twin_groups
from boundbook.solvers.cluster_editing.sdp.warm_starts import WarmStarts
from boundbook.solvers.cluster_editing.tree_search import exact
from boundbook.solvers.context import Context
from boundbook.solvers.lp.tree import Node, Tree

COUNTERS = ("admm_steps", "triangle_cuts", "hypermetric_cuts", "counting_cuts")
STEPS_PER_ROUND = 10
TRIANGLE_ROUNDS = 4
"""The root's first rounds look for no longer inequalities."""
ROOT_PATIENCE, NODE_PATIENCE = 10, 4
PROGRESS = 0.15
"""A node is split once so many rounds have closed less than this share of its gap."""
ROOT_ONLY_PROGRESS = 0.01
SETTLING_ROUNDS = 40
CLIQUE_STEPS_PER_ROUND = 20
"""Long rows take more steps to settle."""
MIN_CLIQUE_CUTS = 20
"""If the stalled root violates so many, the search goes on with such cuts."""


class SemidefiniteSearch:
    """A search that can be paused at each bound that `tree` yields.

    By default it searches the partitions into *at most* p clusters, which lets it merge all
    twins. Its bounds hold for exactly p too, but cannot meet the best value while `outgrown`.
    With `exactly`, the tree ends in a proof for every p, if slowly where p is large.
    """

    def __init__(
        self, instance: Instance, settings: SdpSettings, context: Context, exactly: bool = False
    ) -> None:
        self.counters = dict.fromkeys(COUNTERS, 0)
        self.work = 0.0
        """An estimate of the seconds spent, which a seed repeats."""
        self._instance = instance
        self._settings = settings
        self._context = context
        self._fewest = (instance.p or 1) if exactly else 1
        groups = twin_groups(instance, self._fewest - 1 if settings.twins else instance.n)
        self._few_clusters = instance.p is not None and not exactly and not instance.weighted
        if self._few_clusters and settings.twins:
            groups = merge_similar(instance, groups, context.stop)
        self._with_cliques = False
        self.tree = Tree(self, Decisions(groups), self.cutoff, settings.node_order)
        self._warm_starts = WarmStarts()
        self._last: tuple[Subproblem, Iterate] | None = None
        self._cost_with_fewer = math.inf
        # GRASP's descent knows no weights.
        self._descent = Annealing(instance, context) if instance.weighted else None
        if context.solution is not None and self._fewest < (p := instance.p or 1):
            self._try_fewer(context.solution, p - 1)

    @property
    def outgrown(self) -> bool:
        """Whether the search has met a partition with too few clusters that beats the best."""
        return self._cost_with_fewer < (self._context.value or 0)

    def cutoff(self) -> float:
        value = self._context.value
        return math.inf if value is None or self._settings.root_only else exact.cutoff_below(value)

    def tighten(self, node: Node[Decisions]) -> Iterator[float]:
        problem = Subproblem(self._instance, node.state, self._fewest)
        self._last = None
        if (cost := problem.cost_if_decided()) is not None:
            if cost < math.inf:
                self._instance.offer(problem.group_of, self._context)
                self._offer(problem.group_of)
                if problem.order < (self._instance.p or 1):
                    # This leaf holds the tree's bound down until the best is as cheap.
                    self._cost_with_fewer = min(self._cost_with_fewer, cost)
            yield cost
            return
        iterate = self._warm_starts.take(node.state, problem)
        best, inherited, stop = -math.inf, node.bound, self._context.stop
        max_penalty = MAX_PENALTY_FOR_FEW_CLUSTERS if self._few_clusters else MAX_PENALTY
        earlier = deque[float](maxlen=NODE_PATIENCE if node.depth else ROOT_PATIENCE)
        for index in self._context.repeat():
            steps = CLIQUE_STEPS_PER_ROUND if self._with_cliques else STEPS_PER_ROUND
            iterate = advance(problem, iterate, steps, stop, max_penalty)
            if self._context.expired:
                break
            self._last = problem, iterate
            self._count_round(problem, iterate, steps)
            best = max(best, lower_bound(problem, iterate))
            if best <= self.cutoff():
                self._offer(round_to_clusters(problem, iterate.together, self._context.rng))
            yield best
            if node.bound > self.cutoff():
                return
            stalled = len(earlier) == earlier.maxlen and not best - earlier[0] > self._worthwhile(
                best
            )
            # Far below its parent's bound, X has not settled, and is no guide to branching.
            unsettled = self._few_clusters and best < inherited - self._worthwhile(inherited)
            if stalled and not (unsettled and index < SETTLING_ROUNDS):
                if node.depth or not self._start_cliques(problem, iterate):
                    return
                earlier.clear()
            earlier.append(best)
            iterate = self._renew_cuts(problem, iterate, node.depth > 0 or index >= TRIANGLE_ROUNDS)
        # The search is over, and the tree can only be stopped where it yields.
        yield -math.inf

    def branch(self, node: Node[Decisions]) -> list[Decisions]:
        if self._last is None:
            return []
        problem, iterate = self._last
        first, second = _branching_pair(problem, iterate.together, self._few_clusters)
        u, v = int(problem.leaders[first]), int(problem.leaders[second])
        children = [node.state.joining(u, v), node.state.parting(u, v)]
        self._warm_starts.keep(children, problem, iterate)
        return children if iterate.together[first, second] > 0.5 else children[::-1]

    def _start_cliques(self, problem: Subproblem, iterate: Iterate) -> bool:
        """Turn the large clique cuts on, if they are off and would cut."""
        if self._with_cliques or not (self._few_clusters and self._settings.hypermetric):
            return False
        self._with_cliques = len(self._clique_cuts(problem, iterate)) >= MIN_CLIQUE_CUTS
        return self._with_cliques

    def _clique_cuts(self, problem: Subproblem, iterate: Iterate) -> Cuts:
        context = self._context
        return separation.clique_cuts(problem, iterate.together, context.rng, context.stop)

    def _worthwhile(self, bound: float) -> float:
        """The least gain for which more rounds beat branching."""
        if self._settings.root_only:
            return ROOT_ONLY_PROGRESS
        return PROGRESS * max(self.cutoff() - bound, 0.1)

    def _renew_cuts(self, problem: Subproblem, iterate: Iterate, lengthen: bool) -> Iterate:
        together, rng, stop = iterate.together, self._context.rng, self._context.stop
        triples, violations = separation.triples(problem, together, stop)
        found = {"triangle_cuts": separation.hypermetric_cuts(problem, triples, violations)}
        if lengthen and self._settings.hypermetric:
            longer = separation.lengthened(problem, together, triples, rng, stop)
            found["hypermetric_cuts"] = separation.hypermetric_cuts(problem, *longer)
        if self._with_cliques:
            found["hypermetric_cuts"] += self._clique_cuts(problem, iterate)
        if problem.fewest > 1:
            found["counting_cuts"] = separation.counting_cuts(problem, together, rng)
        cuts = iterate.cuts.only(iterate.cuts.multipliers > 0)
        for family, new in found.items():
            self.counters[family] += len(new)
            cuts += new
        return replace(iterate, cuts=cuts)

    def _offer(self, clusters: Ints) -> None:
        if self._descent:
            self._descent.polish(clusters)
        elif (solution := improve(self._instance, clusters, self._context.stop)) is not None:
            self._context.offer(solution)
        count = len(np.unique(clusters))
        if self._fewest <= count < (self._instance.p or 1) and not self.outgrown:
            self._try_fewer(clusters, count)

    def _try_fewer(self, clusters: Ints, count: int) -> None:
        instance, fewer = replace(self._instance, p=count), None
        if not instance.weighted:
            fewer = improve(instance, clusters, self._context.stop)
        elif len(np.unique(clusters)) == count:
            fewer = clusters
        if fewer is not None:
            self._cost_with_fewer = min(self._cost_with_fewer, instance.cost(fewer))

    def _count_round(self, problem: Subproblem, iterate: Iterate, steps: int) -> None:
        self.counters["admm_steps"] += steps
        order = problem.order
        work = 1e-3 + 6e-7 * order**2 + 1e-9 * order**3 + 1e-7 * len(iterate.cuts.cells)
        self.work += work * steps / STEPS_PER_ROUND


def _branching_pair(problem: Subproblem, together: Floats, few_clusters: bool) -> tuple[int, int]:
    """The pair whose entry of X is most fractional, with a preference for heavy groups."""
    joined = together.clip(0, 1)
    fractionality = joined * (1 - joined)
    # Where X is whole but has too few clusters, it takes a joined pair to move it.
    if few_clusters:
        # A group counts with all that X binds to it, since they move as one. The square keeps the
        # noise within a large cluster from outweighing a real doubt between two small ones.
        weight = joined**4 @ problem.sizes
        scores = fractionality**2 * np.outer(weight, weight) + 1e-9 * together
    else:
        scores = (fractionality + 1e-3 * together) * np.sqrt(np.outer(problem.sizes, problem.sizes))
    first, second = divmod(int(np.where(problem.undecided, scores, -np.inf).argmax()), len(scores))
    return first, second
