"""The views: one SQL file each. Those in `views/internal` are steps on the way, and may change."""

import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from duckdb import DuckDBPyConnection

from boundbook.catalog.common.limits import LATE_SECONDS, LATE_SHARE
from boundbook.catalog.warehouse.snapshot.stored_tables import with_rows

_FOLDER = Path(__file__).with_name("views")
_FILES = {
    ".".join(file.relative_to(_FOLDER).with_suffix("").parts): file
    for file in sorted(_FOLDER.rglob("*.sql"))
}
_COMMENT_LINE = re.compile(r"^ *--.*", re.MULTILINE)
PUBLIC_VIEWS = [name for name in _FILES if "." not in name]
KEPT_AS_TABLES = {
    f"internal.{name}"
    for name in (
        *("all_claims", "claim_questions", "doubted_runs", "equivalent_graphs"),
        *("problems", "question_bounds", "questions"),
    )
}
"""Costly steps that many views share. They are worked out anew when the snapshot changes."""


@cache
def _definition(view: str) -> str:
    return _COMMENT_LINE.sub("", _FILES[view].read_text(encoding="utf-8"))


def sources(views: Iterable[str]) -> list[str]:
    """These views and all the views and stored tables under them, each after those it reads."""
    found: list[str] = []
    for view in views:
        if view in _FILES:
            found += [*sources(re.findall(r"(?:FROM|JOIN)\s+([\w.]+)", _definition(view))), view]
        elif view.startswith("stored."):
            found.append(view)
    return list(dict.fromkeys(found))


def mentioned(sql: str) -> list[str]:
    """The views and stored tables that a query may read. Naming too many only costs time."""
    words = re.findall(
        r"(?:internal\.|stored\.)?\w+", _COMMENT_LINE.sub("", sql.lower()).replace('"', "")
    )
    indirect = {"query", "query_table", "show", "information_schema", "duckdb_views"}
    return sources(_FILES if indirect.intersection(words) else words)


def create_macros(duck: DuckDBPyConnection) -> None:
    duck.execute("CREATE SCHEMA internal")
    duck.execute(_FOLDER.with_name("macros.sql").read_text(encoding="utf-8"))
    duck.execute(
        "CREATE MACRO internal.is_late(seconds, time_limit) AS"
        f" coalesce(seconds > time_limit * {1 + LATE_SHARE} + {LATE_SECONDS}, false)"
    )


def create_views(duck: DuckDBPyConnection, names: Iterable[str]) -> None:
    for name in names:
        if name in KEPT_AS_TABLES:
            duck.execute(f"CREATE OR REPLACE TABLE {name} AS {_definition(name)}")
        elif name in _FILES:
            duck.execute(f"CREATE VIEW IF NOT EXISTS {name} AS {_definition(name)}")
        elif name == "stored.shipped_claims":
            from boundbook.catalog.published.shipped import shipped_claims

            with_rows(duck, f"CREATE TABLE IF NOT EXISTS {name} AS", shipped_claims())
        elif name == "stored.built_in_problems":
            from boundbook.catalog.warehouse.problem_table import built_in_problems

            with_rows(duck, f"CREATE TABLE IF NOT EXISTS {name} AS", built_in_problems())
