"""Best bounds, beside those of the literature."""

from itertools import groupby
from operator import itemgetter
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from boundbook.catalog.warehouse.browse.live_warehouse import LiveWarehouse
from boundbook.catalog.warehouse.clauses import BY_INSTANCE
from boundbook.catalog.warehouse.listings import bounds_view

STANDINGS = ["matched", "improved", "newly closed", "disputed"]
"""Those that say how our runs stand to the literature. The view's others repeat `closed`."""
GAPS = {"open": ~pc.field("closed"), "closed": pc.field("closed")}
_IS_OURS = pc.field("lower").is_valid() | pc.field("upper").is_valid()
PROOFS = {
    "certified": pc.field("certified"),
    "proved": pc.field("proved"),
    "unproved": _IS_OURS & ~pc.field("proved"),
}


def problem_names(live: LiveWarehouse) -> list[str]:
    """The built-in ones, and users' own."""
    return live.values("SELECT problem FROM internal.problems ORDER BY problem")


def bounds(live: LiveWarehouse, graphs: str | None = None, **columns: str | None) -> pa.Table:
    """Rows of the view `bounds`. An instance is found under any of its graph's names."""
    seldom_listed = live.values("SELECT problem FROM internal.problems WHERE listed_only_if_used")
    view = bounds_view(columns["problem"] if columns.get("problem") in seldom_listed else None)
    # A filter does not make this view any cheaper, so it is worked out once for all filters.
    rows = live.query(f"FROM {view} ORDER BY problem, collection, {BY_INSTANCE}")
    if graphs is not None:
        hashes = live.query(f"SELECT hash FROM graphs WHERE {graphs}")["hash"]
        rows = rows.filter(pc.is_in(rows["graph_hash"], hashes.combine_chunks()))
    for column, value in columns.items():
        rows = rows if value is None else rows.filter(pc.equal(rows[column], value))
    return rows


def narrowed(
    rows: pa.Table, gap: str | None = None, proof: str | None = None, standing: str | None = None
) -> pa.Table:
    """A word that is none of the choices leaves no row."""
    standings = {name: pc.field("standing") == name for name in STANDINGS} | GAPS
    for choices, word in ((GAPS, gap), (PROOFS, proof), (standings, standing)):
        if word is not None:
            rows = rows.filter(choices[word]) if word in choices else rows.slice(0, 0)
    return rows


def counts(rows: pa.Table) -> dict[str, int]:
    """How many of these bounds are open, closed, proved and certified, and have each standing."""
    counted = {
        each["values"]: each["counts"] for each in rows["standing"].value_counts().to_pylist()
    }
    found = {name: pc.sum(rows[name]).as_py() or 0 for name in ("closed", "proved", "certified")}
    found["open"] = len(rows) - found["closed"]
    return found | {name: counted.get(name, 0) for name in STANDINGS}


def sweeps(rows: pa.Table) -> dict[str, list[dict[str, Any]]]:
    """One graph's bounds, for each problem that has them at several values of its parameter."""
    given = (row for row in rows.to_pylist() if row["params"] != "{}")
    by_problem = {problem: list(group) for problem, group in groupby(given, itemgetter("problem"))}
    return {problem: group for problem, group in by_problem.items() if len(group) > 1}
