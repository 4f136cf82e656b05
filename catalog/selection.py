"""Choosing graphs by name and by a condition on their features, as `--graphs` and `--where` do."""

from collections.abc import Sequence

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.graphs.names import Name, select_names
from boundbook.catalog.storage.database import Database


def select_graphs(database: Database, patterns: Sequence[str], where: str | None) -> list[Name]:
    """The names that match any pattern and the SQL condition. An empty selection is an error."""
    names = select_names(database, patterns)
    if not where:
        return names
    from boundbook.catalog.warehouse import graphs_where  # DuckDB is slow to import

    passing = graphs_where(database, where)
    chosen = [name for name in names if (name.collection, name.name) in passing]
    if not chosen:
        raise BoundbookError(f"none of the selected graphs has {where}.")
    return chosen
