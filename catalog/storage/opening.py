"""Opening a database, which creates or upgrades it if need be."""

import atexit
import os
import shutil
import tempfile
from functools import cache
from pathlib import Path

from sqlalchemy import URL

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.storage.database import Database
from boundbook.catalog.storage.location import parse_location
from boundbook.catalog.storage.revisions import bring_up_to_date, known_revisions, stored_revision
from boundbook.catalog.storage.sqlite_files import (
    copy_sqlite,
    is_archived,
    needs_a_copy_to_be_read,
)

Location = str | os.PathLike[str] | None


def open_database(location: Location = None, read_only: bool = False) -> Database:
    """Open a path or URL; by default `$BOUNDBOOK_DB`, else `./boundbook.db`.

    A new database is created, and an older one is backed up and upgraded, unless `read_only`.
    A file that cannot be written is opened for reading, whatever its revision.
    """
    url = parse_location(location)
    if url.get_backend_name() == "sqlite" and is_archived(Path(str(url.database))):
        return _open_archived(url)
    return _up_to_date(Database(url, read_only))


def open_without_creating(location: Location = None) -> Database:
    """A file that is not there reads as an empty database, until it appears."""
    url = parse_location(location)
    file = Path(str(url.database))
    if url.get_backend_name() != "sqlite" or file.exists():
        return open_database(location)
    return Database(url, read_only=True, stand_in=lambda: None if file.exists() else _empty_file())


def upgraded_copy(file: Path, copy: Path) -> Database:
    """A copy at the latest revision. Its errors name the original."""
    copy_sqlite(file, copy)
    try:
        return _up_to_date(Database(parse_location(copy)), back_up=False)
    except BoundbookError as error:
        raise BoundbookError(str(error).replace(str(copy), str(file))) from None


def _open_archived(url: URL) -> Database:
    file = Path(str(url.database))
    if not needs_a_copy_to_be_read(file):
        database = Database(url, read_only=True)
        with database.read() as connection:
            if stored_revision(database, connection) == known_revisions()[-1]:
                return database
    copy = _scratch_file()
    upgraded_copy(file, copy).close()
    return Database(url, read_only=True, stand_in=lambda: copy)


def _up_to_date(database: Database, back_up: bool = True) -> Database:
    try:
        bring_up_to_date(database, back_up)
    except BaseException:
        database.close()
        raise
    return database


@cache
def _empty_file() -> Path:
    file = _scratch_file()
    open_database(file).close()
    return file


def _scratch_file() -> Path:
    folder = tempfile.mkdtemp(prefix="boundbook-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder, "boundbook.db")
