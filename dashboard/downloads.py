"""Files that a page offers, each made only when its link is followed.

Streamlit's own download button will not do: it forgets a file once the page has looked for new
runs twice, which can happen before the browser has fetched it.
"""

import secrets
from collections.abc import Callable, Iterator
from itertools import islice
from weakref import WeakValueDictionary

import streamlit as st
from markupsafe import Markup
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response, StreamingResponse
from starlette.routing import Route

from boundbook.catalog.warehouse.browse import BoundbookError
from boundbook.dashboard.source import live

Content = Callable[[], str | bytes | Iterator[str]]

_OPAQUE = "application/octet-stream"
_LABELS = {"tex": "LaTeX", "txt": "Text"}


class _Published:
    """One browser tab's files by name. It goes when the tab's session does."""

    def __init__(self) -> None:
        self.files: dict[str, Content] = {}
        self.view: object = None
        self.token = secrets.token_hex(16)
        _shelves[self.token] = self


_shelves = WeakValueDictionary[str, _Published]()


def _own_shelf() -> _Published:
    if "staging" not in st.session_state:
        st.session_state["staging"] = _Published()
    staging: _Published = st.session_state["staging"]
    return staging


def clear_for(view: object) -> None:
    """On coming to another view, let go of the rows behind the last one's files."""
    staging = _own_shelf()
    if staging.view != view:
        staging.view, staging.files = view, {}


def offer(name: str, **formats: Content) -> Markup:
    """A link for each format, which is also the suffix. The name must be our own word."""
    staging = _own_shelf()
    links = []
    for suffix, content in formats.items():
        staging.files[file := f"{name}.{suffix}"] = content
        link = Markup('<a href="./download/{0}/{1}" download="{1}">↓ {2}</a>')
        links.append(link.format(staging.token, file, _LABELS.get(suffix, suffix.upper())))
    return Markup('<span class="bb-downloads">{}</span>').format(Markup().join(links))


def _fetch(request: Request) -> Response:
    staging, file = _shelves.get(request.path_params["token"]), request.path_params["file"]
    make = staging.files.get(file) if staging else None
    if make is None:
        return PlainTextResponse("This link has expired; load its page again.", 404)
    try:
        content = make()
    except BoundbookError as error:
        return PlainTextResponse(live().explain(error), 409)
    headers = {"Content-Disposition": f'attachment; filename="{file}"', "Cache-Control": "no-store"}
    if isinstance(content, str | bytes):
        return Response(content, headers=headers, media_type=_OPAQUE)
    # Each piece costs a change of threads, so lines go out in thousands.
    pieces = iter(lambda: "".join(islice(content, 5000)), "")
    return StreamingResponse(pieces, headers=headers, media_type=_OPAQUE)


ROUTE = Route("/download/{token}/{file}", _fetch)
