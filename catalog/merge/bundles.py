"""Reading a bundle as a database. Its certificates are files, and its database has the rest."""

import json
import shutil
import zipfile
import zlib
from contextlib import ExitStack
from pathlib import Path

from sqlalchemy import select, update

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.limits import ANY_EXPANSION_BYTES, MAX_EXPANSION
from boundbook.catalog.storage.database import Database
from boundbook.catalog.storage.opening import upgraded_copy
from boundbook.catalog.storage.schema import certificates, runs

DATABASE = "boundbook.db"
MANIFEST = "manifest.json"
CERTIFICATES = "certificates"


def is_bundle(file: Path) -> bool:
    with file.open("rb") as stream:
        return stream.read(4) == b"PK\x03\x04"


def open_bundle(bundle: Path, copy: Path) -> Database:
    """`bundle` is a zip file or an unpacked one. The database is made at `copy`."""
    try:
        with ExitStack() as held:
            root = (
                bundle if bundle.is_dir() else _inside(held.enter_context(zipfile.ZipFile(bundle)))
            )
            unpacked = copy.with_name(DATABASE)
            with (root / DATABASE).open("rb") as old, unpacked.open("wb") as new:
                shutil.copyfileobj(old, new)
            database = upgraded_copy(unpacked, copy)
            _put_back_certificates(database, root)
            return database
    except BoundbookError as error:
        raise BoundbookError(str(error).replace(str(copy.parent), str(bundle))) from None
    except (OSError, ValueError, KeyError, TypeError, zipfile.BadZipFile, zlib.error) as error:
        raise BoundbookError(f"{bundle}: is not a whole bundle: {error}.") from None


def _inside(archive: zipfile.ZipFile) -> zipfile.Path:
    packed = sum(member.compress_size for member in archive.infolist())
    if sum(m.file_size for m in archive.infolist()) > max(
        ANY_EXPANSION_BYTES, MAX_EXPANSION * packed
    ):
        raise ValueError(f"it unpacks to more than {MAX_EXPANSION} times its size")
    if DATABASE not in archive.namelist():
        raise ValueError(f"it has no {DATABASE}; `boundbook import` reads archives of graphs")
    return zipfile.Path(archive)


def _put_back_certificates(database: Database, root: Path | zipfile.Path) -> None:
    with database.write() as connection:
        for entry in json.loads((root / MANIFEST).read_bytes()):
            if entry["certificate"]:
                content = (root / CERTIFICATES / Path(entry["certificate"]).name).read_bytes()
                number = select(runs.c.number).where(runs.c.id == entry["run_id"]).scalar_subquery()
                this = update(certificates).where(certificates.c.run_number == number)
                connection.execute(this.values(content=content, size=len(content)))
