"""The best solution of one part, and the heuristics that improve it during the proof."""

import numpy as np

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.cluster_editing.annealing.search import Annealing, usual_rounds
from boundbook.solvers.cluster_editing.certificate.node import Node
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.sdp.rounding import round_to_clusters
from boundbook.solvers.context import Context
from boundbook.solvers.edge_weights import FORCED
from boundbook.solvers.problems.cluster_editing import ClusterEditingParameters
from boundbook.solvers.problems.definition import Rejected, Witness

FIRST_ANNEALING = 0.1
"""As a share of its usual rounds."""
ANNEALING_ROUNDS = 2


class Incumbent:
    """The context must have a solution."""

    def __init__(self, instance: Instance, context: Context) -> None:
        self.context = context
        self._instance = instance
        weights = instance.graph.edge_weights
        # Annealing does not know forced pairs.
        forced = weights is not None and (weights.values == FORCED).any()
        self._annealing = None if forced else Annealing(instance, context)

    @property
    def value(self) -> int:
        assert self.context.value is not None
        return self.context.value

    def anneal(self) -> None:
        if self._annealing:
            self._annealing.run(1 + int(FIRST_ANNEALING * usual_rounds(self._instance.n)))

    def improve(self, node: Node, together: Floats) -> Ints:
        """Round a relaxation's point and anneal a little. Return the rounded partition."""
        clusters = round_to_clusters(node.subproblem, together, self.context.rng)
        if self._annealing:
            self._annealing.polish(clusters)
            self._annealing.run(ANNEALING_ROUNDS)
        else:
            self.offer(clusters)
        return clusters

    def offer(self, clusters: Ints) -> None:
        """Offer a partition if it is a solution."""
        graph, problem = self._instance.graph, self._instance.problem
        witness = Witness(np.array(clusters), problem.objective(graph, clusters))
        try:
            problem.check(graph, ClusterEditingParameters(p=self._instance.p), witness)
        except Rejected:
            return
        self.context.offer(witness.solution, witness.value)
