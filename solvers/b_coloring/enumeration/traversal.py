"""What FullEnum and SolveMax share: the walk over Belo's tree, with either tester at its leaves."""

from collections.abc import Callable
from typing import Literal

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.b_coloring.bounds import by_falling_degree, m_degree
from boundbook.solvers.b_coloring.enumeration.feasibility_test import new_tester
from boundbook.solvers.b_coloring.enumeration.subset_tree import (
    EXHAUSTED,
    LEAVES,
    NODES,
    STOPPED,
    Tree,
    accept,
    new_tree,
    next_improvement,
    next_leaf,
)
from boundbook.solvers.b_coloring.local_search.greedy import greedy_b_colouring
from boundbook.solvers.b_coloring.models.representatives_program import RepresentativesProgram
from boundbook.solvers.context import Context, Refused
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options

MAX_VERTICES = 5000
MAX_KEPT_NUMBERS = 10**7

Offer = Callable[[Ints], object]


class EnumerationSettings(Options):
    tester: Literal["search", "ip"] = "search"
    """How a set of b-vertices is tested: by backtracking, or by an integer program in HiGHS."""


def enumerate_sets(
    graph: Graph, settings: EnumerationSettings, prunings: list[bool], keep: int, context: Context
) -> tuple[Tree, bool]:
    """Walk the tree until it ends or the context is done. Say whether it ended."""
    if graph.n > MAX_VERTICES:
        raise Refused(
            f"the graph has {graph.n} vertices, and the enumeration takes at most {MAX_VERTICES}; "
            "use the solver auto or heuristic"
        )
    context.offer(greedy_b_colouring(graph))
    ordered, order = by_falling_degree(graph)
    tree = new_tree(ordered, order, prunings, keep, min(keep * (2 * graph.n + 1), MAX_KEPT_NUMBERS))
    walk = _walk_with_search if settings.tester == "search" else _walk_with_program
    new_number = np.argsort(order)
    ended = not context.done and walk(
        tree, ordered, context, lambda colouring: context.offer(colouring[new_number])
    )
    context.count(nodes=tree.registers[NODES], leaves=tree.registers[LEAVES])
    return tree, ended


def _walk_with_search(tree: Tree, graph: Graph, context: Context, offer: Offer) -> bool:
    tester = new_tester(graph, m_degree(graph))
    while not context.solved and (count := next_improvement(tree, tester, context.stop)) != STOPPED:
        if count == EXHAUSTED:
            return True
        offer(tester.colour)
    return False


def _walk_with_program(tree: Tree, graph: Graph, context: Context, offer: Offer) -> bool:
    program = RepresentativesProgram(graph, context)
    while not context.solved and (count := next_leaf(tree, context.stop)) != STOPPED:
        if count == EXHAUSTED:
            return True
        ending, colouring = program.test(tree.chosen[:count])
        if colouring is None and ending != "infeasible":
            break
        if colouring is not None and accept(tree, count, colouring):
            offer(colouring)
    return False
