"""All graphs."""

import streamlit as st

from boundbook.catalog.warehouse.browse import graphs
from boundbook.dashboard.source import live
from boundbook.dashboard.ui import cells, empty, filters, text
from boundbook.dashboard.ui.table import Column, Row, table


def show() -> None:
    text.heading("Catalogue", "A graph's name leads to its drawing, lineage and bounds")
    if empty.lacks_graphs():
        return
    with st.container(horizontal=True, gap="xsmall"):
        chosen = graphs.graphs(
            live(),
            collection=filters.optional("Collection", "collection", graphs.collections(live())),
            search=filters.graph_name(),
            density_class=filters.optional("Density", "density", graphs.DENSITY_CLASSES),
            origin=filters.optional("Origin", "origin", list(graphs.ORIGINS)),
            fewest_vertices=filters.number("Vertices from", "min_vertices"),
            most_vertices=filters.number("Vertices up to", "max_vertices"),
        )
    table("graphs", chosen, _COLUMNS)


def _origin(row: Row) -> object:
    if row["parent"] is None:
        return ""
    return row["operation"] + " of " + cells.graph(row["parent_collection"], row["parent"])


_COLUMNS: list[Column | str] = [
    Column("name", "graph", lambda row: cells.graph(row["collection"], row["name"])),
    "collection",
    "vertices",
    "edges",
    "density",
    "max_degree",
    "degeneracy",
    "components",
    "total_weight",
    Column("weighted_pairs", cell=cells.unless_none("weighted_pairs")),
    Column("positive_weight", cell=cells.unless_none("positive_weight")),
    Column("parent", "derived as", _origin),
]
