"""From the path or URL that a user gives to where the database is."""

import os
import re

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from boundbook.catalog.common.errors import BoundbookError, UsageError
from boundbook.catalog.common.paths import typed_path

DEFAULT_LOCATION = "boundbook.db"
DEMO_LOCATION = "boundbook-demo.db"


def parse_location(location: str | os.PathLike[str] | None) -> URL:
    text = os.fspath(location or os.environ.get("BOUNDBOOK_DB") or DEFAULT_LOCATION)
    if re.match(r"[\w+]{2,}:/", text):
        try:
            url = make_url(text)
        except (ArgumentError, ValueError):
            url = None
        # An unescaped @ in a password would leave part of it in the host's name, which is shown.
        if url is None or "@" in f"{url.host}{url.database if url.host else ''}":
            raise UsageError(
                "the database URL is not like postgresql://USER:PASSWORD@HOST:PORT/NAME;"
                " write @ in a password as %40."
            )
        if url.get_backend_name() in ("postgres", "postgresql"):
            return url.set(drivername="postgresql+psycopg")
        if url.get_backend_name() != "sqlite" or not url.database:
            raise UsageError("a database is a file's path or a postgresql:// URL.")
        text = url.database
    path = typed_path(text).absolute()
    if path.is_dir():
        raise BoundbookError(f"{path}: is a folder; name a file, such as {DEFAULT_LOCATION}.")
    if not path.parent.is_dir():
        raise BoundbookError(f"{path}: the folder {path.parent} does not exist.")
    return URL.create("sqlite", database=str(path))
