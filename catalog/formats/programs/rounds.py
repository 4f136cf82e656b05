"""Solve the relaxation, weigh the literals, cut off the heavy cliques, and repeat."""

import heapq
from collections.abc import Iterator, Sequence
from itertools import count, islice

import numpy as np

from boundbook.catalog.formats.parsing.reading import Parsed, Unreadable
from boundbook.catalog.formats.programs.conflicts import TOLERANCE, conflict_graph
from boundbook.catalog.formats.programs.model import Relaxation
from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.graph import Graph

SCALE = 1000
THRESHOLD = 1020
CLIQUES_SEEN = 100_000
CUTS_ADDED = 2_000


def conflict_graphs(relaxation: Relaxation, rounds: int) -> Iterator[Parsed]:
    """The graph of the relaxation, and then that after each round of cuts."""
    is_literal = np.repeat(relaxation.program.is_binary, 2)
    bound, values = relaxation.solve()
    cuts: list[Ints] = []
    for number in count():
        literals = np.flatnonzero(is_literal & (values > TOLERANCE))
        weights = np.rint(SCALE * values[literals].clip(0, 1)).astype(np.int64)
        graph = Graph(len(literals), conflict_graph(relaxation.program, literals).edges, weights)
        notes = {"round": number, "lp_bound": bound, "sense": relaxation.sense, "cuts": len(cuts)}
        stop = None
        if number < rounds:
            cuts = [literals[clique] for clique in _violated_cliques(graph, values[literals])]
            if not cuts:
                stop = "no clique is violated"
            else:
                relaxation.add_cliques(cuts)
                try:
                    bound, values = relaxation.solve()
                except Unreadable as error:
                    stop = f"with the next cuts, {str(error).rstrip('.')}"
        yield Parsed(
            graph,
            _labels(relaxation.names, literals),
            relaxation.warnings,
            notes | ({"stopped": stop} if stop else {}),
            ending=f"_cut_{number}" if number else "",
        )
        if stop or number == rounds:
            return


def _violated_cliques(graph: Graph, values: Floats) -> list[Ints]:
    """The most violated. Weights are rounded, so the values themselves decide."""
    from boundbook.solvers.heavy_cliques.iterate import heavy_cliques

    cliques = islice(heavy_cliques(graph, THRESHOLD), CLIQUES_SEEN)
    heaviest = heapq.nlargest(CUTS_ADDED, cliques, key=lambda clique: values[clique].sum())
    return [clique for clique in heaviest if values[clique].sum() > 1 + 100 * TOLERANCE]


def _labels(names: Sequence[str], literals: Ints) -> list[str]:
    negation = "not " if any(name.startswith("~") for name in names) else "~"
    return [negation * (literal % 2) + names[literal // 2] for literal in literals.tolist()]
