"""The columns of a row of the view `bounds`."""

from functools import partial

from markupsafe import Markup

from boundbook.catalog.warehouse.browse import literature
from boundbook.catalog.warehouse.browse.bounds import STANDINGS
from boundbook.dashboard.source import live, remembered
from boundbook.dashboard.ui import cells, text
from boundbook.dashboard.ui.table import Column, Row

_SOURCES = {"ours": "", "published": "published_"}
"""Each source of bounds, and how the names of its columns start."""


def cited(value: int | None, citation: str | None, **query: str | None) -> object:
    """A published bound that leads to its claims, over its authors and year."""
    if value is None or citation is None:
        return value
    title = Markup("{}<small> {}</small>").format(text.spell(value), _short(citation))
    return cells.claims_link(title, citation, **query)


def _short(citations: str) -> Markup:
    short = citations
    for each, authors in _short_citations().items():
        short = short.replace(each, authors)
    return Markup('<span title="{}">{}</span>').format(citations, short)


@remembered
def _short_citations() -> dict[str, str]:
    return literature.short_citations(live())


def _ours(side: str, row: Row) -> object:
    run_id = row[f"{side}_run_id"]
    return row[side] if row[side] is None else cells.run_link(run_id, text.spell(row[side]))


def _published(side: str, row: Row) -> object:
    if row["relative_to"] is None:
        return ""
    return cited(row[f"published_{side}"], row[f"{side}_citation"], instance=row["instance_id"])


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
    return text.link(row["problem"], "runs", question=row["instance_id"])


def _proof(row: Row) -> str:
    """A proof is the solver's word; a certificate has been checked."""
    if row["certified"]:
        return cells.run_link(row["certificate_run_id"], cells.status("certified"))
    parts: list[str] = []
    if row["proved"]:
        parts.append(cells.status("disputed" if row["standing"] == "disputed" else "proved"))
    if row["certified_bound"] is not None:
        title = f"{row['certified_bound']:,} is certified"
        parts.append(cells.run_link(row["certificate_run_id"], title))
    return Markup(" ").join(parts)


def _standing(row: Row) -> str:
    return cells.status(row["standing"]) if row["standing"] in STANDINGS else ""


def _relative_to(row: Row) -> str:
    if row["relative_to"] is None:
        return ""
    return text.link(
        _short(row["relative_to"]), "bounds", scope="claims", instance=row["instance_id"]
    )


_KEY = Markup(
    '<span class="bb-key bb-ours"></span>ours <span class="bb-key bb-published"></span>publ.'
)

GAP = Column("closed", "gap", lambda row: cells.status("closed" if row["closed"] else "open"))
BOUND_COLUMNS: list[Column | str] = [
    Column("problem", cell=_problem),
    cells.PARAMS,
    Column("lower", cell=partial(_ours, "lower")),
    Column("upper", cell=partial(_ours, "upper")),
    Column("certified", "proof", _proof),
    Column("proved", _KEY, _ranges),
    Column("published_lower", "publ. lower", partial(_published, "lower")),
    Column("published_upper", "publ. upper", partial(_published, "upper")),
    GAP,
    Column("standing", cell=_standing),
    Column("relative_to", cell=_relative_to),
]
