"""Questions about stored runs, answered by DuckDB views over a snapshot of the database."""

from boundbook.catalog.warehouse.engine import Warehouse
from boundbook.catalog.warehouse.listings import graphs_where, run_rows

__all__ = ["Warehouse", "graphs_where", "run_rows"]
