"""Simulated annealing for maximum clique: that of `weighted-clique`, with every weight 1."""

import dataclasses

import numpy as np

from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.solver import solver
from boundbook.solvers.weighted_clique import annealing as weighted


@solver(revision=1, exact=False)
def annealing(graph: Graph, settings: weighted.Settings, context: Context) -> None:
    """Simulated annealing over ADD, SWAP and DROP (Vilas Boas, section 2.7), with unit weights."""
    unweighted = dataclasses.replace(graph, weights=np.ones(graph.n, np.int64))
    weighted.annealing(unweighted, settings, context)
