"""Importing: from files, folders, archives and URLs to stored graphs."""

from boundbook.catalog.ingest.importer import check_import, import_sources
from boundbook.catalog.ingest.options import ImportOptions, ImportSummary

__all__ = ["ImportOptions", "ImportSummary", "check_import", "import_sources"]
