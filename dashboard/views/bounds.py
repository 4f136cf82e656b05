"""The best bounds against the literature: what is still open, and where we are ahead."""

import streamlit as st
from markupsafe import Markup

from boundbook.catalog.warehouse.browse import bounds, graphs, literature
from boundbook.dashboard.source import live
from boundbook.dashboard.ui import cells, empty, filters, text
from boundbook.dashboard.ui.ranges import BOUND_COLUMNS, GAP, cited
from boundbook.dashboard.ui.table import Column, Row, table

_SCOPES = {"ours": "Our graphs", "published": "All published", "claims": "Each claim"}
_OF_ONE_SCOPE = ("collection", "gap", "proof", "standing", "citation", "instance")
_COUNTED_BY = {
    **dict.fromkeys(bounds.GAPS, "gap"),
    **dict.fromkeys(["proved", "certified"], "proof"),
    **dict.fromkeys(bounds.STANDINGS, "standing"),
}
_MEANINGS = (
    "Open: a gap remains, with the published bounds counted in. Proved: our own bounds meet, on a"
    " solver's word. Certified: a checked certificate shows it too. Matched: our runs equal the"
    " published solution. Improved: they beat a published bound. Newly closed: they close a"
    " published gap."
)


def show() -> None:
    text.heading("Bounds", "The best of all runs, beside the best in the literature")
    toolbar = st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall")
    with toolbar:
        scope = filters.switch("Scope", "scope", _SCOPES, "ours", _OF_ONE_SCOPE)
        problem = filters.optional("Problem", "problem", bounds.problem_names(live()))
        search = filters.graph_name(filters.NARROW)
    if scope == "claims":
        _claims(problem, search)
        return
    with toolbar:
        # The first release had `standing=open`, and its links still work.
        released = ["standing"] if scope == "published" else []
        gap = filters.optional("Gap", "gap", list(bounds.GAPS), width=110, resets=released)
    if scope == "published":
        rows = literature.published(live(), problem, search, gap or filters.asked("standing"))
        table("published", rows, _PUBLISHED)
        return
    with toolbar:
        collections = graphs.collections(live())
        collection = filters.optional("Collection", "collection", collections, width=filters.NARROW)
        proof = filters.optional("Proof", "proof", list(bounds.PROOFS), width=120)
        standing = filters.optional("Standing", "standing", bounds.STANDINGS, width=filters.NARROW)
    every = bounds.bounds(live(), graphs.graph_condition(collection, search), problem=problem)
    if len(every) or not empty.lacks_runs():
        _counts(bounds.counts(every))
        chosen = bounds.narrowed(every, gap, proof, standing)
        table("bounds", chosen, [cells.GRAPH, *BOUND_COLUMNS])


def _counts(counts: dict[str, int]) -> None:
    cleared = dict.fromkeys([*_COUNTED_BY.values(), f"bounds_{filters.PAGE}"])
    text.figures(
        {
            name.capitalize(): filters.link_here(f"{counts[name]:,}", cleared | {key: name})
            for name, key in _COUNTED_BY.items()
            if counts[name] or name != "disputed"
        }
    )
    text.remark(_MEANINGS)
    if counts["disputed"]:
        text.warning("Some bounds contradict each other. The command boundbook audit says which.")


def _claims(problem: str | None, search: str | None) -> None:
    citation, instance = filters.asked("citation"), filters.asked("instance")
    if citation or instance:
        which = " on one instance or its equivalents" * bool(instance)
        which += f" of {citation.rstrip('.')}" if citation else ""
        everything = filters.link_here("Show all", {"citation": None, "instance": None})
        text.remark(Markup("Only the claims{}. {}").format(which, everything))
    table("claims", literature.claims(live(), problem, search, citation, instance), _CLAIMS)


def _cited(side: str) -> Column:
    def cell(row: Row) -> object:
        query = {"problem": row["problem"], "graphs": row["graph"]}
        return cited(row[side], row[f"{side}_citation"], **query)

    return Column(side, cell=cell)


_INSTANCE: list[Column | str] = ["graph", "problem", cells.PARAMS, "vertices", "edges"]
_PUBLISHED = [*_INSTANCE, _cited("lower"), _cited("upper"), GAP]
_CLAIMS = [
    *_INSTANCE,
    "lower",
    "upper",
    Column("method", cell=cells.unless_none("method")),
    Column("seconds", cell=cells.unless_none("seconds")),
    "citation",
]
