"""SQLite's files: opening one that cannot be written, copying one, and making one whole.

While a database is open, its latest changes lie in a write-ahead log beside it.
"""

import os
import shutil
import sqlite3
import tempfile
import time
from contextlib import closing
from pathlib import Path

from boundbook.catalog.common.errors import BoundbookError

_CHECKPOINT_SECONDS = 10


def is_archived(file: Path) -> bool:
    """Whether the file, or its folder, is not for us to write to. That holds for root too."""
    real = file.resolve()
    return real.exists() and not all(
        os.access(path, os.W_OK) and path.stat().st_mode & 0o222 for path in (real, real.parent)
    )


def reading_uri(file: Path) -> str:
    """An ordinary reader creates the log's files, with the database's own permissions."""
    leaves_no_trace = is_archived(file) and not _has_log(file)
    return file.resolve().as_uri() + ("?immutable=1" if leaves_no_trace else "?mode=ro")


def needs_a_copy_to_be_read(file: Path) -> bool:
    """A log can be read only through its index, which an archive has no room to create."""
    return is_archived(file) and _has_log(file) and not _beside(file, "-shm").exists()


def copy_sqlite(source: Path, target: Path) -> None:
    """A consistent copy, also while others write."""
    try:
        with tempfile.TemporaryDirectory() as scratch:
            if needs_a_copy_to_be_read(source):
                shutil.copyfile(_beside(source, "-wal"), Path(scratch, "copy-wal"))
                _back_up(shutil.copyfile(source, Path(scratch, "copy")).as_uri(), target)
            elif is_archived(source) or _beside(source, "-wal").exists():
                _back_up(reading_uri(source), target)
            else:  # only a connection that may write removes the log's files when it closes
                _back_up(source.resolve().as_uri() + "?mode=rw", target)
    except sqlite3.Error as error:
        target.unlink(missing_ok=True)
        raise BoundbookError(f"{source}: could not be copied: {error}.") from None


def checkpoint(file: Path) -> bool:
    """Move the log's changes into the file. False if a long reader stands in the way."""
    give_up = time.monotonic() + _CHECKPOINT_SECONDS
    with closing(sqlite3.connect(file.as_uri() + "?mode=rw", uri=True)) as connection:
        while True:
            busy, logged, moved = connection.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchone()
            if not busy and moved == logged:
                return True
            if time.monotonic() > give_up:
                return False
            time.sleep(0.02)


def _back_up(uri: str, target: Path) -> None:
    with closing(sqlite3.connect(uri, uri=True)) as old, closing(sqlite3.connect(target)) as new:
        old.backup(new)


def _has_log(file: Path) -> bool:
    try:
        return _beside(file, "-wal").stat().st_size > 0
    except OSError:
        return False


def _beside(file: Path, ending: str) -> Path:
    """SQLite keeps these beside the real file, not beside a link to it."""
    return Path(f"{file.resolve()}{ending}")
