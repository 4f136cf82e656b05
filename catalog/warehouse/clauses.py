"""Pieces of SQL, in which a user's text stays text."""

import json
import re
from collections.abc import Iterable

from boundbook.catalog.common.text import storable

BY_INSTANCE = "graph, length(params), params"
"""An order in which p = 10 follows p = 6."""


def literal(text: str) -> str:
    """Any text as an SQL string. Binding it as a parameter would make DuckDB import pandas."""
    return "'" + storable(text).replace("'", "''") + "'"


def among(column: str, values: Iterable[str]) -> str:
    listed = literal(json.dumps(list(values)))
    return f"""{column} IN (SELECT unnest(from_json({listed}, '["VARCHAR"]')))"""


def equal(**values: str | None) -> str:
    """The condition that each column has its value, where one is given."""
    given = (f"{column}::VARCHAR = {literal(v)}" for column, v in values.items() if v is not None)
    return " AND ".join(["true", *given])


def like(column: str, pattern: str | None) -> str:
    """Part of a name in any case; or, with `*` or `?` in it, a pattern for the whole name."""
    if not pattern:
        return "true"
    if not {"*", "?"} & set(pattern):
        return f"contains(lower({column}), lower({literal(pattern)}))"
    wildcards = {"*": ".*", "?": "."}
    expression = re.sub(r"[!-/:-@\[-`{-~]", lambda m: wildcards.get(m[0], f"\\{m[0]}"), pattern)
    return f"regexp_full_match({column}, {literal(expression)}, 'is')"
