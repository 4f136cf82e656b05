"""Tabu search, to collect heavy cliques."""

from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.heavy_cliques.clique_counter import CliqueCounter, TargetSettings
from boundbook.solvers.solver import solver
from boundbook.solvers.weighted_search.local_search.heuristics import TabuSettings, tabu_search


class Settings(TargetSettings, TabuSettings):
    pass


@solver(revision=1, exact=False)
def tabu(graph: Graph, threshold: int, settings: Settings, context: Context) -> None:
    """Tabu search over ADD, SWAP and DROP, which collects distinct heavy cliques and starts afresh
    after each (Vilas Boas, section 2.6).
    """
    with CliqueCounter(graph, threshold, settings, context) as counter:
        tabu_search(graph, settings, graph.n, counter, context)
