"""Simulated annealing, to maximise."""

from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.solver import solver
from boundbook.solvers.weighted_clique.incumbent import Incumbent, TargetSettings
from boundbook.solvers.weighted_search.local_search.heuristics import AnnealingSettings, anneal


class Settings(TargetSettings, AnnealingSettings):
    pass


@solver(revision=1, exact=False)
def annealing(graph: Graph, settings: Settings, context: Context) -> None:
    """Simulated annealing over ADD, SWAP and DROP (Vilas Boas, section 2.7)."""
    with Incumbent(graph, context, settings.target) as incumbent:
        anneal(graph, settings, incumbent, context)
