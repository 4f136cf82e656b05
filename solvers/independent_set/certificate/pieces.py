"""Proofs for a set of vertices: a partition into cliques, or a clique tree of the complement."""

from functools import partial
from itertools import pairwise

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.certificate import LineWriter
from boundbook.solvers.clique.certify import TreeOrders
from boundbook.solvers.clock import Clock
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.certificate.reductions import CLIQUE, PIECE
from boundbook.solvers.independent_set.cliques.partition import clique_partition, regrouped
from boundbook.solvers.independent_set.local_search.greedy import greedy_set
from boundbook.solvers.weighted_search.certificate.descent import Descent, Plan, Proof
from boundbook.solvers.weighted_search.certificate.tree import (
    MAX_TREE_VERTICES,
    Subgraph,
    TreeWriter,
)

PATIENCE = 30
"""Passes of the iterated greedy without a gain, after which a partition is left as it is."""


class Piece:
    """The best proof so far for `graph`, whose vertex i is `labels[i]` in the certificate."""

    def __init__(self, graph: Graph, labels: Ints, context: Context) -> None:
        self._graph, self._labels, self._context = graph, labels, context
        self.lower = len(greedy_set(graph))
        """The size of some independent set."""
        self._part = clique_partition(graph, context.stop)
        self.proof = self._partition_proof()

    @property
    def is_open(self) -> bool:
        return self.lower < self.proof.bound

    def regroup(self) -> None:
        size, vain = self.proof.bound, 0
        while vain < PATIENCE and self.lower < size and not self._context.expired:
            self._part = regrouped(self._graph, self._part, self._context)
            before, size = size, int(self._part.max()) + 1
            vain = vain + 1 if size == before else 0
        if size < self.proof.bound:
            self.proof = self._partition_proof()

    def branch(self, allowance: float, clock: Clock) -> None:
        """Seek a tree whose check takes at most about `allowance` seconds."""
        if not self.is_open or self._graph.n > MAX_TREE_VERTICES or clock.expired:
            return
        apart = ~self._graph.matrix()
        np.fill_diagonal(apart, False)
        complement = Subgraph(apart, np.ones(self._graph.n, np.int64), self._labels)
        orders = TreeOrders(complement, self._context, self.lower, self._part)

        def plans(seconds: float) -> list[Plan]:
            return [partial(_write_tree, complement.select(order)) for order in orders(seconds)]

        for proof in Descent(plans, len).proofs(self.lower, self.proof.bound, allowance, clock):
            self.proof = proof

    def _partition_proof(self) -> Proof:
        members, writer = self._labels[np.argsort(self._part, kind="stable")].tolist(), LineWriter()
        ends = np.cumsum(np.bincount(self._part)).tolist()
        for start, end in pairwise([0, *ends]):
            writer.line([CLIQUE, *members[start:end]])
        return Proof(len(ends), writer.finish(), check_seconds=0)


def _write_tree(complement: Subgraph, writer: TreeWriter, bound: int) -> None:
    writer.line([PIECE, *complement.labels[::-1].tolist()])
    writer.line([bound])
    writer.tree(complement, bound)
