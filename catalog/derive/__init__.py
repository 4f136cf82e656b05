"""Graphs that are made, not read: from a definition, or from a stored graph."""

from boundbook.catalog.derive.derivation import check_derivation, derive
from boundbook.catalog.derive.generation import check_generation, generate

__all__ = ["check_derivation", "check_generation", "derive", "generate"]
