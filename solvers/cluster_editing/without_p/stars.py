"""Branch-and-cut over star inequalities, merging and forbidding pairs as the bound allows."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.cluster_editing.annealing.search import Annealing
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.tree_search.exact import cutoff_below
from boundbook.solvers.cluster_editing.without_p.induced_costs import penalties
from boundbook.solvers.cluster_editing.without_p.linear_time import relocate
from boundbook.solvers.cluster_editing.without_p.reductions import reduce
from boundbook.solvers.cluster_editing.without_p.relaxation import Relaxed
from boundbook.solvers.cluster_editing.without_p.warm_starts import Decisions, WarmStarts
from boundbook.solvers.cluster_editing.without_p.weighted import WeightedInstance
from boundbook.solvers.context import Context
from boundbook.solvers.kernels.random import new_state
from boundbook.solvers.lp.tree import Node, Tree

PERIOD = 4
"""The heuristics and the forced choices come once in so many rounds."""
ROUNDING_SWEEPS = 10
ANNEALING_ROUNDS = 5
ROOT_PATIENCE, NODE_PATIENCE = 10, 4
PROGRESS = 0.15
"""A node is split once so many rounds have closed less than this share of its gap."""


class StarSearch:
    """A search that can be paused at each bound that `tree` yields. It needs a first solution."""

    def __init__(self, instance: Instance, context: Context) -> None:
        self._instance, self._context = instance, context
        self._annealing = Annealing(instance, context)
        whole = WeightedInstance.of_weights(instance)
        self._warm_starts = WarmStarts(whole)
        reduced = whole if instance.weighted else reduce(instance.graph)
        root = self._warm_starts.keep(Relaxed.of(reduced))
        self._last: Relaxed | None = None
        self.root_groups: Ints | None = None
        """Each vertex's group, once the root has made all its merges."""
        # Depth-first leaves at most one open node for each merge.
        self.tree = Tree(self, root, self.cutoff, "depth-first")
        self.work = 0.0
        """An estimate of the seconds spent, which a seed repeats."""

    def cutoff(self) -> float:
        assert self._context.value is not None
        return cutoff_below(self._context.value)

    def tighten(self, node: Node[Decisions]) -> Iterator[float]:
        """Before the deadline, this ends only with the node closed or a pair to branch on."""
        context, patience = self._context, NODE_PATIENCE if node.depth else ROOT_PATIENCE
        relaxed, self._last = self._warm_starts.take(node.state), None
        best, history = -math.inf, []
        while not context.expired:
            if not relaxed.instance.undecided().any():
                self._instance.offer(relaxed.instance.vertex_of, context)
                # The offset may be rounded down, and would then not close the node.
                yield max(relaxed.instance.offset, self._instance.cost(relaxed.instance.vertex_of))
                return
            bound, reduced_costs = relaxed.dual(context.stop)
            yield bound
            best = max(best, bound)
            history.append(best)
            if len(history) % PERIOD == 0 and best <= self.cutoff():
                self._round(relaxed)
                self._annealing.run(ANNEALING_ROUNDS)
                if best <= self.cutoff():
                    relaxed = self._force(relaxed, bound, reduced_costs)
                    bound, reduced_costs = relaxed.dual(context.stop)
                    best = max(best, bound)
                    yield bound
            if best > self.cutoff():
                return
            gap = self.cutoff() - best
            gain = best - history[-1 - patience] if len(history) > 2 * patience else math.inf
            if gain <= PROGRESS * gap and relaxed.instance.undecided().any():
                self._last = relaxed
                return
            relaxed = relaxed.improved(reduced_costs, context)
            self.work += 5e-4 + 6e-8 * relaxed.instance.n**2 + 8e-8 * relaxed.cuts.nnz
        yield -math.inf

    def branch(self, node: Node[Decisions]) -> Sequence[Decisions]:
        """Join or forbid a fractional pair on which the cuts put much weight."""
        if (relaxed := self._last) is None:
            return []
        if not node.depth:
            self.root_groups = relaxed.instance.vertex_of
        supports, x = abs(relaxed.cuts), relaxed.point
        stakes = (supports.T @ supports.multiply(relaxed.multipliers[:, None])).toarray()
        scores = np.where(relaxed.instance.undecided(), x * (1 - x) * stakes, -np.inf)
        u, v = divmod(int(scores.argmax()), len(scores))
        pair = np.zeros(scores.shape, np.bool_)
        pair[u, v] = pair[v, u] = True
        parted = self._warm_starts.keep(relaxed.forbid(pair))
        return self._warm_starts.keep(relaxed.join(pair)), parted

    def _force(self, relaxed: Relaxed, bound: float, reduced_costs: Floats) -> Relaxed:
        """Make each choice whose opposite would take the bound past the cutoff."""
        room = self.cutoff() - bound
        joining, parting = penalties(reduced_costs, self._context.stop)
        return relaxed.forbid(joining > room).join(parting > room)

    def _round(self, relaxed: Relaxed) -> None:
        """Put each vertex with the first, in a random order, that the LP mostly joins it to."""
        context, n = self._context, relaxed.instance.n
        joined = (relaxed.point > 0.5) | np.eye(n, dtype=np.bool_)
        clusters = joined[context.rng.permutation(n)].argmax(axis=0)[relaxed.instance.vertex_of]
        if self._instance.weighted:
            self._annealing.polish(clusters)
            return
        random = new_state(context.rng)
        relocate(self._instance.graph.adjacency, clusters, ROUNDING_SWEEPS, random, context.stop)
        context.offer(clusters)
