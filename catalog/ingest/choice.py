"""Which members of a source are read, and as what."""

from fnmatch import fnmatchcase

from boundbook.catalog.formats import format_named
from boundbook.catalog.formats.detection.suffixes import PACKING, stem, suggested_format
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import Unreadable
from boundbook.catalog.ingest.members import Member
from boundbook.catalog.ingest.options import ImportOptions


def is_wanted(member: Member, options: ImportOptions) -> bool:
    name, patterns = stem(member.file_name), options.only or ["*"]
    return any(name == pattern or fnmatchcase(name, pattern) for pattern in patterns)


def format_of(member: Member, document: Document, options: ImportOptions) -> str | None:
    """None for a member that is no graph. A file that the user named is refused instead."""
    from boundbook.catalog.formats.detection.detect import detect, is_companion

    is_named = not member.path
    if options.format is not None:
        is_other = not is_named and not suggested_format(document.name) and is_companion(document)
        return None if is_other else format_named(options.format)
    format = detect(document, is_named, has_columns=options.columns is not None)
    if format is None and member.file_name.lower().endswith(PACKING):
        raise Unreadable("is named like an archive but is none; fetch it again.")
    if format is None and is_named:
        raise Unreadable("is in no known graph format; name one with --as.")
    return format
