"""Saying once when a problem and the weights of its graphs do not go together."""

import json
import logging
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sqlalchemy import select

from boundbook.catalog.formats.parsing.reading import DROPPED_EDGE_WEIGHTS
from boundbook.catalog.problems.named import definition_of
from boundbook.catalog.runs.planning.plan import Request
from boundbook.catalog.storage.database import Database, in_batches
from boundbook.catalog.storage.schema import graphs, names
from boundbook.solvers.problems import PROBLEMS

_ALWAYS_WEIGHTED = ("jena", "similarity")
"""Formats whose weights were dropped without a note before there were edge weights."""


class Weighted(NamedTuple):
    """What a graph has, or had in its file."""

    name: str
    vertex_weights: bool
    edge_weights: bool
    dropped_edge_weights: bool = False


def warn_about_weights(database: Database, plan: Sequence[Request]) -> None:
    by_problem = defaultdict[str, set[int]](set)
    for request in plan:
        by_problem[request.config.problem].add(request.name.id)
    for problem, name_ids in by_problem.items():
        warn_for(problem, list(_weighted(database, sorted(name_ids))))


def warn_for(key: str, chosen: Sequence[Weighted]) -> None:
    problem = definition_of(key)
    unused = {
        "vertex weights": [g.name for g in chosen if g.vertex_weights and not problem.uses_weights],
        "edge weights": [
            g.name for g in chosen if g.edge_weights and not problem.uses_edge_weights
        ],
    }
    log = logging.getLogger("boundbook")
    for what, graph_names in unused.items():
        if graph_names:
            log.warning(f"Note: {problem.title} ignores the {what} of {_some(graph_names)}.")
    dropped = [graph.name for graph in chosen if graph.dropped_edge_weights]
    if dropped and problem.uses_edge_weights and key in PROBLEMS:
        log.warning(
            f"Warning: the edge weights of {_some(dropped)} were dropped on import, so an edge"
            " weighs 1 and any other pair -1. To keep them, import again with"
            " `boundbook import FILE --edge-weights --collection NEW`."
        )


def _weighted(database: Database, name_ids: Sequence[int]) -> Iterator[Weighted]:
    figures = graphs.c.min_weight, graphs.c.max_weight, graphs.c.weighted_pairs, graphs.c.vertices
    query = select(names.c.name, names.c.format, names.c.notes, *figures).join_from(names, graphs)
    with database.read() as connection:
        for some in in_batches(name_ids):
            for row in connection.execute(query.where(names.c.id.in_(some)).order_by(names.c.id)):
                has_pairs = row.weighted_pairs is not None
                had_pairs = json.loads(row.notes).get(DROPPED_EDGE_WEIGHTS)
                had_pairs = had_pairs or row.format in _ALWAYS_WEIGHTED
                is_weighted = row.vertices > 0 and (row.min_weight, row.max_weight) != (1, 1)
                yield Weighted(row.name, is_weighted, has_pairs, had_pairs and not has_pairs)


def _some(graph_names: Sequence[str]) -> str:
    first, *others = graph_names
    return f"{first} and {len(others)} more" if others else first
