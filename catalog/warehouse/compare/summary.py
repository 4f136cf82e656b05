"""The table of a comparison."""

import itertools
from collections.abc import Iterator, Sequence
from typing import Any

import pyarrow as pa

from boundbook.catalog.common.arrow import from_rows
from boundbook.catalog.common.text import counted
from boundbook.catalog.warehouse.compare.statistics import holm, signed_rank_p
from boundbook.catalog.warehouse.output.tables import Cell, readable, with_best, with_brief
from boundbook.catalog.warehouse.selection import VIRTUAL_BEST

SIGNIFICANCE = 0.05

_TIMES_AND_GAPS = ("sgm_seconds", "par2", "mean_gap", "integral", "primal_gap", "target_seconds")
_COLUMNS = {
    **dict.fromkeys(("problem", "group", "config"), str),
    **dict.fromkeys(("instances", "proved", "best", "failures"), int),
    **dict.fromkeys(_TIMES_AND_GAPS, float),
    **dict.fromkeys(("wins", "ties", "losses"), int),
    **dict.fromkeys(("p_value", "quality_p_value"), float),
    **dict.fromkeys(("disputed", "lost_proofs"), int),
}
_BEST = {"proved": max, "best": max, **dict.fromkeys(_TIMES_AND_GAPS, min)}
_OF_PROOFS = {"sgm_seconds", "par2", "mean_gap", "integral"}
_OF_TARGETS = {"primal_gap", "target_seconds", "quality_p_value"}

Row = dict[str, Any]


def tested(problem: str, aggregated: pa.Table) -> list[Row]:
    """The rows of `summary.sql`, with their differences from the baseline turned into p-values."""
    rows: list[Row] = aggregated.to_pylist()
    rivals = [row for row in rows if row["wins"] is not None]
    for column, differences in (
        ("p_value", "time_differences"),
        ("quality_p_value", "quality_differences"),
    ):
        p_values = holm([signed_rank_p(row[differences] or []) for row in rivals])
        for row, p_value in zip(rivals, p_values, strict=True):
            row[column] = p_value
    return [row | {"problem": problem, "config": row["config"] or VIRTUAL_BEST} for row in rows]


def regressions(rows: Sequence[Row], baseline: str) -> Iterator[str]:
    """Of the rows of `tested`. A slowdown must also show in more losses than wins, beyond noise."""
    for row in (row for row in rows if row["wins"] is not None):
        who = row["config"] + ("" if row["group"] == "all" else f" on {row['group']}")
        if row["lost_proofs"]:
            yield f"{who} loses {counted(row['lost_proofs'], 'proof')} that {baseline} has."
        is_slower = sum(row["time_differences"] or []) > 0 and row["losses"] > row["wins"]
        if is_slower and row["p_value"] < SIGNIFICANCE:
            yield f"{who} is slower than {baseline} (p = {row['p_value']:.2g})."
        if sum(row["quality_differences"] or []) > 0 and row["quality_p_value"] < SIGNIFICANCE:
            yield f"{who} finds worse values than {baseline} (p = {row['quality_p_value']:.2g})."


def summary_table(rows: Sequence[Row], measures: set[str]) -> pa.Table:
    """People are shown the columns that suit the measures, with the best values in bold."""
    hidden = {"lost_proofs"}
    if "target_seconds" not in measures:
        hidden |= _OF_TARGETS
    elif measures == {"target_seconds"} and all(row["mean_gap"] == 1 for row in rows):
        hidden |= _OF_PROOFS
    if len({row["problem"] for row in rows}) == 1:
        hidden.add("problem")
    if all(row["group"] == "all" for row in rows):
        hidden.add("group")
    hidden |= {each for each in ("failures", "disputed") if not any(row[each] for row in rows)}
    table = from_rows(_COLUMNS, [[row.get(column) for column in _COLUMNS] for row in rows])
    shown = [column for column in _COLUMNS if column not in hidden]
    return with_best(with_brief(table, shown), list(_best_cells(rows)))


def _best_cells(rows: Sequence[Row]) -> Iterator[Cell]:
    real = [(number, row) for number, row in enumerate(rows) if row["config"] != VIRTUAL_BEST]
    for _, members in itertools.groupby(real, lambda each: (each[1]["problem"], each[1]["group"])):
        group = list(members)
        for column, pick in _BEST.items():
            if not (figures := [row[column] for _, row in group if row[column] is not None]):
                continue
            # As printed: of two values that look the same, neither should look better.
            best = readable(pick(figures))
            if pick is max and best == "0":  # to have proved nothing is no distinction
                continue
            yield from ((number, column) for number, row in group if readable(row[column]) == best)
