"""What surrounds every page: navigation, style, errors, and following the database."""

import time
from collections.abc import Callable
from pathlib import Path

import streamlit as st
from markupsafe import Markup

from boundbook.catalog.warehouse.browse import BoundbookError, overview
from boundbook.catalog.warehouse.browse.runs import runs as runs_listing
from boundbook.dashboard import downloads
from boundbook.dashboard.source import LOOK_EVERY_SECONDS, live
from boundbook.dashboard.ui import filters, text
from boundbook.dashboard.views import bounds, catalogue, compare, graph, run, runs
from boundbook.dashboard.views import overview as first_page

_ASSETS = Path(__file__).with_name("ui")
_STYLE = f"<style>{(_ASSETS / 'style.css').read_text('utf-8')}</style>"
_ADDRESS = f"<script>{(_ASSETS / 'address.js').read_text('utf-8')}</script>"
_ICON = (_ASSETS / "icon.svg").read_text("utf-8")
_LOGO = (_ASSETS / "logo.svg").read_text("utf-8")


def prepare() -> None:
    """Take the snapshot and answer the first page's questions before anybody asks."""
    # Only Compare reads the improvements, but copying them would double its first visit.
    live().warehouse.prepare("stored.runs stored.improvements stored.experiment_runs")
    overview.totals(live())
    overview.by_problem(live())
    overview.by_experiment(live())
    runs_listing(live()).count()


def show() -> None:
    page = st.navigation(
        [
            st.Page(first_page.show, title="Overview", url_path="overview", default=True),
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
    st.container(key="machinery-before").html(_ADDRESS, unsafe_allow_javascript=True)
    address = f"./{page.url_path}{filters.address_with({})}"
    downloads.clear_for(address)
    started = time.monotonic()
    seen = live().follow()
    with st.container(key="page"):
        # Its place is always kept, or the fields below it would be made anew when it comes.
        with st.empty():
            _tell_trouble()
        try:
            page.run()
        except BoundbookError as error:
            text.warning(text.sentence(live().explain(error)))
    # A page that is slow to make is left in peace for longer.
    rest_until = time.monotonic() + 4 * (time.monotonic() - started)
    with st.container(key="machinery-after"):
        text.show(Markup('<span data-made-for="{}"></span>').format(address))
        _follow(seen, rest_until)


def _listed(page: Callable[[], None], title: str) -> st.Page:
    return st.Page(page, title=title, url_path=title.lower())


def _tell_trouble() -> None:
    if live().trouble and live().database.is_missing:
        text.warning(
            f"The database {live().title} is gone. This is what it held; the pages turn to a new"
            " one as soon as there is one."
        )
    elif live().trouble:
        text.warning(f"New runs cannot be fetched: {live().trouble}")


@st.fragment(run_every=LOOK_EVERY_SECONDS)
def _follow(seen: object, rest_until: float) -> None:
    if time.monotonic() > rest_until and live().follow() != seen:
        st.rerun()
