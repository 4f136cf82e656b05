"""A run's solution, drawn and listed, or why there is none."""

from functools import lru_cache
from itertools import islice
from typing import NamedTuple

import pyarrow as pa

from boundbook.catalog.warehouse.browse import BoundbookError, graphs
from boundbook.catalog.warehouse.charts.marking import marking_of
from boundbook.catalog.warehouse.detail import run_solution
from boundbook.dashboard.source import live
from boundbook.dashboard.ui import drawing, text
from boundbook.dashboard.ui.table import Row, table

MOST_ROWS = 10_000

_WHY_NONE = {
    **dict.fromkeys(["queued", "running"], "A solution is stored when the run ends."),
    "infeasible": "The solver says that this instance has no solution.",
    "invalid": "This run has no solution: what the solver gave was rejected.",
    "lost": "This run has no solution: it was lost before one was stored.",
}


class _Solution(NamedTuple):
    drawing: drawing.Drawing
    first_rows: pa.Table


def show(run: Row) -> None:
    if not run["verified"] or run["ended_at"] is None or run["imported"]:
        text.section("Solution")
        if run["imported"]:
            text.remark("This run comes from a table of results, with no solution.")
        else:
            text.remark(_WHY_NONE.get(run["status"], "The solver gave no solution."))
        return
    try:
        graph = graphs.described(live(), run["collection"], run["graph"])
        if drawing.is_too_large(graph):
            text.remark(f"{drawing.TOO_LARGE} The command boundbook show lists the solution.")
            return
        picture, rows = _load(run["run_id"])
    except BoundbookError as error:
        text.warning(live().explain(error))
        return
    picture.show("Solution")

    def every_row() -> pa.Table:
        return run_solution(live().database, run["run_id"]).rows()

    is_cut = len(rows) == MOST_ROWS
    table("solution", rows, rows.column_names, size=10, download=every_row if is_cut else None)
    if is_cut:
        text.remark("These are the first rows; the download has them all.")


@lru_cache(maxsize=2)
def _load(run_id: str) -> _Solution:
    found = run_solution(live().database, run_id)
    marking = marking_of(found.graph, found.problem, found.witness.solution)
    rows = found.problem.describe(found.graph, found.witness, found.labels)
    return _Solution(
        drawing.Drawing(found.graph, found.labels, marking),
        pa.Table.from_pylist(list(islice(rows, MOST_ROWS))),
    )
