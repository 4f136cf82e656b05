"""The solver `mip`."""

from typing import Any, Literal

import numpy as np
from scipy import sparse

from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.cliques.cover import clique_cover
from boundbook.solvers.independent_set.cliques.formulation import solve_formulation
from boundbook.solvers.independent_set.local_search.greedy import greedy_set
from boundbook.solvers.lp.model import add_rows, new_model, solve_lp
from boundbook.solvers.lp.rounding import round_down
from boundbook.solvers.options import Options
from boundbook.solvers.solver import solver


class MipSettings(Options):
    formulation: Literal["clique-cover", "edges"] = "clique-cover"
    """A row for each clique of a greedy cover of the edges, or for each edge."""
    lp_only: bool = False
    """Solve only the linear relaxation."""


@solver(revision=1, exact=True)
def mip(graph: Graph, settings: MipSettings, context: Context) -> None:
    """HiGHS on the edge formulation or on Pereira's cover of the edges by cliques."""
    context.offer(greedy_set(graph))
    context.bound(graph.n)
    if settings.formulation == "edges":
        rows = edge_rows(graph)
    else:
        rows = clique_cover(graph, context.stop)
    if context.expired:
        return
    context.count(rows=rows.shape[0])
    if settings.lp_only:
        solve_relaxation(rows, context)
    else:
        solve_formulation(rows, 1, context)


def edge_rows(graph: Graph) -> Any:
    entries = (np.ones(2 * graph.m, np.int8), graph.edges.ravel(), 2 * np.arange(graph.m + 1))
    return sparse.csr_array(entries, shape=(graph.m, graph.n))


def solve_relaxation(cliques: Any, context: Context) -> None:
    model = new_model(context, np.ones(cliques.shape[1]), maximise=True)
    add_rows(model, cliques, upper=1)
    # These LPs are so degenerate that the simplex method takes many times as long.
    model.setOptionValue("solver", "ipm")
    model.setOptionValue("run_crossover", "choose")
    if solve_lp(model, context) == "optimal":
        # Any multipliers give a bound, so this one does not rest on HiGHS's tolerances.
        multipliers = np.abs(np.array(model.getSolution().row_dual, np.float64))
        bound = float(multipliers.sum() + np.maximum(0, 1 - cliques.T @ multipliers).sum())
        context.count(fractional_bound=bound)
        context.bound(round_down(bound))
