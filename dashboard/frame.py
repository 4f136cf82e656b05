"""What surrounds every page: navigation, style, errors, and following the database."""

import time
from collections.abc import Callable
from pathlib import Path

import streamlit as st

from boundbook.catalog.warehouse.browse import BoundbookError
from boundbook.catalog.warehouse.browse.overview import by_experiment, by_problem
from boundbook.catalog.warehouse.browse.runs import runs as runs_listing
from boundbook.dashboard import downloads
from boundbook.dashboard.source import live
from boundbook.dashboard.ui import text
from boundbook.dashboard.views import bounds, catalogue, compare, graph, overview, run, runs

LOOK_EVERY_SECONDS = 2

_ASSETS = Path(__file__).with_name("ui")
_STYLE = f"<style>{(_ASSETS / 'style.css').read_text('utf-8')}</style>"
_LINKS = f"<script>{(_ASSETS / 'links.js').read_text('utf-8')}</script>"
_ICON = (_ASSETS / "icon.svg").read_text("utf-8")
_LOGO = (_ASSETS / "logo.svg").read_text("utf-8")


def prepare() -> None:
    """Take the snapshot and answer the first page's questions before anybody asks."""
    by_problem(live())
    by_experiment(live()).count()
    runs_listing(live()).count()


def show() -> None:
    page = st.navigation(
        [
            st.Page(overview.show, title="Overview", url_path="overview", default=True),
            _listed(catalogue.show, "Catalogue"),
            _listed(runs.show, "Runs"),
            _listed(compare.show, "Compare"),
            _listed(bounds.show, "Bounds"),
            st.Page(graph.show, title="Graph", url_path="graph", visibility="hidden"),
            st.Page(run.show, title="Run", url_path="run", visibility="hidden"),
        ],
        position="top",
    )
    st.set_page_config(f"{page.title} · boundbook", _ICON, layout="wide")
    st.html(_STYLE)
    st.logo(_LOGO)
    downloads.clear_for((page.title, st.query_params.to_dict()))
    started = time.monotonic()
    version, trouble = live().follow(), live().trouble
    with st.container(key="page"):
        if trouble:
            text.warning(f"New runs cannot be fetched: {trouble}")
        try:
            page.run()
        except BoundbookError as error:
            text.warning(text.sentence(live().explain(error)))
    # A page that is slow to make is left in peace for longer.
    rest_until = time.monotonic() + 4 * (time.monotonic() - started)
    with st.container(key="machinery"):
        st.html(_LINKS, unsafe_allow_javascript=True)
        _follow(version, trouble, rest_until)


def _listed(page: Callable[[], None], title: str) -> st.Page:
    return st.Page(page, title=title, url_path=title.lower())


@st.fragment(run_every=LOOK_EVERY_SECONDS)
def _follow(version: int, trouble: str | None, rest_until: float) -> None:
    if time.monotonic() > rest_until and (live().follow(), live().trouble) != (
        version,
        trouble,
    ):
        st.rerun()
