"""Solver against solver, on the instances that all of them ran."""

from boundbook.catalog.warehouse.compare.comparison import (
    compare,
    compare_each_problem,
    comparison_table,
    untimed_configs,
)
from boundbook.catalog.warehouse.compare.grouping import GROUPINGS
from boundbook.catalog.warehouse.compare.scoreboard import MEASURES, Comparison, Scoreboard
from boundbook.catalog.warehouse.selection import VIRTUAL_BEST

__all__ = [
    "GROUPINGS",
    "MEASURES",
    "VIRTUAL_BEST",
    "Comparison",
    "Scoreboard",
    "compare",
    "compare_each_problem",
    "comparison_table",
    "untimed_configs",
]
