"""The columns of a row of the view `bounds`."""

from markupsafe import Markup

from boundbook.dashboard.ui import cells, text
from boundbook.dashboard.ui.table import Column, Row

_SOURCES = {"ours": "", "published": "published_"}
"""Each source of bounds, and how the names of its columns start."""


def _ranges(row: Row) -> Markup:
    """Both intervals on a scale of their own. A side without a bound runs off the end."""
    intervals = {
        source: (row[f"{prefix}lower"], row[f"{prefix}upper"])
        for source, prefix in _SOURCES.items()
    }
    known = [bound for interval in intervals.values() for bound in interval if bound is not None]
    low, high = min(known), max(known)

    def place(bound: int | None, without: int) -> float:
        if bound is None:
            return without
        return 50 if low == high else 10 + 80 * (bound - low) / (high - low)

    bar = Markup('<span class="bb-{}" style="left: {:.0f}%; right: {:.0f}%"></span>')
    bars = (
        bar.format(source, place(lower, 0), 100 - place(upper, 100))
        for source, (lower, upper) in intervals.items()
        if (lower, upper) != (None, None)
    )
    return Markup('<span class="bb-ranges">{}</span>').format(Markup().join(bars))


def _problem(row: Row) -> object:
    if (row["lower"], row["upper"]) == (None, None):
        return row["problem"]
    return text.link(row["problem"], "runs", instance=row["instance_id"])


def _citation(row: Row) -> str:
    cell = Markup('<span class="bb-citation" title="{0}">{0}</span>')
    return cell.format(row["citation"]) if row["citation"] else ""


_KEY = Markup(
    '<span class="bb-key bb-ours"></span>ours <span class="bb-key bb-published"></span>published'
)

CITATION = Column("citation", cell=_citation)
BOUND_COLUMNS: list[Column | str] = [
    Column("problem", cell=_problem),
    cells.PARAMS,
    "lower",
    "upper",
    Column("proved", _KEY, _ranges),
    Column("published_lower", "publ. lower"),
    Column("published_upper", "publ. upper"),
    Column("standing", cell=lambda row: cells.status(row["standing"])),
]
