"""Widgets whose values live in the URL, so that every view can be shared.

The URL is the one source of truth: each widget is set from it, and writes to it when it changes.
A value that the database does not know is kept, so that a stale link shows no rows, not wrong ones.
"""

import math
from collections.abc import Mapping, Sequence
from typing import TypeVar

import streamlit as st
from markupsafe import Markup

from boundbook.dashboard.ui import text

T = TypeVar("T")

PAGE = "page"
"""The ending of each key that holds a table's page number."""

WIDE, NARROW = 180, 146


def asked(key: str) -> str | None:
    # PostgreSQL has no NUL in text, so no name holds one.
    return st.query_params.get(key, "").replace("\0", "") or None


def link_here(title: str, changes: Mapping[str, str | None]) -> Markup:
    """A link to this same page, with some of its URL changed."""
    return text.link(title, None, **{**_query(), **changes})


def optional(
    label: str, key: str, options: Sequence[str], placeholder: str = "all", width: int = WIDE
) -> str | None:
    value = _adopt(key, asked(key))
    st.selectbox(
        label,
        _including(options, [value] if value else []),
        index=None,
        placeholder=placeholder,
        width=width,
        key=key,
        on_change=_publish,
        args=[key],
    )
    return value


def required(label: str, key: str, options: Sequence[str], width: int) -> str:
    """One of the options; the first unless the URL names another of them."""
    value = asked(key)
    value = _adopt(key, value if value is not None and value in options else options[0])
    st.selectbox(label, options, width=width, key=key, on_change=_publish, args=[key])
    return value


def several(label: str, key: str, options: Sequence[str]) -> list[str]:
    values = _adopt(key, list(dict.fromkeys(filter(None, st.query_params.get_all(key)))))
    st.multiselect(
        label,
        _including(options, values),
        placeholder="all",
        width=230,
        key=key,
        on_change=_publish,
        args=[key],
    )
    return values


def graph_name(width: int = WIDE) -> str | None:
    key = "graphs"
    value = _adopt(key, asked(key) or "")
    st.text_input(
        "Graph",
        placeholder="name, or a*b",
        width=width,
        key=key,
        on_change=_publish,
        args=[key],
    )
    return value.strip() or None


def number(label: str, key: str) -> float | None:
    try:
        value = float(asked(key) or "nan")
    except ValueError:
        value = math.nan
    known = _adopt(key, value if 0 <= value < 2**53 else None)
    st.number_input(
        label,
        0.0,
        value=None,
        step=10.0,
        format="%g",
        width=120,
        key=key,
        on_change=_publish,
        args=[key],
    )
    return known


def switch(label: str, key: str, titles: Mapping[str, str], default: str) -> str:
    """A row of buttons. Their titles are Markdown, so they must be our own words."""
    value = asked(key)
    value = _adopt(key, value if value is not None and value in titles else default)
    st.segmented_control(
        label,
        list(titles),
        format_func=titles.__getitem__,
        required=True,
        label_visibility="collapsed",
        key=key,
        on_change=_publish,
        args=[key],
    )
    return value


def _query() -> dict[str, list[str]]:
    return {key: st.query_params.get_all(key) for key in st.query_params}


def _adopt(key: str, value: T) -> T:
    # Setting an unchanged value would wipe out what the user is typing.
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return value


def _publish(key: str) -> None:
    query = {name: values for name, values in _query().items() if not name.endswith(PAGE)}
    value = st.session_state[key]
    if value in (None, "", []):
        query.pop(key, None)
    else:
        query[key] = value if isinstance(value, list) else [str(value)]
    st.query_params.from_dict(query)


def _including(options: Sequence[str], values: Sequence[str]) -> list[str]:
    return list(dict.fromkeys([*options, *values]))
