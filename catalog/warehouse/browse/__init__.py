"""The questions that the dashboard asks. No text of a visitor's is ever taken for SQL."""

from boundbook.catalog.common.errors import BoundbookError, UsageError
from boundbook.catalog.warehouse.browse.listing import Listing
from boundbook.catalog.warehouse.browse.live_warehouse import LiveWarehouse
from boundbook.solvers.graph import Graph

__all__ = ["BoundbookError", "Graph", "Listing", "LiveWarehouse", "UsageError"]
