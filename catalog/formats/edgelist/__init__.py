"""Edge lists: SNAP, KONECT, CSV and TSV, with any labels."""

from boundbook.catalog.formats.edgelist.reader import read
from boundbook.catalog.formats.edgelist.writer import write

__all__ = ["read", "write"]
