"""SolveMax: Belo, "Algoritmos enumerativos para o problema da b-coloração", sections 5.2, 5.3."""

from boundbook.solvers.b_coloring.bounds import m_degree
from boundbook.solvers.b_coloring.enumeration.traversal import EnumerationSettings, enumerate_sets
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.solver import solver


class SolveMaxSettings(EnumerationSettings):
    pruning_1: bool = True
    """No b-vertex or candidate has fewer neighbours than the best colouring has colours."""
    pruning_2: bool = True
    """Drop the candidates whose neighbours are all neighbours of a new b-vertex."""
    pruning_3: bool = True
    """Cut a node whose b-vertices and candidates are too few to beat the best colouring."""
    pruning_4: bool = True
    """Cut a node in which a b-vertex has fewer neighbours than there are other b-vertices."""
    m_degree: bool = True
    """Report the m-degree as an upper bound, and stop on reaching it."""


@solver(revision=1, exact=True)
def solve_max(graph: Graph, settings: SolveMaxSettings, context: Context) -> None:
    """Belo's SolveMax: the tree over sets of b-vertices, with four prunings and the m-degree."""
    if settings.m_degree:
        context.bound(m_degree(graph))
    prunings = [settings.pruning_1, settings.pruning_2, settings.pruning_3, settings.pruning_4]
    tree, ended = enumerate_sets(graph, settings, prunings, 0, context)
    pruned = {f"pruning_{number}": count for number, count in enumerate(tree.pruned, 1)}
    context.count(sets=tree.sets_of_size.sum(), **pruned)
    if ended:
        context.declare_optimal()
