"""Simulated annealing, to collect heavy cliques."""

from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.heavy_cliques.clique_counter import CliqueCounter, TargetSettings
from boundbook.solvers.solver import solver
from boundbook.solvers.weighted_search.local_search.heuristics import AnnealingSettings, anneal


class Settings(TargetSettings, AnnealingSettings):
    pass


@solver(revision=1, exact=False)
def annealing(graph: Graph, threshold: int, settings: Settings, context: Context) -> None:
    """Simulated annealing over ADD, SWAP and DROP, which collects the distinct heavy cliques that
    it passes (Vilas Boas, section 2.7).
    """
    with CliqueCounter(graph, threshold, settings, context) as counter:
        anneal(graph, settings, counter, context)
