"""One graph: its drawing, features, lineage, bounds and runs."""

import json
from contextlib import suppress
from functools import lru_cache
from typing import Any

import streamlit as st
from markupsafe import Markup

from boundbook.catalog.warehouse.browse import BoundbookError, bounds, graphs
from boundbook.catalog.warehouse.browse.runs import runs
from boundbook.catalog.warehouse.charts.bounds import best_against_published, objective_of
from boundbook.catalog.warehouse.charts.marking import plain
from boundbook.dashboard.source import live
from boundbook.dashboard.ui import cells, drawing, filters, text
from boundbook.dashboard.ui.figure import Panel
from boundbook.dashboard.ui.ranges import BOUND_COLUMNS
from boundbook.dashboard.ui.table import Column, Row, facts, table


def show() -> None:
    collection, name = filters.asked("collection"), filters.asked("name")
    if collection is None or name is None:
        text.heading("Graph", "Choose one in the " + text.link("catalogue", "catalogue"))
        return
    graph = graphs.described(live(), collection, name)
    text.heading(name, "Collection " + text.link(collection, "catalogue", collection=collection))
    for warning in json.loads(graph["warnings"]):
        text.warning(f"On import: {warning}")
    features: tuple[str, ...] = (
        "vertices",
        "edges",
        "density",
        "max_degree",
        "degeneracy",
        "components",
    )
    features += ("weighted_pairs", "positive_weight") * (graph["weighted_pairs"] is not None)
    text.figures({key.replace("_", " ").capitalize(): graph[key] for key in features})

    known = bounds.bounds(live(), graph_hash=graph["hash"])
    left, right = st.columns([5, 6], gap="medium")
    with left:
        if drawing.is_too_large(graph):
            text.remark(drawing.TOO_LARGE)
        else:
            _drawing(collection, name, graph["created_at"]).show("Drawing")
    with right:
        family = graphs.family(live(), collection, name)
        if family.count() > 1:
            table("lineage", family, _lineage(name), title="Lineage", size=8)
        for problem, rows in bounds.sweeps(known).items():
            with suppress(BoundbookError):  # a user's own parameter need not be a number
                chart = best_against_published(rows, objective_of(live().database, problem))
                Panel(f"Best bounds for {problem}").draw(problem, chart)
        facts("source", "Source", _source(graph))
    if len(known):
        table("bounds", known, BOUND_COLUMNS, title="Best bounds", size=20)
    columns = [cells.RUN, "problem", cells.PARAMS, *cells.OUTCOME]
    table("runs", runs(live(), graph_hash=graph["hash"]), columns, title="Runs", size=20)


@lru_cache(maxsize=2)
def _drawing(collection: str, name: str, _created_at: object) -> drawing.Drawing:
    """A name that is removed and imported again may be another graph's."""
    graph, labels = graphs.labelled(live(), collection, name)
    return drawing.Drawing(graph, labels, plain(graph))


def _lineage(current: str) -> list[Column | str]:
    def branch(row: Row) -> Markup:
        indent = "\N{EM SPACE}" * (row["depth"] - 1) + "↳ " if row["depth"] else ""
        if row["name"] == current:
            return Markup("{}<strong>{}</strong>").format(indent, current)
        return indent + cells.graph(row["collection"], row["name"])

    def step(row: Row) -> str:
        return f"{row['operation'] or 'original'} {text.assignments(row['params'])}"

    return [Column("name", "graph", branch), Column("operation", cell=step), "vertices", "edges"]


def _source(graph: dict[str, Any]) -> dict[str, object]:
    twins = graphs.graphs(live(), hash=graph["hash"]).part(0, 20, None, False).to_pylist()
    others = [
        twin["collection"] + "/" + cells.graph(twin["collection"], twin["name"])
        for twin in twins
        if (twin["collection"], twin["name"]) != (graph["collection"], graph["name"])
    ]
    weights = (
        f"{graph['min_weight']:,} to {graph['max_weight']:,}, {graph['total_weight']:,} in all"
    )
    return {
        "archive": graph["archive"],
        "file": graph["member"],
        "format": graph["format"],
        "options": text.assignments(graph["options"]),
        "notes": text.assignments(graph["notes"]),
        "vertex weights": None if graph["min_weight"] == graph["max_weight"] == 1 else weights,
        "also named": Markup(", ").join(others),
        "added (UTC)": graph["created_at"],
        "hash": graph["hash"],
    }
