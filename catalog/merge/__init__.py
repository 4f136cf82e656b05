"""Joining another database's results to this one's, by content. The other is never changed."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import select

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.merge.catalogue import merge_catalogue
from boundbook.catalog.merge.results import MergeSummary, merge_runs
from boundbook.catalog.storage import schema
from boundbook.catalog.storage.database import Database, insert_missing
from boundbook.catalog.storage.location import parse_location
from boundbook.catalog.storage.opening import open_database
from boundbook.catalog.storage.revisions import copy_sqlite

__all__ = ["MergeSummary", "merge"]


def merge(database: Database, location: str) -> MergeSummary:
    """Each step is a transaction that is skipped once done, so a merge can be repeated."""
    with _readable(location) as (other, title), other.read() as source:
        summary = MergeSummary()
        name_ids, summary.names = merge_catalogue(source, database, title)
        with database.write() as target:
            for table in (schema.configs, schema.machines, schema.experiments, schema.claims):
                rows = source.execute(select(table)).mappings()
                insert_missing(target, table, [dict(row) for row in rows])
        merge_runs(source, database, name_ids, summary)
    return summary


@contextmanager
def _readable(location: str) -> Iterator[tuple[Database, str]]:
    """The other database and a short name for it. A file is copied, and the copy upgraded."""
    url = parse_location(location)
    if url.get_backend_name() != "sqlite":
        with open_database(location, read_only=True) as other:
            yield other, str(url.database)
        return
    path = Path(str(url.database))
    if not path.is_file() or not path.stat().st_size:
        raise BoundbookError(f"{path}: no such database.")
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, path.name)
        copy_sqlite(path, copy)
        try:
            other = open_database(copy)
        except BoundbookError as error:
            raise BoundbookError(str(error).replace(str(copy), str(path))) from None
        with other:
            yield other, path.stem
