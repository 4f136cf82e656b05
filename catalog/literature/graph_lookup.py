"""Finding the catalogue's graph for a name in somebody's table."""

import re
from collections import defaultdict

from boundbook.catalog.common.errors import BoundbookError, unknown
from boundbook.catalog.formats import FORMATS
from boundbook.catalog.graphs.names import NAMES, Name
from boundbook.catalog.literature.spreadsheet import BadCell
from boundbook.catalog.storage.database import Database

_SUFFIXES = {suffix for format in FORMATS.values() for suffix in format.suffixes}
_SUFFIXES |= {".txt", ".dat", ".in", ".hgr", ".gz", ".bz2", ".xz", ".zip"}


class GraphLookup:
    """An exact name goes before one that agrees but for folder, suffixes, case and punctuation."""

    def __init__(self, database: Database, collection: str | None = None) -> None:
        with database.read() as connection:
            every = sorted(Name(*row) for row in connection.execute(NAMES))
        if collection is not None and collection not in (known := {n.collection for n in every}):
            raise BoundbookError(unknown("collection", collection, known))
        self._names = [name for name in every if collection in (None, name.collection)]
        self._exact = defaultdict[str, list[Name]](list)
        self._loose = defaultdict[str, list[Name]](list)
        for name in self._names:
            self._exact[name.name].append(name)
            self._exact[str(name)].append(name)
            self._loose[_loosely(name.name)].append(name)

    def matching(self, text: str) -> list[Name]:
        """One name for each different graph."""
        found = self._exact.get(text) or self._loose.get(_loosely(text), [])
        return list({name.graph_hash: name for name in reversed(found)}.values())

    def one(self, text: str) -> Name:
        found = self.matching(text)
        if not found:
            known = {name.name for name in self._names}
            raise BadCell(f"{unknown('graph', text, known).rstrip('.')}; import it first")
        if len(found) > 1:
            raise BadCell(f"{text!r} could be {found[0]} or {found[1]}; choose with --collection")
        return found[0]


def _loosely(name: str) -> str:
    stem = re.split(r"[/\\]", name.lower())[-1]
    while "." + stem.rpartition(".")[2] in _SUFFIXES and stem.rpartition(".")[0]:
        stem = stem.rpartition(".")[0]
    return re.sub(r"[-_. ]", "_", stem)
