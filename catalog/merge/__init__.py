"""Joining another database's results to this one's, by content. The other is never changed."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import Connection, select, update

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.paths import typed_path
from boundbook.catalog.merge.bundles import DATABASE, is_bundle, open_bundle
from boundbook.catalog.merge.catalogue import merge_catalogue
from boundbook.catalog.merge.results import MergeSummary, merge_runs
from boundbook.catalog.problems.stored import merge_problems
from boundbook.catalog.results.stored_runs import not_verified_notes
from boundbook.catalog.storage import schema
from boundbook.catalog.storage.database import Database, insert_missing
from boundbook.catalog.storage.location import parse_location
from boundbook.catalog.storage.opening import open_database, upgraded_copy

__all__ = ["MergeSummary", "merge"]

_KEYED_BY_CONTENT = (
    *(schema.configs, schema.solver_files),
    *(schema.machines, schema.experiments, schema.claims),
)


def merge(database: Database, location: str) -> MergeSummary:
    """Each step is a transaction that is skipped once done, so a merge can be repeated."""
    with _readable(location) as (other, title), other.read() as source:
        summary = MergeSummary()
        name_ids, summary.names = merge_catalogue(source, database, title)
        with database.write() as target:
            merge_problems(source, target)
            for table in _KEYED_BY_CONTENT:
                rows = source.execute(select(table)).mappings()
                insert_missing(target, table, [dict(row) for row in rows])
            _keep_first_uses(source, target)
        merge_runs(source, database, name_ids, summary)
        summary.notes += not_verified_notes(source, summary.trusted)
    return summary


def _keep_first_uses(source: Connection, target: Connection) -> None:
    """So that versions get the same numbers whichever database is merged into which."""
    configs = schema.configs.c
    for config_id, moment in source.execute(select(configs.id, configs.first_used_at)):
        if moment is not None:
            later = update(schema.configs).where(
                configs.id == config_id, configs.first_used_at > moment
            )
            target.execute(later.values(first_used_at=moment))


@contextmanager
def _readable(location: str) -> Iterator[tuple[Database, str]]:
    """The other database and a short name for it. A file is copied, and the copy upgraded."""
    is_folder = (typed_path(location) / DATABASE).is_file()
    url = parse_location(typed_path(location) / DATABASE if is_folder else location)
    if url.get_backend_name() != "sqlite":
        with open_database(location, read_only=True) as other:
            yield other, str(url.database)
        return
    path = Path(str(url.database))
    if not path.is_file() or not path.stat().st_size:
        raise BoundbookError(f"{path}: no such database.")
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "copy.db")
        if is_folder or is_bundle(path):
            bundle = path.parent if is_folder else path
            with open_bundle(bundle, copy) as other:
                yield other, bundle.stem
        else:
            with upgraded_copy(path, copy) as other:
                yield other, path.stem
