"""The largest copied tables, kept on disk from one command to the next.

Reading them from the database is most of what a command on many runs costs. A file that is
missing, damaged or out of date is simply not used.
"""

import json
import os
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection
from platformdirs import user_cache_path
from sqlalchemy import BigInteger, Connection, Table, cast, func, literal_column, select

from boundbook.catalog.storage import schema
from boundbook.catalog.storage.keys import content_key
from boundbook.catalog.warehouse.snapshot import stored_tables as stored
from boundbook.catalog.warehouse.snapshot.watermark import Watermark

TABLES = (schema.runs, schema.improvements)
WORTH_SAVING = 20_000
"""Fewer rows than this are as quickly read from the database again."""
_KEPT_SECONDS = 14 * 24 * 3600
_FAULTS = (OSError, ValueError, TypeError, KeyError, pa.ArrowException)


class Cache:
    """For one transaction on each side."""

    def __init__(self, connection: Connection, duck: DuckDBPyConnection) -> None:
        self._connection = connection
        self._duck = duck
        self._checksums: dict[Watermark, list[str]] = {}
        root = Path(os.environ.get("BOUNDBOOK_CACHE") or user_cache_path("boundbook"))
        self._folder = root / "snapshots"

    def restore(self, table: Table, generation: str) -> Watermark | None:
        """Fill an empty table, and say as of when. After None, it may be partly filled."""
        with suppress(*_FAULTS), pa.OSFile(str(self._file(table))) as file:
            reader = pa.ipc.open_file(file)
            note = json.loads(reader.schema.metadata[b"boundbook"])
            mark = Watermark(generation, note["mark"][1], tuple(note["mark"][2]))
            if note == self._note(table, mark):
                batches = map(reader.get_batch, range(reader.num_record_batches))
                stored.append(self._duck, table, (pa.Table.from_batches([b]) for b in batches))
                self._file(table).touch()
                return mark
        return None

    def save(self, table: Table, mark: Watermark) -> None:
        note = {"boundbook": json.dumps(self._note(table, mark))}
        with suppress(*_FAULTS):
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            for old in self._folder.rglob("*.arrow"):
                if old.stat().st_mtime < time.time() - _KEPT_SECONDS:
                    old.unlink()
            with tempfile.TemporaryDirectory(dir=self._folder) as folder:
                draft = Path(folder, "draft.arrow")
                reader = self._duck.sql(f"FROM stored.{table.name}").to_arrow_reader(100_000)
                layout = reader.schema.with_metadata(note)
                options = pa.ipc.IpcWriteOptions(compression="lz4")
                with pa.ipc.new_file(str(draft), layout, options=options) as writer:
                    for batch in reader:
                        writer.write_batch(batch)
                draft.replace(self._file(table))

    def _file(self, table: Table) -> Path:
        url = self._connection.engine.url
        return self._folder / f"{content_key(url.host, url.port, url.database, table.name)}.arrow"

    def _note(self, table: Table, mark: Watermark) -> dict[str, Any]:
        if mark not in self._checksums:
            self._checksums[mark] = self._checksum(mark)
        return {
            "mark": [mark.generation, mark.last, list(mark.unfinished)],
            "columns": [column.name for column in stored.columns_of(table)],
            "checksum": self._checksums[mark],
        }

    def _checksum(self, mark: Watermark) -> list[str]:
        """Of the runs that had ended. A restored backup or an edit by hand keeps the generation."""
        runs = schema.runs.c
        moments = [cast(each * 1000, BigInteger) for each in (runs.ended_at, runs.seconds)]
        figures = [runs.number, runs.lower, runs.upper, func.length(runs.status), *moments]
        sums = select(*(func.sum(figure % 1_000_003) for figure in figures))
        unfinished = [literal_column(str(int(each)), BigInteger) for each in mark.unfinished]
        ended = sums.where(runs.number <= mark.last, runs.number.not_in(unfinished))
        return [str(total) for total in self._connection.execute(ended).one()]
