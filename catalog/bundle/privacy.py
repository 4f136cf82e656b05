"""Taking folders and passwords out of every text that came from a user's machine."""

import json
import os
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from sqlalchemy import Column, Connection, select, update

from boundbook.catalog.storage import schema
from boundbook.catalog.storage.database import Database
from boundbook.catalog.storage.keys import canonical_json

_HIDDEN = "***"
_SECRET = r"(?:passw(?:or)?d|passphrase|secret|token|api_?key)"
_SYSTEM = r"(?:usr|bin|sbin|lib\w*|etc|dev|proc|sys)/"
_PATTERNS = [
    (re.compile(r"(?<=://)[^/\s]*@"), ""),
    (re.compile(r"(https?://[^\s?\"']*)\?[^\s\"']*"), r"\1"),
    (re.compile(rf"""(?i)({_SECRET}["']?\s*[=:]\s*)(["'])[^\n]*?\2"""), rf"\1\2{_HIDDEN}\2"),
    (re.compile(rf"""(?i)({_SECRET}=)(?!=)[^\s,;)"']+"""), rf"\1{_HIDDEN}"),
    (re.compile(rf"""(?<![\w./)\]}}*\\])(?:file://|~)?/(?!{_SYSTEM})(?:[\w.@+~-]+/)+"""), ""),
    (re.compile(r"""\b[A-Za-z]:\\+(?:[\w .@+~-]+\\+)+"""), ""),
]
_PATHS = (schema.names.c.archive, schema.configs.c.origin, schema.problems.c.origin)
_TEXTS = (
    *_PATHS,
    *(schema.names.c.member, schema.configs.c.label, schema.claims.c.source),
    *(schema.runs.c.message, schema.outputs.c.log, schema.experiment_runs.c.label),
)
_JSON = (
    *(schema.names.c.options, schema.names.c.warnings, schema.names.c.notes),
    *(schema.configs.c.settings, schema.configs.c.changed, schema.runs.c.counters),
)
_FILES = (schema.solver_files.c.content, schema.problems.c.source)


def remove_private_text(connection: Connection, original: Database) -> None:
    paths = [path for column in _PATHS for path in connection.scalars(select(column).distinct())]
    here = [str(Path.home() / "file"), str(Path.cwd() / "file"), str(original)]
    passwords = [original.url.password, os.environ.get("PGPASSWORD")]
    cleaner = _Cleaner(filter(None, [*paths, *here]), filter(None, passwords))
    for column in _TEXTS:
        _rewrite(connection, column, cleaner.text)
    for column in _JSON:
        _rewrite(connection, column, cleaner.json)
    for column in _FILES:
        _rewrite(connection, column, cleaner.file)


class _Cleaner:
    def __init__(self, files: Iterable[str], passwords: Iterable[str]) -> None:
        """The folders of known files are taken out by name, since a name can have spaces."""
        folders = {
            each for file in files if Path(file).is_absolute() for each in Path(file).parents
        }
        private = (str(each) for each in folders if len(each.parts) > 2 or each == Path.home())
        names = (name for name in private if name != "/" and not re.match(f"/{_SYSTEM}", name))
        alternatives = "|".join(map(re.escape, sorted(names, key=len, reverse=True))) or "(?!)"
        self._folders = re.compile(rf"(?<![\w.])(?:{alternatives})(?:([/\\])|(?![\w.-]))")
        self._passwords = list(passwords)

    def text(self, text: str) -> str:
        for password in self._passwords:
            text = text.replace(password, _HIDDEN)
        text = self._folders.sub(lambda match: "" if match[1] else ".", text)
        for pattern, replacement in _PATTERNS:
            text = pattern.sub(replacement, text)
        return text

    def json(self, text: str) -> str:
        value = json.loads(text)
        return text if (cleaned := self._value(value)) == value else canonical_json(cleaned)

    def file(self, content: bytes) -> bytes:
        return self.text(content.decode(errors="surrogateescape")).encode(errors="surrogateescape")

    def _value(self, value: Any) -> Any:
        if isinstance(value, dict):
            return {
                key: _HIDDEN if re.search(f"(?i){_SECRET}$", key) else self._value(each)
                for key, each in value.items()
            }
        if isinstance(value, list):
            return [self._value(each) for each in value]
        return self.text(value) if isinstance(value, str) else value


def _rewrite(connection: Connection, column: Column[Any], clean: Callable[[Any], Any]) -> None:
    keys = list(column.table.primary_key)
    changed = [
        (key, cleaned)
        for old, *key in connection.execute(select(column, *keys).where(column.is_not(None)))
        if (cleaned := clean(old)) != old
    ]
    for key, cleaned in changed:
        row = (each == value for each, value in zip(keys, key, strict=True))
        connection.execute(update(column.table).where(*row).values({column.name: cleaned}))
