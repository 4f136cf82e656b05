"""Text on a page.

Streamlit reads Markdown in nearly everything that it shows, so whatever comes from the database
or the URL goes through here instead. `Markup.format` escapes each value that is not `Markup`.
"""

import json
from collections.abc import Mapping
from datetime import datetime
from typing import Literal
from urllib.parse import urlencode

import streamlit as st
from markupsafe import Markup

Tone = Literal["good", "new", "open", "bad", "busy"]

_LONGEST_LIST = 100


def show(html: Markup) -> None:
    st.html(str(html))


def heading(title: str, *details: str) -> None:
    """The page's title, and beside it those of the details that there are."""
    line = Markup(" · ").join(detail for detail in details if detail)
    show(Markup('<header class="bb-heading"><h1>{}</h1><p>{}</p></header>').format(title, line))


def bar(title: str | None, *extras: Markup) -> Markup:
    """The line above a table or a figure."""
    named = Markup("<h2>{}</h2>").format(title) if title else ""
    return Markup('<div class="bb-bar">{}{}</div>').format(named, Markup().join(extras))


def section(title: str) -> None:
    st.html(str(bar(title)), width="content")


def remark(text: str) -> None:
    show(Markup('<p class="bb-remark">{}</p>').format(text))


def warning(text: str) -> None:
    show(Markup('<p class="bb-warning" role="status">{}</p>').format(text))


def advice(situation: str, *commands: str) -> None:
    """What is missing, and the commands that supply it."""
    show(Markup('<p class="bb-advice">{}</p>').format(situation))
    st.code("\n".join(commands), language=None)


def figures(values: Mapping[str, object]) -> None:
    """A row of headline numbers."""
    card = Markup("<div><dt>{}</dt><dd>{}</dd></div>")
    cards = Markup().join(card.format(name, spell(value)) for name, value in values.items())
    show(Markup('<dl class="bb-figures">{}</dl>').format(cards))


def address(page: str, /, **query: str | None) -> str:
    """Of one of our pages. No value can make it lead anywhere else."""
    return f"./{page}?" + urlencode({key: v for key, v in query.items() if v is not None})


def link(text: object, page: str, /, **query: str | None) -> Markup:
    return Markup('<a class="bb-link" href="{}">{}</a>').format(address(page, **query), text)


def badge(text: str, tone: Tone) -> Markup:
    return Markup('<span class="bb-badge bb-{}">{}</span>').format(tone, text)


def spell(value: object) -> str:
    """Whole numbers exactly, and others to three or four digits."""
    match value:
        case None:
            return "–"
        case bool():
            return "yes" if value else "no"
        case int():
            return f"{value:,}"
        case float() if abs(value) >= 1000:
            return f"{value:,.0f}"
        case float() if value and abs(value) < 0.001:
            return f"{value:.1e}"
        case float():
            return f"{value:.{1 if abs(value) >= 100 else 2 if abs(value) >= 1 else 3}f}"
        case datetime():
            return f"{value:%Y-%m-%d %H:%M}"
        case list() if len(value) > _LONGEST_LIST:
            return f"{spell(value[:_LONGEST_LIST])} and {len(value) - _LONGEST_LIST:,} more"
        case list():
            return ", ".join(map(spell, value))
    return value if isinstance(value, str) else str(value)


def sentence(message: str) -> str:
    """An error's message starts in lower case, to follow "Error:"."""
    return message[:1].upper() + message[1:]


def percent(share: float) -> str:
    """A gap that is open never reads as zero."""
    return "<0.1%" if 0 < share < 0.001 else f"{share:.1%}"


def duration(seconds: float) -> str:
    for unit, length in (("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.1f} {unit}"
    return f"{spell(seconds)} s"


def assignments(document: str | None) -> str:
    """A JSON object such as `{"p":6}`, as it is typed: `p=6`."""
    return ", ".join(f"{key}={value}" for key, value in json.loads(document or "{}").items())
