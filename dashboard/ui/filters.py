"""Fields whose values live in the address, so that every view can be shared.

The server only reads the address. `address.js` writes it, and fills the fields from it, so their
HTML holds no value and outlasts each refresh together with what is being typed. They are not
Streamlit's widgets, whose state on the server would be a second owner.

A value that the database does not know is kept, so that a stale link shows no rows, not wrong ones.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from urllib.parse import urlencode

import streamlit as st
from markupsafe import Markup
from streamlit.runtime.scriptrunner import get_script_run_ctx

from boundbook.catalog.warehouse.browse import BoundbookError

PAGE = "page"
"""The ending of each key that holds a table's page number. A changed filter clears them all."""

WIDE, NARROW = 180, 146

Changes = Mapping[str, str | None]
"""New values for keys of the address. None removes a key."""


def asked(key: str) -> str | None:
    return next(reversed(_all_asked(key)), None)


def address_with(changes: Changes) -> str:
    """The query of this page's address, changed so."""
    # A download's cells are made in a thread that has no address.
    keys = st.query_params if get_script_run_ctx(suppress_warning=True) else ()
    query = {key: st.query_params.get_all(key) for key in keys if key not in changes}
    changed = {key: [value] for key, value in changes.items() if value is not None}
    return "?" + urlencode(query | changed, doseq=True)


def link_here(title: object, changes: Changes, scroll_to: str | None = None) -> Markup:
    """A link to this same page. `scroll_to` is the key of a container."""
    address = address_with(changes) + (f"#{scroll_to}" if scroll_to else "")
    listed = urlencode({key: value or "" for key, value in changes.items()})
    link = Markup('<a class="bb-link" href="{}" data-changes="{}">{}</a>')
    return link.format(address, listed, title)


def optional(
    label: str,
    key: str,
    options: Sequence[str],
    placeholder: str = "all",
    width: int = WIDE,
    resets: Sequence[str] = (),
) -> str | None:
    """`resets` names the keys whose values mean nothing once this one changes."""
    value = asked(key)
    choices = {"": placeholder} | {each: each for each in (*options, value) if each}
    _select(label, key, choices, width, resets)
    return value


def required(
    label: str, key: str, options: Sequence[str], width: int, resets: Sequence[str] = ()
) -> str:
    """One of the options; the first unless the address names another of them."""
    _select(label, key, {each: each for each in options}, width, resets)
    value = asked(key)
    return value if value is not None and value in options else options[0]


def several(label: str, key: str, options: Sequence[str], placeholder: str = "all") -> list[str]:
    values = _all_asked(key)
    box = Markup('<label><input type="checkbox" value="{0}">{0}</label>')
    boxes = Markup().join(box.format(each) for each in dict.fromkeys([*options, *values]))
    field = Markup('<details {} data-placeholder="{}"><summary></summary><div>{}</div></details>')
    _show(label, field.format(_attributes(label, key), placeholder, boxes), WIDE)
    return values


def graph_name(width: int = WIDE) -> str | None:
    field = Markup('<input type="text" placeholder="name, or a*b" {}>')
    _show("Graph", field.format(_attributes("Graph", "graphs")), width)
    return (asked("graphs") or "").strip() or None


def number(label: str, key: str) -> float | None:
    _show(label, Markup('<input type="number" min="0" {}>').format(_attributes(label, key)), NARROW)
    if (given := asked(key)) is None:
        return None
    try:
        if math.isfinite(value := float(given)):
            return value
    except ValueError:
        pass
    raise BoundbookError(f"the filter {label} needs a number, not {given!r}; type one into it.")


def switch(
    label: str, key: str, titles: Mapping[str, str], default: str, resets: Sequence[str] = ()
) -> str:
    """A row of links, of which one is chosen."""
    value = asked(key)
    value = value if value is not None and value in titles else default
    choices = (
        Markup('<span aria-current="{}">{}</span>').format(
            str(name == value).lower(), link_here(title, {key: name, **dict.fromkeys(resets)})
        )
        for name, title in titles.items()
    )
    row = Markup('<nav class="bb-switch" aria-label="{}">{}</nav>')
    st.html(str(row.format(label, Markup().join(choices))), width="content")
    return value


def _all_asked(key: str) -> list[str]:
    # PostgreSQL has no NUL in text, so no name holds one.
    values: Iterable[str] = (each.replace("\0", "") for each in st.query_params.get_all(key))
    return list(dict.fromkeys(filter(None, values)))


def _select(
    label: str, key: str, choices: Mapping[str, str], width: int, resets: Sequence[str]
) -> None:
    option = Markup('<option value="{}">{}</option>')
    options = Markup().join(option.format(*choice) for choice in choices.items())
    field = Markup("<select {}>{}</select>").format(_attributes(label, key, resets), options)
    _show(label, field, width)


def _attributes(label: str, key: str, resets: Sequence[str] = ()) -> Markup:
    attributes = Markup('aria-label="{}" data-key="{}" data-resets="{}"')
    return attributes.format(label, key, " ".join(resets))


def _show(label: str, field: Markup, width: int) -> None:
    block = Markup('<div class="bb-field"><span>{}</span>{}</div>')
    st.html(str(block.format(label, field)), width=width)
