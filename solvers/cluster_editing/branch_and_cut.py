"""Branch-and-cut over F1 or F2 (Bulhões et al., section 4)."""

import numpy as np

from boundbook.solvers.arrays import Floats
from boundbook.solvers.cluster_editing.compact.formulations import (
    FormulationName,
    formulate,
    variables,
)
from boundbook.solvers.cluster_editing.compact.ordering import leader_order
from boundbook.solvers.cluster_editing.cuts.kites import kite_cuts
from boundbook.solvers.cluster_editing.cuts.pairs import Pairs
from boundbook.solvers.cluster_editing.cuts.trees import tree_cut
from boundbook.solvers.cluster_editing.cuts.triangles import triangle_cuts
from boundbook.solvers.cluster_editing.grasp.descent import improve_rounded
from boundbook.solvers.cluster_editing.instance import Instance, refuse_above, settle_if_trivial
from boundbook.solvers.cluster_editing.tree_search import exact
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.lp.binary import BranchAndCut
from boundbook.solvers.lp.rows import Rows
from boundbook.solvers.lp.tree import Tree
from boundbook.solvers.solver import solver

MAX_VARIABLES = {"f1": 150_000, "f2": 500_500}
TRIANGLES_PER_VERTEX = 10
CUT_COUNTERS = ("triangle_cuts", "lifted_triangle_cuts", "tree_cuts", "kite_cuts")


class BranchAndCutSettings(exact.TreeSettings):
    formulation: FormulationName = "f2"
    """F2 has a variable per pair and per leader; F1 has p copies of each."""
    triangles: bool = True
    """Whether triangle inequalities also cut off fractional points, not only integer ones."""
    lifted_triangles: bool = True
    """Whether to lift the triangle inequalities with the leader variables (F2 only)."""
    tree_cuts: bool = False
    """Whether to separate tree inequalities at the root."""
    kite_cuts: bool = False
    """Whether to separate kite inequalities at the root (F2 only)."""
    reorder: bool = True
    """Whether to renumber the vertices, on whose order F2's bound depends."""


@solver(revision=2, exact=True)
def branch_and_cut(
    graph: Graph, p: int | None, settings: BranchAndCutSettings, context: Context
) -> None:
    """Branch-and-cut over the compact formulations F1 and F2 (Bulhões et al.)."""
    instance = Instance(graph, p)
    if settle_if_trivial(instance, context):
        return
    name = settings.formulation if p else "f2"
    advice = "formulation=f2 needs p times fewer" if name == "f1" else "try grasp"
    needed = variables(instance, name)
    refuse_above(MAX_VARIABLES[name], needed, f"variables in {name.upper()}", advice)
    exact.start_from_grasp(instance, settings, context)
    if context.done:
        exact.count_unsearched(context, *CUT_COUNTERS, "lp_iterations")
        return
    cutting = CutGeneration(instance, settings, context)
    exact.search(cutting.tree, settings, context)
    context.count(**cutting.cuts, lp_iterations=cutting.relaxation.lp.iterations)


class CutGeneration:
    """Guides the generic branch-and-cut, on the renumbered graph."""

    def __init__(self, given: Instance, settings: BranchAndCutSettings, context: Context) -> None:
        self._order = leader_order(given, context) if settings.reorder else np.arange(given.n)
        self._instance = Instance(given.graph.induced(self._order), given.p)
        self._pairs = Pairs(given.n)
        self._formulation = formulate(
            self._instance, self._pairs, settings.formulation, settings.edge_bounds
        )
        self._settings = settings
        self._context = context
        self.relaxation = BranchAndCut(self._formulation.program, self, context)
        self.tree = Tree(self.relaxation, None, self.cutoff, settings.node_order)
        self.cuts = dict.fromkeys(CUT_COUNTERS, 0)

    def cutoff(self) -> float:
        return exact.cutoff(self._settings, self._context)

    def visit(self, point: Floats) -> None:
        together = self._pairs.split(self._formulation.to_pairs @ point)[0]
        if (solution := improve_rounded(self._instance, together, self._context.stop)) is not None:
            self._context.offer(solution[np.argsort(self._order)])

    def separate(self, point: Floats, depth: int, integral: bool) -> Rows:
        settings, pairs, p = self._settings, self._pairs, self._instance.p
        has_leaders = self._formulation.has_leaders
        point = self._formulation.to_pairs @ point
        cuts = Rows.none(pairs.width)
        if depth == 0 and settings.tree_cuts and p is not None:
            cuts += self._counted("tree_cuts", tree_cut(pairs, point, p))
        if depth == 0 and settings.kite_cuts and has_leaders:
            cuts += self._counted("kite_cuts", kite_cuts(pairs, point, self._context.stop))
        if cuts:
            self.relaxation.pool.keep(self._formulation.translate(cuts))
        if settings.triangles or integral:
            cuts += self._triangles(point, settings.lifted_triangles and has_leaders)
        return self._formulation.translate(cuts)

    def _triangles(self, point: Floats, lifted: bool) -> Rows:
        pairs = self._pairs
        cuts = triangle_cuts(pairs, point, lifted, TRIANGLES_PER_VERTEX * pairs.n, self._context)
        with_leader = int(np.count_nonzero(cuts.matrix.indices >= pairs.count))
        self.cuts["lifted_triangle_cuts"] += with_leader
        self.cuts["triangle_cuts"] += len(cuts) - with_leader
        return cuts

    def _counted(self, family: str, cuts: Rows) -> Rows:
        self.cuts[family] += len(cuts)
        return cuts
