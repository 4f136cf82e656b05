"""A bundle: one zip file with all that a co-author or a referee needs to check the results."""

import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory

from boundbook.catalog.bundle.contents import plain_files
from boundbook.catalog.bundle.excerpt import make_excerpt, take_out_certificates
from boundbook.catalog.bundle.index_page import index_page
from boundbook.catalog.checker import single_file
from boundbook.catalog.common.errors import UsageError
from boundbook.catalog.merge.bundles import DATABASE
from boundbook.catalog.storage.database import Database
from boundbook.catalog.storage.opening import open_database
from boundbook.catalog.warehouse import Warehouse
from boundbook.catalog.warehouse.output.export import replacing
from boundbook.catalog.warehouse.selection import Selection


def write_bundle(database: Database, selection: Selection, target: Path) -> int:
    """Returns the number of runs. All is made from a private copy, from which secrets are gone."""
    if target.suffix.lower() != ".zip":
        raise UsageError(f"{target}: a bundle's name ends in .zip.")
    with (
        replacing(target) as draft,
        TemporaryDirectory(dir=draft.parent) as folder,
        zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive,
    ):
        file = Path(folder, DATABASE)
        count = make_excerpt(database, selection, file)
        with open_database(file) as excerpt, Warehouse(excerpt, cached=False) as warehouse:
            archive.writestr("index.html", index_page(warehouse))
            archive.writestr("check.py", single_file.text())
            archive.mkdir("certificates")
            for name, content in plain_files(warehouse):
                archive.writestr(name, content)
        take_out_certificates(file)
        archive.write(file, DATABASE)
    return count
