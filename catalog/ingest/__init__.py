"""Importing: from files, folders, archives and URLs to stored graphs."""

from typing import TYPE_CHECKING, Any

from boundbook.catalog.ingest.one_graph import read_one
from boundbook.catalog.ingest.options import ImportOptions, ImportSummary

if TYPE_CHECKING:
    from boundbook.catalog.ingest.importer import check_import, import_sources

__all__ = ["ImportOptions", "ImportSummary", "check_import", "import_sources", "read_one"]


def __getattr__(name: str) -> Any:
    """The importer loads SQLAlchemy, for which `read_one` should not wait."""
    if name not in __all__:
        raise AttributeError(name)
    from boundbook.catalog.ingest import importer

    return getattr(importer, name)
