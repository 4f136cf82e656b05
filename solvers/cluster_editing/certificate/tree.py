"""A depth-first search that writes each step down in the order in which the checker takes it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from boundbook.solvers.arrays import Bools, Floats, Ints
from boundbook.solvers.certificate import line
from boundbook.solvers.cluster_editing.certificate.incumbent import Incumbent
from boundbook.solvers.cluster_editing.certificate.multipliers import Multipliers, Rounded
from boundbook.solvers.cluster_editing.certificate.node import Node
from boundbook.solvers.cluster_editing.certificate.relaxation import Estimate, Relaxation
from boundbook.solvers.cluster_editing.without_p.induced_costs import penalties

LEAF, FORCE, BRANCH = (line([step]) for step in range(3))
MARGIN = 1e-3
PERIOD = 4
"""The heuristics and the forced choices come once in so many rounds."""
ROOT_PATIENCE, NODE_PATIENCE = 10, 4
PROGRESS = 0.15
"""A node is split once so many rounds have closed less than this share of its gap."""
WORTH_FORCING = 0.3
"""Forcing writes all multipliers down, so it must decide this share of the undecided pairs."""
ROUNDING_LOSS = 0.05
"""The share of the gap that rounding may add where a node stays open."""
EXACT_IN_FLOATS = 2.0**52
MAX_TEXT_BYTES = 2**29
MAX_WAITING_PAIRS = 2**24
"""A tree is given up beyond these sizes, which are well within the checker's limits."""


class Proof(NamedTuple):
    bound: float
    """A whole number, or infinite if there is no solution."""
    steps: list[bytes]

    def then(self, step: bytes, bound: float = math.inf) -> "Proof":
        return Proof(min(self.bound, bound), [*self.steps, step])


class RootBound(NamedTuple):
    """The best multipliers before any branch, and the steps that lead to their node."""

    start: Proof
    node: Node
    multipliers: Multipliers
    estimate: float


class Tree:
    """Proves that no partition in a node is below `ceiling`. `start` leads to it."""

    def __init__(
        self, start: Proof, node: Node, relaxation: Relaxation, incumbent: Incumbent
    ) -> None:
        self.work, self.nodes, self.ended = 0.0, 0, False
        self._bound, self._steps, self._bytes = start.bound, list(start.steps), 0
        self._cheapest = math.inf
        self._waiting = [(node, relaxation)]
        self._incumbent, self._context = incumbent, incumbent.context
        self.root = RootBound(start, node, Multipliers.none(node.order), -math.inf)
        self.stalled_root: tuple[Proof, Node] | None = None
        self._rounds = self._search()

    @property
    def complete(self) -> bool:
        return not self._waiting

    @property
    def ceiling(self) -> int:
        """Proving more of a node would be of no use."""
        return int(min(self._incumbent.value, self._bound, self._cheapest))

    def advance(self) -> None:
        """Take one round."""
        self.ended = not next(self._rounds, False)

    def proof(self) -> Proof:
        """The whole tree if it is complete, and otherwise its root as a leaf."""
        if self.complete:
            return Proof(self._bound, self._steps)
        start, node, multipliers, estimate = self.root
        goal = math.ceil(estimate - MARGIN) - 1 if math.isfinite(estimate) else -math.inf
        leaf = multipliers.rounded(node, goal)
        return start.then(LEAF + leaf.text(), leaf.bound)

    def _search(self) -> Iterator[bool]:
        while self._waiting and self._has_room():
            self.nodes += 1
            node, inherited = self._waiting[-1]
            yield from self._tighten(node, inherited)
            yield True

    def _has_room(self) -> bool:
        pairs = sum(node.order**2 for node, _ in self._waiting)
        return self._bytes <= MAX_TEXT_BYTES and pairs <= MAX_WAITING_PAIRS

    def _tighten(self, node: Node, relaxation: Relaxation) -> Iterator[bool]:
        """Close the node or split it. It keeps waiting until then."""
        patience = ROOT_PATIENCE if self.nodes == 1 else NODE_PATIENCE
        best, history, relaxed_node = -math.inf, [], None
        while not self._close_if_decided(node):
            if relaxed_node is not node:
                relaxation, relaxed_node = relaxation.within(node), node
            relaxation, estimate = relaxation.improved(self._context)
            self.work += relaxation.work
            if self.nodes == 1 and estimate.bound > best and not self._context.expired:
                self.root = RootBound(self._so_far(), node, estimate.multipliers, estimate.bound)
            best = max(best, estimate.bound)
            history.append(best)
            if len(history) % PERIOD == 0 and self._gap(best) > 0:
                self._note(node, self._incumbent.improve(node, relaxation.together))
            yield True
            if self._gap(estimate.bound) < 0 and self._close(node, estimate):
                return
            gain = best - history[-1 - patience] if len(history) > 2 * patience else math.inf
            if not gain > PROGRESS * max(self._gap(best), 0.1):
                self._branch(node, relaxation)
                return
            if len(history) % PERIOD == 0 and self._gap(estimate.bound) > 0:
                node = self._force(node, estimate)

    def _note(self, node: Node, clusters: Ints) -> None:
        """A tree that allows fewer clusters than p can prove no more than any of them costs."""
        if node.fewest < (node.instance.p or 1):
            self._cheapest = min(self._cheapest, node.instance.cost(clusters))

    def _gap(self, bound: float) -> float:
        return self.ceiling - 1 + MARGIN - bound

    def _so_far(self) -> Proof:
        return Proof(self._bound, list(self._steps))

    def _write(self, step: bytes, bound: float = math.inf) -> None:
        self._steps.append(step)
        self._bytes += len(step)
        self._bound = min(self._bound, bound)

    def _close(self, node: Node, estimate: Estimate) -> bool:
        ceiling = self.ceiling
        leaf = estimate.multipliers.rounded(node, ceiling - 1)
        if leaf.bound >= ceiling:
            self._leaf(leaf, leaf.bound)
        return leaf.bound >= ceiling

    def _leaf(self, leaf: Rounded, bound: float) -> None:
        self._write(LEAF + leaf.text(), bound)
        self._waiting.pop()

    def _close_if_decided(self, node: Node) -> bool:
        """Close a node that has at most one partition."""
        multipliers, large = Multipliers.none(node.order), float(np.abs(node.costs).max())
        if node.is_empty:
            self._leaf(Rounded.of(multipliers, node, 1), math.inf)
            return True
        if node.order == node.fewest or not node.undecided.any():
            # With this multiplier no pair is worth joining.
            multipliers = replace(multipliers, crowding=large * (node.order == node.fewest))
            self._incumbent.offer(node.group_of)
        elif node.most == 1 and not node.apart.any():
            # With this one every pair is.
            ones = sparse.csr_array(np.ones((1, node.order)))
            multipliers = replace(multipliers, vectors=ones, values=np.array([large]))
            self._incumbent.offer(np.zeros_like(node.group_of))
        else:
            return False
        leaf = multipliers.rounded(node, -math.inf)
        self._leaf(leaf, leaf.bound)
        return True

    def _force(self, node: Node, estimate: Estimate) -> Node:
        """Make the choices that the bound forces, if they are worth writing down."""
        ceiling, gap = self.ceiling, self._gap(estimate.bound)
        likely = _forced(node, estimate.reduced_costs, (1 + ROUNDING_LOSS) * gap)
        if likely.undecided.sum() > (1 - WORTH_FORCING) * node.undecided.sum():
            return node
        goal = estimate.bound - ROUNDING_LOSS * gap
        rounded = estimate.multipliers.rounded(node, goal, EXACT_IN_FLOATS)
        self._write(FORCE + line([ceiling]) + rounded.text(), ceiling)
        numerator, reduced_costs = rounded.priced
        room = (rounded.denominator * (ceiling - 1) - numerator) // 2
        return _forced(node, np.where(node.apart, np.inf, reduced_costs), room)

    def _branch(self, node: Node, relaxation: Relaxation) -> None:
        if self.nodes == 1:
            self.stalled_root = self._so_far(), node
        scores = np.where(node.undecided, np.nan_to_num(relaxation.branching_scores()), -np.inf)
        u, v = divmod(int(scores.argmax()), node.order)
        pair: Bools = np.zeros(scores.shape, np.bool_)
        pair[u, v] = pair[v, u] = True
        self._write(BRANCH + line([u, v]))
        self._waiting[-1:] = (node.parted(pair), relaxation), (node.joined(pair), relaxation)


def _forced(node: Node, reduced_costs: Floats, room: float) -> Node:
    # The checker makes every such choice, so the deadline must not cut this short.
    joining, parting = penalties(reduced_costs, stop=np.zeros(1, np.int64))
    return node.parted(joining > room).joined(parting > room)
