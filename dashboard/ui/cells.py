"""The columns that several pages have."""

from collections.abc import Callable

from markupsafe import Markup

from boundbook.catalog.warehouse.browse import runs
from boundbook.catalog.warehouse.charts.style import Look
from boundbook.dashboard.source import live, look_of, remembered
from boundbook.dashboard.ui import text
from boundbook.dashboard.ui.table import Column, Row

_TONES: dict[str, text.Tone] = {
    **dict.fromkeys(["optimal", "infeasible", "closed", "matched", "proved", "win"], "good"),
    **dict.fromkeys(["feasible", "time_limit", "memory_limit", "open", "loss"], "open"),
    **dict.fromkeys(["stopped", "late", "imported"], "open"),
    **dict.fromkeys(["improved", "newly closed", "certified"], "new"),
    **dict.fromkeys(["invalid", "error", "refused", "lost", "disputed", "refuted"], "bad"),
}


def status(value: str) -> Markup:
    return text.badge(value.replace("_", " "), _TONES.get(value, "busy"))


def verdict(run: Row) -> Markup:
    """A run's status, and all that a reader must know with it."""
    marks = [] if run["refuted"] else [status(run["status"])]
    marks += [doubt(run)] * (run["refuted"] or run["disputed"])
    marks += [status(flag) for flag in ("certified", "late", "imported") if run[flag]]
    return Markup(" ").join(marks)


def doubt(run: Row) -> Markup:
    """It leads to the run that refutes this one, or to the claim that disputes it."""
    if run["refuted_by"]:
        return status("refuted") + " by " + run_link(run["refuted_by"])
    return claims_link(status("disputed"), run["disputed_by"], instance=run["instance_id"])


def refuted_side(run: Row) -> str | None:
    return _doubted_sides().get(run["run_id"]) if run["refuted"] else None


@remembered
def _doubted_sides() -> dict[str, str]:
    return {row["run_id"]: row["doubted_side"] for row in runs.doubts(live())}


def bound(run: Row, side: str) -> object:
    if side != refuted_side(run):
        return run[side]
    return Markup('<s title="refuted">{}</s>').format(text.spell(run[side]))


def swatch(look: Look) -> Markup:
    return Markup('<span class="bb-swatch" style="background: {}"></span>').format(look.colour)


def config(run: Row) -> Markup:
    version = f" [version {run['version']}]" if run["version"] > 1 else ""
    return swatch(look_of(run["config_id"])) + f"{run['config']}{version}"


def graph(collection: str, name: str) -> Markup:
    return text.link(name, "graph", collection=collection, name=name)


def run_link(run_id: str, title: object = None) -> Markup:
    return text.link(run_id[:8] if title is None else title, "run", id=run_id)


def claims_link(title: object, citation: str, **query: str | None) -> Markup:
    return text.link(title, "bounds", scope="claims", citation=citation, **query)


def counted(count: int, page: str, /, **query: str | None) -> str:
    """A number that leads to what it counts."""
    return text.link(text.spell(count), page, **query) if count else "0"


def progress(done: int, total: int) -> Markup:
    return Markup('<progress value="{}" max="{}"></progress>').format(done, max(total, 1))


def unless_none(name: str) -> Callable[[Row], object]:
    """For a column that is left out where no row has a value."""
    return lambda row: "" if row[name] is None else row[name]


RUN = Column("run_id", "run", lambda row: run_link(row["run_id"]))
GRAPH = Column("graph", cell=lambda row: graph(row["collection"], row["graph"]))
PARAMS = Column("params", "parameters", lambda row: text.assignments(row["params"]))
OUTCOME: list[Column | str] = [
    Column("config", cell=config),
    Column("seed", cell=lambda row: str(row["seed"])),
    Column("status", cell=verdict),
    Column("lower", cell=lambda row: bound(row, "lower")),
    Column("upper", cell=lambda row: bound(row, "upper")),
    "seconds",
]
RUN_COLUMNS = [RUN, GRAPH, "problem", PARAMS, *OUTCOME, Column("started_at", "started (UTC)")]
