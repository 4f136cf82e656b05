"""The solver `annealing`."""

import math

from pydantic import Field

from boundbook.solvers.cluster_editing.annealing.search import Annealing, usual_rounds
from boundbook.solvers.cluster_editing.instance import Instance, settle_if_trivial
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options
from boundbook.solvers.solver import solver


class AnnealingSettings(Options):
    rounds: int | None = Field(None, ge=1)
    """Stop after this many rounds of kicking and cooling. By default, go on to the time limit."""


@solver(revision=2, exact=False)
def annealing(graph: Graph, p: int | None, settings: AnnealingSettings, context: Context) -> None:
    """Iterated annealing, with a knapsack that chooses which clusters to dissolve."""
    instance = Instance(graph, p)
    if not settle_if_trivial(instance, context):
        run_annealing(instance, settings, context)


def run_annealing(instance: Instance, settings: AnnealingSettings, context: Context) -> None:
    context.bound(instance.counting_bound)
    if context.done:
        context.count(rounds=0, walks=0)
        return
    search = Annealing(instance, context)
    endless = settings.rounds is None and math.isinf(context.remaining)
    search.run(usual_rounds(instance.n) if endless else settings.rounds)
    context.count(rounds=search.rounds, walks=search.walks)
