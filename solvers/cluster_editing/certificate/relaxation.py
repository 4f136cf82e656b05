"""What the certified tree asks of a relaxation."""

from typing import NamedTuple, Protocol

from boundbook.solvers.arrays import Floats
from boundbook.solvers.cluster_editing.certificate.multipliers import Multipliers
from boundbook.solvers.cluster_editing.certificate.node import Node
from boundbook.solvers.context import Context


class Estimate(NamedTuple):
    """Multipliers, and about what they prove. No certified bound rests on these floats."""

    bound: float
    reduced_costs: Floats
    multipliers: Multipliers


class Relaxation(Protocol):
    """A node's relaxation, solved roughly. It never changes, so both children can start from it."""

    @property
    def together(self) -> Floats:
        """For each pair of groups, how far they share a cluster."""

    @property
    def work(self) -> float:
        """About the seconds that a round takes, which a seed repeats."""

    def improved(self, context: Context) -> tuple["Relaxation", Estimate]:
        """One more round of cuts and steps."""

    def within(self, descendant: Node) -> "Relaxation":
        """The same point and multipliers, after more choices."""

    def branching_scores(self) -> Floats:
        """For each pair, how much a branch on it promises."""
