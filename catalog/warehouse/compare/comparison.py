"""Comparing once: the runs of one problem, or of each problem by itself."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import pyarrow as pa

from boundbook.catalog.common.errors import BoundbookError, UsageError, unknown
from boundbook.catalog.warehouse.compare.entrants import COMPARABLE, NO_RUNS
from boundbook.catalog.warehouse.compare.paper_table import LEGEND, paper_table
from boundbook.catalog.warehouse.compare.scoreboard import Comparison, Scoreboard
from boundbook.catalog.warehouse.compare.summary import summary_table
from boundbook.catalog.warehouse.engine import Warehouse
from boundbook.catalog.warehouse.selection import Selection, names_a_version

LAYOUTS = ("summary", "instances", "cells")
MEDIANS = (
    "Each row is over a config's seeds: its times are medians, its bounds those of the median seed,"
    " and its gaps means."
)


class Summary(NamedTuple):
    rows: pa.Table
    notes: list[str]
    regressions: list[str] | None


def compare(warehouse: Warehouse, selection: Selection, *terms: Any, **options: Any) -> Comparison:
    """Compare the selected runs, which must be of one problem. See `Scoreboard.compare`."""
    with warehouse.session() as session:
        return Scoreboard(warehouse, session, selection).compare(*terms, **options)


def comparison_table(
    warehouse: Warehouse,
    selection: Selection,
    layout: str,
    columns: Sequence[str] = (),
    published: Sequence[str] = (),
    **options: Any,
) -> Summary:
    """`layout` is one of `LAYOUTS`."""
    if layout not in LAYOUTS:
        raise UsageError(unknown("layout", layout, LAYOUTS))
    if layout != "instances" and (columns or published):
        raise UsageError("--columns and --published go with --layout instances.")
    if names_a_version(options.get("baseline") or ""):
        selection = replace(selection, all_versions=True)
    if layout == "summary":
        return compare_each_problem(warehouse, selection, **options)
    comparison = compare(warehouse, selection, with_seeds=layout == "instances", **options)
    if layout == "instances":
        rows, note = paper_table(warehouse, comparison, columns, published), LEGEND
    else:
        rows, note = without_invented_times(comparison.cells), MEDIANS
    return Summary(rows, [*comparison.notes, note], comparison.regressions)


def without_invented_times(cells: pa.Table) -> pa.Table:
    """Results that were imported without times are charged their limit, which is no time."""
    import pyarrow.compute as pc

    for name in ("seconds", "par2", "integral", "target_seconds"):
        known = pc.if_else(cells["timed"], cells[name], None)
        cells = cells.set_column(cells.column_names.index(name), name, known)
    return cells


def untimed_configs(comparison: Comparison) -> list[str]:
    """Those with results that were imported without times, which no figure of times can show."""
    import pyarrow.compute as pc

    return list(comparison.cells.filter(~pc.field("timed"))["config"].unique().to_pylist())


def compare_each_problem(warehouse: Warehouse, selection: Selection, **options: Any) -> Summary:
    """One table and its notes. Among several problems, one that cannot be compared is a note."""
    problems = _problems(warehouse, selection)
    rows, measures, notes = [], set[str](), []
    regressions: list[str] | None = None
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
        if comparison.regressions is not None:
            regressions = [*(regressions or []), *(prefix + e for e in comparison.regressions)]
            notes.append(f"{prefix}Wins and tests are against {comparison.baseline}.")
    if not rows:
        raise BoundbookError("\n".join(notes) or NO_RUNS)
    return Summary(summary_table(rows, measures), notes, regressions)


def _problems(warehouse: Warehouse, selection: Selection) -> list[str]:
    """Those with runs to compare."""
    condition = f"{selection.of_compared_runs(warehouse)} AND {COMPARABLE}"
    sql = f"SELECT DISTINCT problem FROM internal.numbered_runs WHERE {condition} ORDER BY ALL"
    return list(warehouse.query(sql)["problem"].to_pylist())
