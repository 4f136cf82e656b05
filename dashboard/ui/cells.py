"""The columns that several pages have."""

from markupsafe import Markup

from boundbook.catalog.warehouse.charts.style import Look
from boundbook.dashboard.source import look_of
from boundbook.dashboard.ui import text
from boundbook.dashboard.ui.table import Column, Row

_TONES: dict[str, text.Tone] = {
    **dict.fromkeys(["optimal", "infeasible", "closed", "matched"], "good"),
    **dict.fromkeys(["feasible", "time_limit", "memory_limit", "open"], "open"),
    **dict.fromkeys(["improved", "newly closed"], "new"),
    **dict.fromkeys(["invalid", "error", "refused", "lost", "vanished", "disputed"], "bad"),
}


def status(value: str) -> Markup:
    return text.badge(value.replace("_", " "), _TONES.get(value, "busy"))


def swatch(look: Look) -> Markup:
    return Markup('<span class="bb-swatch" style="background: {}"></span>').format(look.colour)


def config(label: str, config_id: str) -> Markup:
    return swatch(look_of(config_id)) + label


def graph(collection: str, name: str) -> Markup:
    return text.link(name, "graph", collection=collection, name=name)


def progress(done: int, total: int) -> Markup:
    bar = Markup('{} <progress value="{}" max="{}"></progress>')
    return bar.format(text.spell(done), done, max(total, 1))


def _run(row: Row) -> Markup:
    return text.link(row["run_id"][:8], "run", id=row["run_id"])


RUN = Column("run_id", "run", _run)
GRAPH = Column("graph", cell=lambda row: graph(row["collection"], row["graph"]))
PARAMS = Column("params", "parameters", lambda row: text.assignments(row["params"]))
CONFIG = Column("config", cell=lambda row: config(row["config"], row["config_id"]))
SEED = Column("seed", cell=lambda row: str(row["seed"]))
STATUS = Column("status", cell=lambda row: status(row["status"]))

OUTCOME: list[Column | str] = [CONFIG, SEED, STATUS, "lower", "upper", "seconds"]
RUN_COLUMNS = [RUN, GRAPH, "problem", PARAMS, *OUTCOME, Column("started_at", "started (UTC)")]
