"""The proof for one part of the graph: several trees take turns, and the best of them counts."""

import math

from boundbook.solvers.certificate import line
from boundbook.solvers.cluster_editing.certificate.incumbent import Incumbent
from boundbook.solvers.cluster_editing.certificate.linear import Linear
from boundbook.solvers.cluster_editing.certificate.node import Node
from boundbook.solvers.cluster_editing.certificate.semidefinite import Semidefinite
from boundbook.solvers.cluster_editing.certificate.tree import Proof, Tree
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.sdp.solver import MAX_VERTICES as MAX_SEMIDEFINITE_VERTICES

SECOND_SHARE, LEADING_SHARE = 2, 20
"""The second tree's work for each unit of the first's; more if its root has the better bound."""
PLAIN, REDUCED = (Proof(math.inf, [line([flag])]) for flag in (0, 1))


class Part:
    def __init__(self, instance: Instance, incumbent: Incumbent) -> None:
        self._instance, self._incumbent = instance, incumbent
        self._root = root = Node.root(instance)
        start, node = (REDUCED, root.reduced()) if root.is_unweighted else (PLAIN, root)
        relaxation = Linear.of(node) if instance.p is None else Semidefinite.of(node)
        self._first = Tree(start, node, relaxation, incumbent)
        self._second: Tree | None = None

    @property
    def trees(self) -> list[Tree]:
        return [tree for tree in (self._first, self._second) if tree]

    def solve_root(self) -> None:
        while not (self._done or self._first.stalled_root or self._first.ended):
            self._first.advance()

    def solve_rest(self) -> None:
        root_work = self._first.work

        def charged(tree: Tree) -> float:
            if tree is self._first:
                return tree.work - root_work
            leads = tree.root.estimate > self._first.root.estimate
            return tree.work / (LEADING_SHARE if leads else SECOND_SHARE)

        while not self._done:
            self._second = self._second or self._second_tree()
            if not (running := [tree for tree in self.trees if not tree.ended]):
                return
            min(running, key=charged).advance()

    def proof(self) -> Proof:
        return self._complete_proof() or max(
            (tree.proof() for tree in self.trees), key=lambda proof: proof.bound
        )

    @property
    def _done(self) -> bool:
        return self._complete_proof() is not None or self._incumbent.context.expired

    def _complete_proof(self) -> Proof | None:
        proofs = (tree.proof() for tree in self.trees if tree.complete)
        return next((proof for proof in proofs if proof.bound >= self._incumbent.value), None)

    def _second_tree(self) -> Tree | None:
        if self._instance.p is None and self._first.stalled_root:
            start, node = self._first.stalled_root
            if node.order <= MAX_SEMIDEFINITE_VERTICES:
                return Tree(start, node, Semidefinite.of(node), self._incumbent)
        elif self._root.is_unweighted and self._first.ceiling < self._incumbent.value:
            # The reductions allowed fewer clusters than p, and those are cheaper.
            return Tree(PLAIN, self._root, Semidefinite.of(self._root), self._incumbent)
        return None
