"""Best bounds, beside those of the literature."""

from itertools import groupby
from operator import itemgetter
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from boundbook.catalog.warehouse.browse.listing import Listing
from boundbook.catalog.warehouse.browse.live_warehouse import LiveWarehouse
from boundbook.catalog.warehouse.clauses import BY_INSTANCE, equal, like
from boundbook.solvers.problems import PROBLEMS

STANDINGS = ["open", "closed", "matched", "improved", "newly closed", "disputed"]
PROBLEM_NAMES = list(PROBLEMS)


def graph_condition(collection: str | None, search: str | None) -> str | None:
    """A condition on the view `graphs`; None if it would always hold."""
    if collection is None and search is None:
        return None
    return f"{equal(collection=collection)} AND {like('name', search)}"


def bounds(live: LiveWarehouse, graphs: str | None = None, **columns: str | None) -> pa.Table:
    """Rows of the view `bounds`. An instance is found under any of its graph's names."""
    # A filter does not make this view any cheaper, so it is worked out once for all filters.
    rows = live.query(f"FROM bounds ORDER BY problem, collection, {BY_INSTANCE}")
    if graphs is not None:
        hashes = live.query(f"SELECT hash FROM graphs WHERE {graphs}")["hash"]
        rows = rows.filter(pc.is_in(rows["graph_hash"], hashes.combine_chunks()))
    for column, value in columns.items():
        rows = rows if value is None else rows.filter(pc.equal(rows[column], value))
    return rows


def standings(rows: pa.Table) -> dict[str, int]:
    """How many of these bounds have each standing."""
    counted = rows["standing"].value_counts().to_pylist()
    return dict.fromkeys(STANDINGS, 0) | {each["values"]: each["counts"] for each in counted}


def published(
    live: LiveWarehouse, problem: str | None, search: str | None, only_open: bool
) -> Listing:
    """What the literature says, also of graphs that are not in the catalogue."""
    conditions = [equal(problem=problem), like("graph", search), *["NOT closed"] * only_open]
    sql = f"FROM published_bounds WHERE {' AND '.join(conditions)}"
    return Listing(live, sql, f"problem, {BY_INSTANCE}, vertices, edges")


def sweeps(rows: pa.Table) -> dict[str, list[dict[str, Any]]]:
    """One graph's bounds, for each problem that has them at several values of its parameter."""
    given = (row for row in rows.to_pylist() if row["params"] != "{}")
    by_problem = {problem: list(group) for problem, group in groupby(given, itemgetter("problem"))}
    return {problem: group for problem, group in by_problem.items() if len(group) > 1}
