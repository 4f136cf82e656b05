"""The demo: graphs from their definitions and from networkx, solved for every problem."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

import networkx as nx
import numpy as np
from sqlalchemy import select

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.derive import derive, generate
from boundbook.catalog.graphs.interchange import from_networkx
from boundbook.catalog.graphs.names import select_names
from boundbook.catalog.graphs.store import Origin, add_graph
from boundbook.catalog.runs.planning.order import order_of
from boundbook.catalog.runs.planning.plan import Request
from boundbook.catalog.storage.database import Database
from boundbook.catalog.storage.location import DEMO_LOCATION
from boundbook.catalog.storage.schema import names
from boundbook.solvers.graph import Graph

NAME = "demo"
"""Of its collection and of its experiment."""
DEFAULT_LOCATION = DEMO_LOCATION
_SECONDS = 2

_GENERATED: list[tuple[str, dict[str, int]]] = [
    ("hamming", {"bits": 6, "distance": 2}),
    ("hamming", {"bits": 6, "distance": 4}),
    ("hamming", {"bits": 8, "distance": 4}),
    ("johnson", {"bits": 8, "weight": 2, "distance": 4}),
    ("johnson", {"bits": 8, "weight": 4, "distance": 4}),
    ("johnson", {"bits": 16, "weight": 2, "distance": 4}),
    ("c-fat", {"n": 200, "c": 1}),
    ("c-fat", {"n": 200, "c": 5}),
    ("mycielski", {"order": 4}),
    ("mycielski", {"order": 6}),
    ("queen", {"rows": 5, "columns": 5}),
    ("queen", {"rows": 8, "columns": 8}),
]
_REAL = {
    "karate": nx.karate_club_graph,
    "les-miserables": nx.les_miserables_graph,
    "florentine-families": nx.florentine_families_graph,
    "southern-women": nx.davis_southern_women_graph,
}
_SIGNED = "karate~modularity"
_SMALL = ["florentine-families", "karate", "southern-women", "myciel4", "queen5_5"]
_ORDERS: list[dict[str, Any]] = [
    {"problem": "clique", "solvers": ["auto", "networkx"], "where": "name NOT LIKE '%~%'"},
    {"problem": "weighted-clique", "graphs": ["*~weights*"]},
    {"problem": "heavy-cliques", "graphs": ["*~weights*"], "params": {"threshold": 100}},
    {"problem": "independent-set", "graphs": [*_SMALL, "les-miserables", "queen8_8"]},
    {"problem": "cluster-editing", "graphs": _SMALL[:2], "params": {"p": "2..10:2"}},
    {"problem": "b-coloring", "graphs": _SMALL},
    {"problem": "vertex-cover", "graphs": _SMALL[:2]},
    {"problem": "weighted-cluster-editing", "graphs": [_SIGNED], "params": {"p": "2..4"}},
    {"problem": "clique-partitioning", "graphs": [_SIGNED]},
]


def check_is_for_the_demo(database: Database) -> None:
    """For a database that the user did not name."""
    with database.read() as connection:
        if connection.scalar(select(names.c.id).where(names.c.collection != NAME).limit(1)):
            raise BoundbookError(
                f"{database}: holds graphs of your own; name a database for the demo with --db."
            )


def plan_demo(database: Database) -> list[Request]:
    for family, settings in _GENERATED:
        generate(database, family, settings, NAME)
    for name, build in _REAL.items():
        graph, labels = from_networkx(build())
        with database.write() as connection:
            add_graph(connection, graph, name, NAME, labels, Origin(format="networkx"))
    with database.write() as connection:
        add_graph(connection, _modularity_weights(nx.karate_club_graph()), _SIGNED, NAME)
    weighted = [f"{NAME}/{name}" for name in ("karate", "les-miserables", "c-fat200-1", "queen8_8")]
    derive(database, "weights", select_names(database, weighted), {})
    # Problem after problem in turn, so that on a first start the workers compile different kernels.
    in_turn = zip_longest(*(_plan(database, **order) for order in _ORDERS))
    return [request for requests in in_turn for request in requests if request]


def _modularity_weights(network: Any) -> Graph:
    """The weights under which the best partition is that of the greatest modularity."""
    graph, _ = from_networkx(network)
    weights = 2 * graph.m * graph.matrix() - np.outer(graph.degrees, graph.degrees)
    pairs = np.argwhere(np.triu(np.ones_like(weights), 1))
    return Graph.from_weighted_pairs(graph.n, pairs, weights[pairs[:, 0], pairs[:, 1]])


def _plan(database: Database, graphs: Sequence[str] = ("*",), **order: Any) -> list[Request]:
    patterns = [f"{NAME}/{pattern}" for pattern in graphs]
    return order_of(graphs=patterns, time_limit=_SECONDS, **order).plan(database)
