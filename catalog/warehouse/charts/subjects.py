"""What a figure of bounds can be about: one instance over time, or one graph across a sweep."""

from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from boundbook.catalog.common.text import instance_name

MOST_SUBJECTS = 300

Subjects = dict[str, dict[str, Any]]
"""By its name, the values that a subject's cells have. The most telling subject comes first."""


def instances(cells: pa.Table) -> Subjects:
    """Those that took the configs longest."""
    keys = ["collection", "graph", "params", "instance_id"]
    ranked = _ranked(cells.group_by(keys).aggregate([("seconds", "sum")]), "seconds_sum", keys)
    return {
        f"{row['collection']}/{instance_name(row['graph'], row['params'])}": {
            "instance_id": row["instance_id"]
        }
        for row in ranked
    }


def swept_graphs(cells: pa.Table) -> Subjects:
    """The graphs that were run with most values of the problem's parameter, and at least two."""
    keys = ["collection", "graph"]
    given = cells.filter(pc.field("params") != "{}")
    counted = given.group_by(keys).aggregate([("params", "count_distinct")])
    swept = counted.filter(pc.field("params_count_distinct") > 1)
    return {
        f"{row['collection']}/{row['graph']}": {key: row[key] for key in keys}
        for row in _ranked(swept, "params_count_distinct", keys)
    }


def cells_of(cells: pa.Table, subject: dict[str, Any]) -> list[dict[str, Any]]:
    for column, value in subject.items():
        cells = cells.filter(pc.field(column) == value)
    return list(cells.to_pylist())


def _ranked(rows: pa.Table, measure: str, ties: list[str]) -> list[dict[str, Any]]:
    order = [(measure, "descending"), *((key, "ascending") for key in ties)]
    return list(rows.sort_by(order).slice(0, MOST_SUBJECTS).to_pylist())
