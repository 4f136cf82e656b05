"""The iterates from which open nodes start, in a bounded amount of memory."""

from boundbook.solvers.cluster_editing.sdp.admm import Iterate
from boundbook.solvers.cluster_editing.sdp.subproblem import Decisions, Subproblem
from boundbook.solvers.cluster_editing.tree_search.warm_start_cache import WarmStartCache


class WarmStarts:
    """Each node starts where its parent ended, or if that is forgotten, where the root did."""

    def __init__(self) -> None:
        self._root: tuple[Subproblem, Iterate] | None = None
        self._parents: WarmStartCache[Decisions, tuple[Subproblem, Iterate]] = WarmStartCache()

    def keep(self, children: list[Decisions], parent: Subproblem, iterate: Iterate) -> None:
        self._root = self._root or (parent, iterate)
        for child in children:
            self._parents.keep(child, (parent, iterate), _size(iterate))

    def take(self, decisions: Decisions, problem: Subproblem) -> Iterate:
        if self._root is None:
            return Iterate.first(problem)
        ancestor, iterate = self._parents.take(decisions) or self._root
        if ancestor.order == problem.order:
            return iterate
        return iterate.merged(problem.group_of[ancestor.leaders])


def _size(iterate: Iterate) -> int:
    """About what an iterate and its subproblem take."""
    return 4 * iterate.together.nbytes + 3 * iterate.cuts.cells.nbytes + 4_000
