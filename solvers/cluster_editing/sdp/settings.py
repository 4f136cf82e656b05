"""The settings of `sdp`."""

from boundbook.solvers.lp.tree import NodeOrder
from boundbook.solvers.options import Options


class SdpSettings(Options):
    node_order: NodeOrder = "best-first"
    """Which open node comes next."""
    hypermetric: bool = True
    """Whether to separate inequalities on more than three vertices, such as pentagonal ones."""
    twins: bool = True
    """Whether to merge vertices that have the same closed neighbourhood."""
    root_only: bool = False
    """Whether to tighten the root until its bound stalls or is a proof, and stop there."""
