"""The settings of the two heuristics, and the loop that runs them."""

from collections.abc import Callable
from functools import partial

import numpy as np
from pydantic import Field

from boundbook.solvers.arrays import Words
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options
from boundbook.solvers.weighted_search.local_search import annealing, tabu
from boundbook.solvers.weighted_search.local_search.bloom_filter import new_bloom_filter
from boundbook.solvers.weighted_search.local_search.walk import (
    MOVES,
    STARTS,
    Walk,
    is_spent,
    new_walk,
)
from boundbook.solvers.weighted_search.tally import Tally
from boundbook.solvers.weighted_search.work_sharing import Sink

FROZEN_SHARE = 0.02
"""Annealing is frozen below this share of the mean vertex weight."""
_LARGEST = 2**62


class HeuristicSettings(Options):
    iterations: int | None = Field(None, ge=1)
    """Stop after this many moves tried, restarts included. By default, go on to the time limit."""


class TabuSettings(HeuristicSettings):
    depth: int | None = Field(None, ge=1, le=_LARGEST)
    """L: start afresh after this many moves without a heavier clique. By default, the number of
    vertices when collecting cliques, and 4,000 when looking for the heaviest."""
    tenure: int = Field(tabu.TENURE, ge=0, le=_LARGEST)
    """The moves for which a vertex that left may not return; after a swap, up to |OM| more."""


class AnnealingSettings(HeuristicSettings):
    temperature: float | None = Field(None, gt=0)
    """T0, in units of weight. By default, the weight of the heaviest vertex."""
    cooling: float = Field(0.1, gt=0, lt=1)
    """α: each temperature is this share of the one before."""
    steps: int | None = Field(None, ge=1, le=_LARGEST)
    """SAmax: the moves tried at each temperature. By default, the number of vertices."""


def tabu_search(
    graph: Graph, settings: TabuSettings, default_depth: int, sink: Sink, context: Context
) -> None:
    state = tabu.new_tabu(graph.n, settings.depth or default_depth, settings.tenure)
    _run_local_search(partial(tabu.advance, state), graph, settings, sink, context)


def anneal(graph: Graph, settings: AnnealingSettings, sink: Sink, context: Context) -> None:
    initial = settings.temperature or float(graph.weights.max(initial=1))
    mean_weight = max(int(graph.weights.sum()), 1) / max(graph.n, 1)
    schedule = annealing.Schedule(
        initial=initial,
        cooling=settings.cooling,
        steps=settings.steps or graph.n,
        frozen=min(initial, FROZEN_SHARE * mean_weight),
        temperature=np.zeros(1),
        steps_left=np.zeros(1, np.int64),
    )
    _run_local_search(partial(annealing.advance, schedule), graph, settings, sink, context)


def _run_local_search(
    advance: Callable[[Walk, Words, Tally], None],
    graph: Graph,
    settings: HeuristicSettings,
    sink: Sink,
    context: Context,
) -> None:
    walk, tally = new_walk(graph, context.rng, settings.iterations), sink.new_tally()
    seen = new_bloom_filter(graph.n, tally.maximising)
    for _ in context.repeat():
        advance(walk, seen, tally)
        sink.absorb(tally)
        if sink.satisfied or is_spent(walk):
            break
    context.count(iterations=walk.cells[MOVES], starts=walk.cells[STARTS])
