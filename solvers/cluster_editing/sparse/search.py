"""The sparse annealing and the sparse LP on one graph, in turns or on two threads."""

from boundbook.solvers.beside import beside
from boundbook.solvers.cluster_editing.sparse.annealing import SparseAnnealing
from boundbook.solvers.cluster_editing.sparse.relaxation import SparseRelaxation
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph

EDGES_WITH_ROOM = 1_000_000
MOST_ROOM_PER_EDGE = 5
"""The LP of a smaller graph may keep more for each edge, as it stays within the same memory."""
PATIENCE = 10
IDLE_CHARGE = 4
"""After `PATIENCE` rounds without a gain, the LP's work counts so many times."""


class SparseSearch:
    """A search that `run` continues. `all_edges` counts those of all searches that share memory."""

    def __init__(self, graph: Graph, p: int | None, context: Context, all_edges: int) -> None:
        per_edge = min(MOST_ROOM_PER_EDGE, max(1, EDGES_WITH_ROOM / (all_edges + 1)))
        self.relaxation = SparseRelaxation(graph, int(per_edge * (graph.m + 1)), context)
        self.annealing = SparseAnnealing(graph, p, context)
        self._context = context
        self._charged, self._idle_rounds = 0.0, 0

    @property
    def work(self) -> float:
        """An estimate of the seconds spent by the calling thread."""
        return self.relaxation.work + (self.annealing.work if self._context.threads == 1 else 0)

    def run(self, work: float) -> None:
        """Search for about so much more work, or until the context is done."""
        end, alone = self.work + work, self._context.threads == 1
        with beside([] if alone else [self.annealing.step], self._context):
            while self.work < end and not self._context.done:
                if alone and self.annealing.work <= self._charged:
                    self.annealing.step()
                else:
                    self._tighten()

    def _tighten(self) -> None:
        before = self.relaxation.work
        self._idle_rounds = 0 if self.relaxation.step() else self._idle_rounds + 1
        charge = IDLE_CHARGE if self._idle_rounds > PATIENCE else 1
        self._charged += charge * (self.relaxation.work - before)
