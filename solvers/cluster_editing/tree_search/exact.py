"""What the exact methods share: their start from GRASP, their cutoff and their reports."""

import math
from collections.abc import Callable, Iterator
from typing import Any

from pydantic import Field

from boundbook.solvers.cluster_editing.clusters import ClusterPool
from boundbook.solvers.cluster_editing.cuts.triangles import conflict_bound
from boundbook.solvers.cluster_editing.grasp.solver import GraspSettings, run_grasp
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.context import Context
from boundbook.solvers.lp.rounding import round_up
from boundbook.solvers.lp.tree import NodeOrder, Tree
from boundbook.solvers.options import Options

REFINEMENT_NODES = 100
MARGIN = 1e-3
"""Well above what `round_up` forgives, so that a bound past the cutoff rounds to the best value."""
MAX_ROUNDED_VALUE = 2**36
"""From here on, a float cannot be relied on to hold a value and the margin."""


class TreeSettings(Options):
    node_order: NodeOrder = "best-first"
    """Which open node comes next."""
    edge_bounds: bool = True
    """Whether to use the |E|-bounds on the number of edges in p clusters."""
    root_only: bool = False
    """Whether to solve the root's LP to its optimum, and stop there."""
    grasp_iterations: int = Field(200, ge=0)
    """The iterations of GRASP that give the first solution."""


def start_from_grasp(instance: Instance, settings: TreeSettings, context: Context) -> ClusterPool:
    """Report the bounds that need no LP, and return the clusters of GRASP's solutions."""
    context.bound(instance.counting_bound if settings.edge_bounds else 0)
    if not settings.root_only and not context.done:
        context.bound(conflict_bound(instance, context))
    if not settings.grasp_iterations or context.done:
        return ClusterPool(instance.n)
    grasp_settings = GraspSettings(iterations=settings.grasp_iterations)
    return run_grasp(instance, grasp_settings, context, REFINEMENT_NODES)


def cutoff(settings: TreeSettings, context: Context) -> float:
    """The highest bound that leaves room for a better solution, costs being whole numbers."""
    if settings.root_only or context.value is None:
        return math.inf
    return cutoff_below(context.value)


def cutoff_below(value: int) -> float:
    """A bound above this leaves no solution cheaper than `value`."""
    # Python compares an integer with a float exactly, where the float sum would be rounded.
    return value - 1 + MARGIN if value < MAX_ROUNDED_VALUE else value - 1


def follow(
    bounds: Iterator[float], context: Context, until: Callable[[], bool], reached: float = 0.0
) -> float:
    """Report a tree's bounds until it is time to pause, and return the best before rounding."""
    for bound in bounds:
        value = context.value
        assert value is not None
        # The tree speaks only of solutions better than the best.
        reached = min(max(reached, bound), value)
        context.bound(value if reached > cutoff_below(value) else round_up(reached))
        if until():
            break
    return float(reached) if reached < MAX_ROUNDED_VALUE else reached


def search(tree: Tree[Any], settings: TreeSettings, context: Context) -> None:
    """Run the tree until a proof or the deadline."""

    def finished() -> bool:
        return context.expired if settings.root_only else context.done

    started = context.elapsed
    bound = follow(tree.solve_root(), context, finished, float(context.proved_bound or 0))
    context.count(root_bound=bound, root_seconds=context.elapsed - started)
    if not settings.root_only and not context.done:
        bound = follow(tree.solve_rest(), context, finished, bound)
    context.count(nodes=tree.nodes, fractional_bound=bound)


def count_unsearched(context: Context, *idle: str) -> None:
    """The counters of a run that ended before its first LP. The method's own, `idle`, are 0."""
    bound = float(context.proved_bound or 0)
    context.count(root_bound=bound, root_seconds=0.0, nodes=0, fractional_bound=bound)
    context.count(**dict.fromkeys(idle, 0))
