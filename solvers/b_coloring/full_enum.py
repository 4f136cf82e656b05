"""FullEnum: Belo, "Algoritmos enumerativos para o problema da b-coloração", section 5.1."""

import numpy as np
from pydantic import Field

from boundbook.solvers.b_coloring.enumeration.subset_tree import ROWS_END
from boundbook.solvers.b_coloring.enumeration.traversal import EnumerationSettings, enumerate_sets
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.definition import END_OF_ROW
from boundbook.solvers.solver import solver


class FullEnumSettings(EnumerationSettings):
    keep: int = Field(100_000, ge=0)
    """How many sets to keep, each with a colouring, within ten million numbers. All are counted."""
    prune: bool = False
    """Use prunings 2 and 4, which lose no set, instead of testing all 2^n leaves."""


@solver(revision=1, exact=True)
def full_enum(graph: Graph, settings: FullEnumSettings, context: Context) -> None:
    """Belo's FullEnum: every set that serves a b-colouring as one b-vertex for each colour.

    It reports no upper bound before its end, so that `optimal` means that every set was found.
    """
    prunings = [False, settings.prune, False, settings.prune]
    tree, ended = enumerate_sets(graph, settings, prunings, settings.keep, context)
    rows = tree.rows[: tree.registers[ROWS_END]]
    spectrum = np.flatnonzero(tree.sets_of_size)
    context.keep(rows)
    context.count(
        sets=tree.sets_of_size.sum(),
        kept=np.count_nonzero(rows == END_OF_ROW),
        spectrum=spectrum,
        sets_by_colours=tree.sets_of_size[spectrum],
    )
    if ended:
        context.declare_optimal()
