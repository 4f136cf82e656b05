"""The best bounds against the literature: what is still open, and where we are ahead."""

import streamlit as st

from boundbook.catalog.warehouse.browse import bounds, graphs
from boundbook.dashboard.source import live
from boundbook.dashboard.ui import cells, empty, filters, text
from boundbook.dashboard.ui.ranges import BOUND_COLUMNS, CITATION
from boundbook.dashboard.ui.table import Column, table

_SCOPES = {"ours": "Our graphs", "published": "All published"}
_STANDINGS = (
    "Newly closed: our runs close a published gap. Improved: they beat a published bound."
    " Matched: they equal the published solution. Otherwise closed, or open while a gap remains."
)


def show() -> None:
    text.heading("Bounds", "The best of all runs, beside the best in the literature")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        scope = filters.switch("Scope", "scope", _SCOPES, "ours")
        problem = filters.optional("Problem", "problem", bounds.PROBLEM_NAMES)
        search = filters.graph_name()
        if scope == "published":
            standing = filters.optional("Standing", "standing", ["open"])
        else:
            collection = filters.optional("Collection", "collection", graphs.collections(live()))
            standing = filters.optional("Standing", "standing", bounds.STANDINGS)
    if scope == "published":
        table("published", bounds.published(live(), problem, search, standing == "open"), _CLAIMED)
    else:
        _ours(problem, bounds.graph_condition(collection, search), standing)


def _ours(problem: str | None, graph_condition: str | None, standing: str | None) -> None:
    counts = bounds.standings(bounds.bounds(live(), graph_condition, problem=problem))
    if not any(counts.values()) and empty.lacks_runs():
        return
    text.figures(
        {
            name.capitalize(): filters.link_here(f"{count:,}", {"standing": name})
            for name, count in counts.items()
            if count or name != "disputed"
        }
    )
    text.remark(_STANDINGS)
    if counts["disputed"]:
        text.warning("Some bounds contradict each other. The command boundbook audit says which.")
    chosen = bounds.bounds(live(), graph_condition, problem=problem, standing=standing)
    table("bounds", chosen, [cells.GRAPH, *BOUND_COLUMNS, CITATION])


_CLAIMED: list[Column | str] = [
    "graph",
    "vertices",
    "edges",
    "problem",
    cells.PARAMS,
    "lower",
    "upper",
    Column("closed", "standing", lambda row: cells.status("closed" if row["closed"] else "open")),
    CITATION,
]
