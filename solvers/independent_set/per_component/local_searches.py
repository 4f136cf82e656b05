"""The searches for a better solution of one component. Each thread has its own."""

from boundbook.solvers.arrays import Ints
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.local_search.edge_weighting import EdgeWeighting
from boundbook.solvers.independent_set.maxsat.formula import Formula
from boundbook.solvers.independent_set.maxsat.random_walk import RandomWalk
from boundbook.solvers.transversal import Transversal


class LocalSearches:
    """Builds each search when it is first given work, and anew when the partition has shrunk."""

    def __init__(self, graph: Graph, context: Context) -> None:
        self._graph, self._context = graph, context
        self._edge_weighting: EdgeWeighting | None = None
        self._transversal: Transversal | None = None
        self._walk: RandomWalk | None = None

    def weigh_edges(self, work: float) -> None:
        self._edge_weighting = self._edge_weighting or EdgeWeighting(self._graph, self._context)
        self._edge_weighting.advance(work)
        self._context.count(edge_weighting_steps=self._edge_weighting.steps)

    def seek_transversal(self, part: Ints, work: float) -> None:
        if self._transversal is None or self._transversal.size > part.max() + 1:
            self._transversal = Transversal(self._graph, part, self._context)
        self._transversal.advance(work)
        self._context.count(transversal_steps=self._transversal.steps)

    def walk(self, formula: Formula, work: float) -> None:
        if self._walk is None or self._walk.formula is not formula:
            self._walk = RandomWalk(formula, self._context)
        self._walk.advance(work)
        self._context.count(walk_steps=self._walk.steps)
