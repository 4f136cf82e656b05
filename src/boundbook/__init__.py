"""The public Python interface of boundbook. The packages behind these names are private.

>>> import boundbook, networkx
>>> database = boundbook.open_database("notes.db")
>>> boundbook.add_graph(database, networkx.karate_club_graph(), "karate")
'default/karate'
>>> boundbook.run(database, "clique", "karate")[["graph", "status", "lower"]]
    graph   status  lower
0  karate  optimal      5
"""

from importlib import import_module
from typing import TYPE_CHECKING

# Every command and every worker imports this file, so a name is loaded only when it is used.
_MODULE_OF = {
    "BoundbookError": "catalog.common.errors",
    "Context": "solvers.context",
    "Database": "catalog.storage.database",
    "Graph": "solvers.graph",
    "Problem": "solvers.problems.own",
    "Rejected": "solvers.problems.definition",
    "add_graph": "catalog.interface",
    "compare": "catalog.interface",
    "heavy_cliques": "catalog.interface",
    "open_database": "catalog.storage.opening",
    "query": "catalog.interface",
    "remove": "catalog.interface",
    "run": "catalog.interface",
    "solution": "catalog.interface",
    "solve": "catalog.solving",
}
__all__ = list(_MODULE_OF)

if TYPE_CHECKING:
    from boundbook.catalog.common.errors import BoundbookError as BoundbookError
    from boundbook.catalog.interface import add_graph as add_graph
    from boundbook.catalog.interface import compare as compare
    from boundbook.catalog.interface import heavy_cliques as heavy_cliques
    from boundbook.catalog.interface import query as query
    from boundbook.catalog.interface import remove as remove
    from boundbook.catalog.interface import run as run
    from boundbook.catalog.interface import solution as solution
    from boundbook.catalog.solving import solve as solve
    from boundbook.catalog.storage.database import Database as Database
    from boundbook.catalog.storage.opening import open_database as open_database
    from boundbook.solvers.context import Context as Context
    from boundbook.solvers.graph import Graph as Graph
    from boundbook.solvers.problems.definition import Rejected as Rejected
    from boundbook.solvers.problems.own import Problem as Problem
else:

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module 'boundbook' has no attribute {name!r}")
        return getattr(import_module(f"boundbook.{_MODULE_OF[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
