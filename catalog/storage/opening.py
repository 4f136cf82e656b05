"""Opening a database, which creates or upgrades it if need be."""

import os

from boundbook.catalog.storage.database import Database
from boundbook.catalog.storage.location import parse_location
from boundbook.catalog.storage.revisions import bring_up_to_date


def open_database(
    location: str | os.PathLike[str] | None = None, read_only: bool = False
) -> Database:
    """Open a path or URL; by default `$BOUNDBOOK_DB`, else `./boundbook.db`.

    A new database is created, and an older one is backed up and upgraded, unless `read_only`.
    """
    database = Database(parse_location(location), read_only)
    try:
        bring_up_to_date(database)
    except BaseException:
        database.close()
        raise
    return database
