"""A numbering of the vertices under which F2's leader rows are strong. Any numbering is valid."""

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.cluster_editing.grasp.descent import improve
from boundbook.solvers.cluster_editing.instance import Instance
from boundbook.solvers.context import Context


def leader_order(instance: Instance, context: Context) -> Ints:
    """Which rows bind depends on whether p is below the number of clusters that the graph prefers.

    With fewer, the LP avoids leaders through (17), by thin ties to many earlier vertices: so the
    natural leaders come first. With more, it invents leaders, which (21) and (28) check best
    when the earlier vertices lie deep in large clusters.
    """
    assert context.solution is not None
    degrees = instance.graph.degrees
    natural = improve(Instance(instance.graph, None), context.solution, context.stop)
    assert natural is not None
    rising = np.argsort(degrees, kind="stable")
    _, first, sizes = np.unique(natural[rising], return_index=True, return_counts=True)
    if instance.p is not None and instance.p < len(sizes):
        leads = np.zeros(instance.n, np.int64)
        leads[rising[first]] = sizes
        return np.lexsort((degrees, -leads))
    affinity = (instance.signs * (natural[:, None] == natural)).sum(axis=1)
    return np.argsort(degrees - 2 * affinity, kind="stable")
