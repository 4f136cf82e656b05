"""Altair charts. The dashboard shows the same objects that `compare --plot` writes to files."""

from boundbook.catalog.warehouse.charts.figures import KINDS, NEEDS_SEEDS, check_kind, figure
from boundbook.catalog.warehouse.charts.files import format_of, save

__all__ = ["KINDS", "NEEDS_SEEDS", "check_kind", "figure", "format_of", "save"]
