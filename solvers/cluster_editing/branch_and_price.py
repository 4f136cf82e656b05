"""Branch-and-price over the set-partitioning formulation F3 (Bulhões, thesis, chapter 5)."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from boundbook.solvers.arrays import Bools
from boundbook.solvers.cluster_editing.clusters import ClusterPool, clusters_of
from boundbook.solvers.cluster_editing.grasp.descent import improve_rounded
from boundbook.solvers.cluster_editing.instance import Instance, refuse_above, settle_if_trivial
from boundbook.solvers.cluster_editing.pricing.heuristics import PricingHeuristics
from boundbook.solvers.cluster_editing.pricing.linear import price_fl1, price_fl2
from boundbook.solvers.cluster_editing.pricing.master import Master, MasterSolution
from boundbook.solvers.cluster_editing.pricing.quadratic import price_quadratic
from boundbook.solvers.cluster_editing.pricing.restrictions import Restrictions, ryan_foster
from boundbook.solvers.cluster_editing.pricing.subproblem import Duals, ExactPricing, Subproblem
from boundbook.solvers.cluster_editing.sizes.column_generation import SIZE_COUNTERS, SizeBranching
from boundbook.solvers.cluster_editing.tree_search import exact
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.lp.rounding import round_up
from boundbook.solvers.lp.rows import VIOLATION
from boundbook.solvers.lp.tree import Node, Tree
from boundbook.solvers.solver import solver

MAX_PAIRS = math.comb(1_000, 2)
COUNTERS = ("columns", "master_solves", "exact_pricings")
EXACT_PRICING: dict[str, ExactPricing] = {
    "fnl": price_quadratic,
    "fl1": price_fl1,
    "fl2": price_fl2,
}


class BranchAndPriceSettings(exact.TreeSettings):
    branching: Literal["pairs", "sizes"] = "pairs"
    """On pairs, as in the thesis, or on cluster sizes first, with a master and pricing to suit."""
    pricing: Literal["fnl", "fl1", "fl2"] = "fnl"
    """The formulation for exact pricing: the quadratic one or one of its two linearisations."""
    pricing_heuristics: Literal["extended", "thesis", "none"] = "extended"
    """What comes before exact pricing; `extended` gives the thesis's heuristics more starts."""
    smoothing: float = Field(0.8, ge=0, lt=1)
    """The weight of earlier duals in those that the heuristics try first; the thesis has 0."""

    @model_validator(mode="after")
    def _only_what_applies(self) -> Self:
        for name in ("pricing", "pricing_heuristics", "smoothing"):
            default = BranchAndPriceSettings.model_fields[name].default
            if self.branching == "sizes" and getattr(self, name) != default:
                raise ValueError(f"{name} applies only with branching=pairs")
        return self


@solver(revision=2, exact=True)
def branch_and_price(
    graph: Graph, p: int | None, settings: BranchAndPriceSettings, context: Context
) -> None:
    """Branch-and-price over the set-partitioning formulation F3 (Bulhões, thesis, chapter 5)."""
    instance = Instance(graph, p)
    if settle_if_trivial(instance, context):
        return
    refuse_above(MAX_PAIRS, math.comb(graph.n, 2), "pairs in its pricing problem", "try grasp")
    pool = exact.start_from_grasp(instance, settings, context)
    by_sizes = settings.branching == "sizes"
    if context.done:
        exact.count_unsearched(context, *(SIZE_COUNTERS if by_sizes else COUNTERS))
        return
    method = SizeBranching if by_sizes else ColumnGeneration
    generation = method(instance, pool, settings, context)
    exact.search(generation.tree, settings, context)
    context.count(**generation.counters)


class ColumnGeneration:
    """Bounds a node by pricing, and splits it by Ryan and Foster's rule."""

    def __init__(
        self,
        instance: Instance,
        pool: ClusterPool,
        settings: BranchAndPriceSettings,
        context: Context,
    ) -> None:
        self.counters = dict.fromkeys(COUNTERS, 0)
        self.tree = Tree(self, Restrictions(), self.cutoff, settings.node_order)
        self._instance = instance
        self._settings = settings
        self._context = context
        self._master = Master(instance, settings.edge_bounds, context)
        self._solution: MasterSolution | None = None
        self._neighbourhoods = instance.signs >= 0
        assert context.solution is not None
        self._master.add(np.concatenate([clusters_of(context.solution), pool.clusters()]))

    def cutoff(self) -> float:
        return exact.cutoff(self._settings, self._context)

    def tighten(self, node: Node[Restrictions]) -> Iterator[float]:
        self._master.restrict(node.state)
        heuristics = PricingHeuristics(self._instance, node.state)
        smoothed: Duals | None = None
        while solution := self._solve_master():
            if self._is_settled(node, solution):
                return
            problem = Subproblem(self._instance, node.state, solution.duals)
            smoothed = solution.duals.towards(smoothed or solution.duals, self._settings.smoothing)
            clusters = self._price_heuristically(heuristics, problem, smoothed, solution)
            bound = -math.inf
            if not len(clusters):
                clusters, bound = self._price_exactly(problem, solution)
            yield bound
            if node.bound > self.cutoff():
                return
            if not len(clusters) and bound == -math.inf:
                continue  # Pricing was cut short.
            if added := self._master.add(clusters):
                self.counters["columns"] += added
            elif solution.feasible:
                return
            else:
                self._master.raise_penalty()
        # The deadline has come, and the tree can only be stopped where it yields.
        yield -math.inf

    def branch(self, node: Node[Restrictions]) -> list[Restrictions]:
        return ryan_foster(node.state, self._solution.together()) if self._solution else []

    def _solve_master(self) -> MasterSolution | None:
        solution = self._solution = self._master.solve()
        self.counters["master_solves"] += 1
        if solution is not None:
            rounded = improve_rounded(self._instance, solution.together(), self._context.stop)
            if rounded is not None:
                self._context.offer(rounded)
        return solution

    def _is_settled(self, node: Node[Restrictions], solution: MasterSolution) -> bool:
        """Whether more columns, which only lower the LP, can no longer raise the rounded bound."""
        if not solution.feasible or self._settings.root_only:
            return False
        return node.bound >= round_up(solution.dual_value) - 1 + exact.MARGIN

    def _price_heuristically(
        self,
        heuristics: PricingHeuristics,
        problem: Subproblem,
        smoothed: Duals,
        solution: MasterSolution,
    ) -> Bools:
        """Clusters of negative reduced cost, from the heuristics or else from the pool."""
        kind = self._settings.pricing_heuristics
        starts = np.concatenate([solution.clusters, self._neighbourhoods])
        starts = starts if kind == "extended" else starts[:0]
        attempts = [] if kind == "none" else [problem]
        if attempts and self._settings.smoothing:
            attempts.insert(0, replace(problem, duals=smoothed))
        for attempt in attempts:
            found = _improving(problem, heuristics.clusters(attempt, starts, self._context.stop))
            if len(found):
                return found
        return _improving(problem, self._master.retired.clusters())

    def _price_exactly(self, problem: Subproblem, solution: MasterSolution) -> tuple[Bools, float]:
        """New clusters, and the Lagrangian bound: no solution has more than p of them."""
        self.counters["exact_pricings"] += 1
        count, value = self._instance.p or self._instance.n, solution.dual_value
        # Costs are whole numbers, so pricing need only prove what rounding up does not give.
        enough = min(round_up(value) - 1 + exact.MARGIN, self.cutoff()) + exact.MARGIN
        spare = 0.0 if self._settings.root_only else value - enough
        floor = -max(spare / count, VIOLATION)
        clusters, lowest, _ = EXACT_PRICING[self._settings.pricing](problem, floor, self._context)
        return clusters, value + count * (lowest - problem.error)


def _improving(problem: Subproblem, clusters: Bools) -> Bools:
    """The best distinct clusters of negative reduced cost, at most one per vertex."""
    clusters = ClusterPool(problem.instance.n).add(clusters)
    costs = problem.reduced_costs(clusters)
    best = np.argsort(costs, kind="stable")[: problem.instance.n]
    improving: Bools = clusters[best[costs[best] < -VIOLATION]]
    return improving
