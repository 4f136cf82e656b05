"""Calls, for `boundbook compile`, of the kernels that a solver reaches only on unusual graphs."""

import numpy as np

from boundbook.solvers.b_coloring.local_search.planting import planted_colours
from boundbook.solvers.clock import Clock
from boundbook.solvers.cluster_editing.cuts.kites import kite_cuts
from boundbook.solvers.cluster_editing.cuts.pairs import Pairs
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.cluster_editing.sdp.subproblem import Decisions, Subproblem
from boundbook.solvers.cluster_editing.set_partitioning import exact_cover
from boundbook.solvers.cluster_editing.set_partitioning.prices import Duals, Scale
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.maxsat.formula import transversal_formula
from boundbook.solvers.independent_set.maxsat.random_walk import RandomWalk
from boundbook.solvers.problems.definition import Problem

_PATH = Graph.from_edges(4, [(0, 1), (1, 2), (2, 3)])


def call_rare_kernels(problem: Problem) -> None:
    context = Context(problem, _PATH, Clock())
    if problem.name == "b-coloring":
        planted_colours(_PATH, np.array([1, 2]), context.stop)
    elif problem.name in ("independent-set", "vertex-cover"):
        RandomWalk(transversal_formula(_PATH, np.array([0, 0, 1, 1])), context).advance(1e4)
    elif problem.parts_are_clusters:
        pairs = Pairs(_PATH.n)
        kite_cuts(pairs, np.zeros(pairs.width), context.stop)
        scale = Scale(Subproblem(Instance(_PATH, None), Decisions(np.arange(_PATH.n)), 1))
        prices = scale.prices(
            Duals(np.zeros(_PATH.n), np.zeros(0), 0.0), np.zeros((0, 3), np.int64)
        )
        singletons = exact_cover.pack(np.eye(_PATH.n, dtype=np.bool_))
        exact_cover.advance(
            exact_cover.new_cover(prices, singletons, prices.groups), 0, 1, context.stop
        )
