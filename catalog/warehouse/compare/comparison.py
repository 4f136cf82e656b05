"""Comparing once: the runs of one problem, or of each problem by itself."""

from dataclasses import replace
from typing import Any

import pyarrow as pa

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.warehouse.compare.entrants import COMPARABLE, NO_RUNS
from boundbook.catalog.warehouse.compare.scoreboard import Comparison, Scoreboard
from boundbook.catalog.warehouse.compare.summary import summary_table
from boundbook.catalog.warehouse.engine import Warehouse
from boundbook.catalog.warehouse.selection import Selection


def compare(warehouse: Warehouse, selection: Selection, *terms: Any, **options: Any) -> Comparison:
    """Compare the selected runs, which must be of one problem. See `Scoreboard.compare`."""
    with warehouse.session() as session:
        return Scoreboard(warehouse, session, selection).compare(*terms, **options)


def compare_each_problem(
    warehouse: Warehouse, selection: Selection, **options: Any
) -> tuple[pa.Table, list[str]]:
    """One table and its notes. Among several problems, one that cannot be compared is a note."""
    problems = _problems(warehouse, selection)
    rows, measures, notes = [], set[str](), []
    for problem in problems:
        prefix = f"{problem}: " if len(problems) > 1 else ""
        chosen = replace(selection, problem=problem)
        try:
            comparison = compare(warehouse, chosen, with_cells=False, **options)
        except BoundbookError as error:
            if len(problems) == 1:
                raise
            notes.append(f"{prefix}{error}")
            continue
        rows += comparison.summary.to_pylist()
        measures.add(comparison.measure)
        notes += [prefix + note for note in comparison.notes]
        if len(comparison.configs) > 1:
            notes.append(f"{prefix}Wins and tests are against {comparison.baseline}.")
    if not rows:
        raise BoundbookError("\n".join(notes) or NO_RUNS)
    return summary_table(rows, measures), notes


def _problems(warehouse: Warehouse, selection: Selection) -> list[str]:
    """Those with runs to compare."""
    condition = f"{selection.of_runs(warehouse, numbered=True)} AND {COMPARABLE}"
    sql = f"SELECT DISTINCT problem FROM internal.numbered_runs WHERE {condition} ORDER BY ALL"
    return list(warehouse.query(sql)["problem"].to_pylist())
