"""Reading each source to its end, and then storing what it held."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from pathlib import Path
from tempfile import SpooledTemporaryFile

from sqlalchemy import Connection, select

from boundbook.catalog.common.errors import BoundbookError, UsageError
from boundbook.catalog.common.text import counted
from boundbook.catalog.formats import format_named, read_graphs
from boundbook.catalog.formats.detection.suffixes import stem
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import ReadOptions, Unreadable
from boundbook.catalog.graphs.store import Origin, add_packed, check_name, how_to_replace, pack
from boundbook.catalog.ingest.choice import format_of, is_wanted
from boundbook.catalog.ingest.content import IN_MEMORY_BYTES, READ_ERRORS
from boundbook.catalog.ingest.members import Member
from boundbook.catalog.ingest.naming import collections_of
from boundbook.catalog.ingest.options import ImportOptions, ImportSummary
from boundbook.catalog.ingest.source import Source, digest, parse_checksum
from boundbook.catalog.ingest.staging import Entry, StagedFile, Staging
from boundbook.catalog.storage import schema
from boundbook.catalog.storage.database import Database

log = logging.getLogger("boundbook")


def import_sources(
    database: Database, sources: Sequence[str], options: ImportOptions
) -> ImportSummary:
    """Store every graph that can be read. What cannot is listed in the summary, not raised."""
    check_import(sources, options)
    summary = ImportSummary()
    for source in sources:
        with SpooledTemporaryFile(IN_MEMORY_BYTES) as scratch:
            job = _Import(database, Source(source), options, summary, Staging(scratch))
            job.read()
            job.store()
    summary.names = list(dict.fromkeys(summary.names))
    return summary


def check_import(sources: Sequence[str], options: ImportOptions) -> None:
    """Raise `UsageError` if the call itself is wrong."""
    if options.collection is not None:
        check_name("collection", options.collection)
    if options.format is not None:
        format_named(options.format)
    if options.checksum is not None:
        parse_checksum(options.checksum)
        if len(sources) > 1:
            raise UsageError("--checksum is that of one source; import them one at a time.")


class _Import:
    def __init__(
        self,
        database: Database,
        source: Source,
        options: ImportOptions,
        summary: ImportSummary,
        staging: Staging,
    ) -> None:
        self.database, self.source, self.options = database, source, options
        self.summary, self.staging = summary, staging
        self.chosen = options.model_dump(
            include=set(ReadOptions.model_fields), exclude_defaults=True
        )

    def read(self) -> None:
        refusals = len(self.summary.refusals)
        for member, content in self.source.members(self.options.checksum, self._database_files()):
            if isinstance(content, Exception):
                # What came before the place where an archive is cut off is sound. Other damage
                # shows only in a checksum, long after the member that it has changed.
                is_damage = not isinstance(content, EOFError | BoundbookError)
                is_cut = "unexpected end of data" in str(content)
                lost = self.staging.discard(member) if is_damage and not is_cut else 0
                self._refuse(member, content, lost)
                continue
            if not is_wanted(member, self.options):
                continue
            try:
                if content and (format := format_of(member, content, self.options)):
                    self.staging.put(member, self._entries(member, content, format))
                else:
                    self.summary.skipped.append(self.source.place(member))
            except (*READ_ERRORS, MemoryError) as error:
                self._refuse(member, error)
                if content and isinstance(error, Unreadable):
                    self.summary.refusals[-1] += self._earlier_readings(content)
        if not self.staging.files and len(self.summary.refusals) == refusals:
            kind = (
                "graph that `only` names" if self.options.only else "file in a known graph format"
            )
            self._refuse(Member(""), Unreadable(f"holds no {kind}."))

    def store(self) -> None:
        files = self.staging.files
        is_lone = not any(file.member.path for file in files)
        base = self.options.collection or ("default" if is_lone else self.source.collection)
        found = ((file.member.folder, *graph) for file in files for graph in file.graphs)
        collections = collections_of(base, found)
        for batch in self.staging.batches():
            with self.database.write() as connection:
                for file in batch:
                    try:
                        self._store_file(connection, file, collections[file.member.folder])
                    except BoundbookError as error:
                        self._refuse(file.member, error)

    def _database_files(self) -> set[Path]:
        """Closing one of these, even after only reading it, would release SQLite's locks."""
        path = Path(str(self.database)).resolve()
        return {Path(f"{path}{ending}") for ending in ("", "-wal", "-shm")}

    def _earlier_readings(self, document: Document) -> str:
        """An earlier version may have stored a wrong graph from a file that is now refused."""
        names = schema.names.c
        try:
            is_same = names.checksum == digest(document.rewound())
        except READ_ERRORS:
            return ""
        query = select(names.collection, names.name).where(is_same, names.options == "{}")
        with self.database.read() as connection:
            found = (
                None if self.chosen or self.options.format else connection.execute(query).first()
            )
        if found is None:
            return ""
        name = "/".join(found)
        return (
            f" {name} was read from this same file earlier. Unless that was with --as, the old"
            f" reading may be wrong: {how_to_replace(name)}."
        )

    def _entries(self, member: Member, document: Document, format: str) -> Iterator[Entry]:
        checksum = digest(document.rewound())
        for parsed in read_graphs(document, format, self.options):
            origin = Origin(
                archive=self.source.location,
                member="/".join(member.path) or None,
                checksum=checksum,
                format=format,
                options=self.chosen,
                warnings=parsed.warnings,
                notes=parsed.notes,
            )
            yield stem(member.file_name) + parsed.ending, pack(parsed.graph, parsed.labels), origin

    def _store_file(self, connection: Connection, file: StagedFile, collection: str) -> None:
        with connection.begin_nested() if len(file.graphs) > 1 else nullcontext():
            added = [
                (*add_packed(connection, packed, name, collection, origin), origin)
                for name, packed, origin in self.staging.take(file)
            ]
        for name, is_new, origin in added:
            self.summary.names.append(name)
            self.summary.stored += is_new
            which = f" ({name.name})" if len(added) > 1 else ""
            for warning in origin.warnings if is_new else ():
                log.warning(f"Warning: {self.source.place(file.member)}{which}: {warning}")
            if "lp_bound" in (notes := origin.notes):
                stop = f"; stopped, as {notes['stopped']}" if "stopped" in notes else ""
                cuts = counted(notes["cuts"], "new cut")
                log.info(f"{name}: LP bound {notes['lp_bound']}, {cuts}{stop}.")

    def _refuse(self, member: Member, error: BaseException, discarded: int = 0) -> None:
        refusal = self.source.refusal(member, error)
        if discarded:
            refusal += (
                f" The {counted(discarded, 'file')} read from it cannot be trusted; none is stored."
            )
        self.summary.refusals.append(refusal)
