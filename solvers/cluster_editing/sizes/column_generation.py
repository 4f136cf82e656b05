"""Column generation on central duals, in a tree that branches on sizes first and then on pairs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from boundbook.solvers.arrays import Bools, Floats
from boundbook.solvers.cluster_editing.clusters import ClusterPool, clusters_of
from boundbook.solvers.cluster_editing.grasp.descent import improve_rounded
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.pricing import semidefinite
from boundbook.solvers.cluster_editing.pricing.quadratic import price_quadratic
from boundbook.solvers.cluster_editing.pricing.restrictions import Restrictions, ryan_foster
from boundbook.solvers.cluster_editing.pricing.subproblem import Duals, Subproblem
from boundbook.solvers.cluster_editing.sizes.all_sizes import price_all_sizes
from boundbook.solvers.cluster_editing.sizes.master import CentralMaster, CentralSolution, on_grid
from boundbook.solvers.cluster_editing.sizes.profiles import Profiles, SizeLimit, most_fractional
from boundbook.solvers.cluster_editing.sizes.sweeps import SweepResult, Sweeps
from boundbook.solvers.cluster_editing.tree_search import exact
from boundbook.solvers.context import Context
from boundbook.solvers.lp.tree import Node, Tree

SIZE_COUNTERS = ("columns", "master_solves", "exact_pricings", "size_branches")
PRECISION = 0.005
"""A node's LP counts as solved when its value and its bound are this close."""
LEAST_GAP = 1e-4
NARROWING = 4
"""Each round asks the master for so much less of a gap than pricing has left."""
MIN_FRACTIONALITY = 0.4
"""If the counts of sizes are less fractional than this, the node branches on a pair."""
FIRST_NODES = 200
"""What exact pricing may spend on each size. It doubles whenever that was too little."""
WORK_ON_A_LINE = 3_000_000
"""The nanoseconds, about, that pricing all sizes at once may take for each of those nodes."""
MULTIPLIER_STEPS = 10
NODES_PER_SEMIDEFINITE_STEP = 8
"""From the second attempt on. Both take about the same time."""


@dataclass(frozen=True)
class Branch:
    """A node's solutions, and where its master starts."""

    limits: tuple[SizeLimit, ...]
    restrictions: Restrictions
    clusters: ClusterPool
    by_vertex: Floats


class SizeBranching:
    """Bounds a node by prices on its vertices and the cheapest cluster of each size."""

    def __init__(
        self, instance: Instance, pool: ClusterPool, settings: exact.TreeSettings, context: Context
    ) -> None:
        assert context.solution is not None
        start = ClusterPool(instance.n)
        start.add(np.concatenate([clusters_of(context.solution), pool.clusters()]))
        root = Branch((), Restrictions(), start, np.zeros(instance.n))
        self.tree = Tree(self, root, self.cutoff, settings.node_order)
        self.counters = dict.fromkeys(SIZE_COUNTERS, 0)
        self.work = 0.0
        """Counted, not timed, and scaled to about a second."""
        self._instance = instance
        self._settings = settings
        self._context = context
        self._solution: CentralSolution | None = None

    def cutoff(self) -> float:
        return exact.cutoff(self._settings, self._context)

    def tighten(self, node: Node[Branch]) -> Iterator[float]:
        branch, n = node.state, self._instance.n
        profiles = Profiles.within(self._instance, branch.limits)
        if not profiles.sizes.any():
            yield math.inf
            return
        master = CentralMaster(self._instance, branch.limits, branch.by_vertex)
        start = np.concatenate([np.eye(n, dtype=np.bool_), branch.clusters.clusters()])
        master.add(_allowed(start, branch, profiles), weight=1 / n)
        sweeps = Sweeps(self._instance, branch.restrictions, profiles.sizes)
        gap, best, max_nodes = 1 + 0.05 * (self._context.value or 0), -math.inf, FIRST_NODES
        stalled = False
        while not self._context.expired:
            solution = self._solve(master, gap)
            swept = self._sweep(sweeps, solution, thorough=False)
            floors, estimate = _estimate(solution, swept, profiles)
            if self._goal(solution, estimate, stalled) is not None:
                self._round(solution)
                swept = self._sweep(sweeps, solution, thorough=True)
                floors, estimate = _estimate(solution, swept, profiles)
            clusters, bound, solved = _best(swept, solution), -math.inf, False
            missed = clusters[:0]
            if (goal := self._goal(solution, estimate, stalled)) is not None:
                floors = floors - on_grid(np.full(n + 1, (estimate - goal) / n)) * np.arange(n + 1)
                missed, bound = self._prove(branch, profiles, solution, floors, max_nodes)
                clusters = np.concatenate([missed, clusters])
                gave_up = not len(missed) and bound == -math.inf
                max_nodes *= 2 if gave_up else 1
                # A node that is to be split anyway can do without a bound of its own.
                solved = not len(missed) and (not gave_up or goal <= self.cutoff() < math.inf)
            yield bound
            if node.bound > self.cutoff():
                return
            if solved and (solution.feasible or not master.raise_penalty()):
                return
            added = master.add(_allowed(clusters, branch, profiles))
            self.counters["columns"] += added
            if stalled and len(missed) and not added:
                return  # The master is beyond the interior-point method; its children may not be.
            best = max(best, estimate)
            gap = min(2 * gap, (solution.value - best) / NARROWING) if added else gap / NARROWING
            stalled, gap = not added and gap < LEAST_GAP, max(gap, LEAST_GAP)
        # The deadline has come, and the tree can only be stopped where it yields.
        yield -math.inf

    def branch(self, node: Node[Branch]) -> list[Branch]:
        solution, n = self._solution, self._instance.n
        assert solution is not None
        heaviest = ClusterPool(n)
        heaviest.add(solution.clusters[np.argsort(-solution.weights)[: 3 * n]])
        child = replace(node.state, clusters=heaviest, by_vertex=solution.by_vertex)
        size, count, fractionality = most_fractional(
            solution.clusters.sum(axis=1), solution.weights
        )
        if fractionality < MIN_FRACTIONALITY:
            pairs = ryan_foster(child.restrictions, solution.together())
            return [replace(child, restrictions=restrictions) for restrictions in pairs]
        self.counters["size_branches"] += 1
        limits = SizeLimit(size, 0, count), SizeLimit(size, count + 1, n)
        return [replace(child, limits=(*child.limits, limit)) for limit in limits]

    def _goal(self, solution: CentralSolution, estimate: float, stalled: bool) -> float | None:
        """The bound to prove now, or None if more columns should come first.

        It lies below the estimate, since whatever is spare makes the proof shorter.
        """
        cutoff, left = self.cutoff(), solution.value - estimate
        if estimate - cutoff > max(left, PRECISION / 2):
            return cutoff + PRECISION / 2
        room = 0.3 * (cutoff - solution.value) if cutoff < math.inf else 0.0
        if left < max(room, PRECISION) or stalled:
            return estimate - max(room, 0.0) / 2
        return None

    def _solve(self, master: CentralMaster, gap: float) -> CentralSolution:
        solution = self._solution = master.solve(gap)
        self.counters["master_solves"] += 1
        self.work += 0.002 + solution.operations * 3e-11
        return solution

    def _round(self, solution: CentralSolution) -> None:
        rounded = improve_rounded(self._instance, solution.together(), self._context.stop)
        if rounded is not None:
            self._context.offer(rounded)

    def _sweep(self, sweeps: Sweeps, solution: CentralSolution, thorough: bool) -> SweepResult:
        n = self._instance.n
        heaviest = solution.clusters[np.argsort(-solution.weights)[: n // 2]]
        starts = [heaviest, np.eye(n, dtype=np.bool_)] + [self._instance.signs >= 0] * thorough
        prices = self._instance.graph.degrees / 2 - solution.by_vertex
        self.work += len(starts) * n**3 * 3e-10
        return sweeps.sweep(prices, solution.by_size, np.concatenate(starts), self._context.stop)

    def _prove(
        self,
        branch: Branch,
        profiles: Profiles,
        solution: CentralSolution,
        floors: Floats,
        max_nodes: int,
    ) -> tuple[Bools, float]:
        """Clusters below their size's floor, or else the bound that the floors give, or neither."""
        self.counters["exact_pricings"] += 1
        at_root = not branch.limits and branch.restrictions == Restrictions()
        found = solution.clusters[:0]
        if at_root and max_nodes > FIRST_NODES and self._instance.p:
            found, bound = self._prove_on_a_line(profiles, solution, floors, max_nodes)
            if bound > -math.inf:
                return found, bound
        duals = Duals(solution.by_vertex, 0.0, np.where(profiles.sizes, floors, -math.inf))
        problem = Subproblem(self._instance, branch.restrictions, duals)
        deciding = max_nodes > FIRST_NODES and self._instance.n <= semidefinite.MAX_VERTICES
        steps = max_nodes // NODES_PER_SEMIDEFINITE_STEP if deciding else 0
        priced = price_quadratic(problem, 0.0, self._context, max_nodes, MULTIPLIER_STEPS, steps)
        self.work += priced.work * 4e-9
        if priced.lowest < 0:
            # The line's cluster may be above its own size's floor, which is then no reason to stop.
            found = found[problem.reduced_costs(found) < 0]
            return np.concatenate([priced.clusters, found]), -math.inf
        return priced.clusters, float(solution.by_vertex.sum()) + profiles.cheapest(floors)

    def _prove_on_a_line(
        self, profiles: Profiles, solution: CentralSolution, floors: Floats, max_nodes: int
    ) -> tuple[Bools, float]:
        """Likewise, with floors that give the same bound but fall evenly with the size."""
        instance, level = self._instance, float(solution.by_size[1])
        surplus = (instance.p or 0) * level - profiles.cheapest(floors)
        slope = float(on_grid(np.array(surplus / instance.n)))
        prices = instance.graph.degrees / 2 - solution.by_vertex + slope
        max_work = max_nodes * WORK_ON_A_LINE
        priced = price_all_sizes(instance.signs, prices, level, max_work, self._context)
        self.work += priced.work * 1e-9
        line = level - slope * np.arange(instance.n + 1)
        bound = float(solution.by_vertex.sum()) + profiles.cheapest(line)
        return priced.clusters, bound + priced.lowest


def _estimate(
    solution: CentralSolution, swept: SweepResult, profiles: Profiles
) -> tuple[Floats, float]:
    """Each size's floor and the bound, as they would be if the heuristic had missed nothing."""
    floors = np.minimum(swept.cheapest, solution.by_size)
    return floors, float(solution.by_vertex.sum()) + profiles.cheapest(floors)


def _best(swept: SweepResult, solution: CentralSolution) -> Bools:
    """The best new cluster of each size and for each vertex, and the best few of all."""
    if not len(swept.clusters):
        return swept.clusters
    sizes = swept.clusters.sum(axis=1)
    order = np.argsort((swept.costs - solution.by_size[sizes]) / np.sqrt(sizes), kind="stable")
    clusters = swept.clusters[order]
    chosen = np.arange(len(order)) < clusters.shape[1] // 2
    chosen[clusters.argmax(axis=0)] = True
    chosen[np.unique(sizes[order], return_index=True)[1]] = True
    best: Bools = clusters[chosen]
    return best


def _allowed(clusters: Bools, branch: Branch, profiles: Profiles) -> Bools:
    allowed: Bools = clusters[
        profiles.sizes[clusters.sum(axis=1)] & branch.restrictions.allows(clusters)
    ]
    return allowed
