"""Tabu search, to maximise."""

from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.solver import solver
from boundbook.solvers.weighted_clique.incumbent import Incumbent, TargetSettings
from boundbook.solvers.weighted_search.local_search.heuristics import TabuSettings, tabu_search

DEPTH = 4000


class Settings(TargetSettings, TabuSettings):
    pass


@solver(revision=1, exact=False)
def tabu(graph: Graph, settings: Settings, context: Context) -> None:
    """Wu, Hao and Glover's tabu search over ADD, SWAP and DROP (Vilas Boas, section 2.6)."""
    with Incumbent(graph, context, settings.target) as incumbent:
        tabu_search(graph, settings, DEPTH, incumbent, context)
