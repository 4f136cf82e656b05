"""A warehouse that stays open for days: it follows its database, and remembers recent answers."""

import math
import threading
import time
from functools import lru_cache
from pathlib import Path
from typing import Any, Self

import pyarrow as pa

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.results.campaign_progress import unended_campaigns
from boundbook.catalog.storage.database import Database
from boundbook.catalog.storage.location import DEMO_LOCATION
from boundbook.catalog.warehouse.clauses import among
from boundbook.catalog.warehouse.engine import Warehouse

_SHORTEST_PAUSE = 0.5
_PAUSE_PER_SECOND_OF_WORK = 10
"""So that following a campaign takes little of the machine on which its solvers are timed."""


class LiveWarehouse:
    def __init__(self, database: Database) -> None:
        self.database = database.reader()
        self.warehouse = Warehouse(self.database)
        self.trouble: str | None = None
        """Why the last look at the database failed. The snapshot before it is still there."""
        self._unended: dict[str, bool] = {}
        self._next_look = -math.inf
        self._looking = threading.Lock()
        self._answer = lru_cache(maxsize=64)(lambda _version, sql: self.warehouse.query(sql))
        self._answered_at = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.warehouse.close()
        self.database.close()

    @property
    def title(self) -> str:
        """The database's name, without its folder, host or user."""
        return Path(self.database.url.database or "PostgreSQL").name

    def demo_nearby(self) -> str | None:
        """The demo's file, if it is in the working folder and is not this database."""
        demo = Path(DEMO_LOCATION)
        return (
            DEMO_LOCATION if demo.is_file() and str(demo.absolute()) != str(self.database) else None
        )

    @property
    def vanished(self) -> list[str]:
        """The campaigns whose process is gone, and that no command has cleared up after."""
        return [campaign for campaign, is_alive in self._unended.items() if not is_alive]

    @property
    def true_status(self) -> str:
        """SQL for a run's status, with `lost` where the next command that writes will put it."""
        if not self.vanished:
            return "status"
        return f"if(ended_at IS NULL AND {among('campaign_id', self.vanished)}, 'lost', status)"

    def follow(self) -> object:
        """Fetch what is new, unless that was done a moment ago.

        While the result stays the same, so does what the pages show.
        """
        with self._looking:
            if (start := time.monotonic()) >= self._next_look:
                try:
                    self._unended = unended_campaigns(self.database)
                    self.warehouse.refresh()
                    self.trouble = None
                except BoundbookError as error:
                    self.trouble = self.explain(error)
                work = time.monotonic() - start
                pause = min(max(_SHORTEST_PAUSE, _PAUSE_PER_SECOND_OF_WORK * work), 30)
                self._next_look = start + work + pause
        return self.warehouse.version, self._unended, self.trouble, self.database.is_missing

    def explain(self, error: BoundbookError) -> str:
        return str(error).replace(str(self.database), self.title)

    def query(self, sql: str) -> pa.Table:
        """The latest answers are kept until the snapshot changes."""
        if (version := self.warehouse.version) != self._answered_at:
            self._answer.cache_clear()
            self._answered_at = version
        return self._answer(version, sql)

    def records(self, sql: str) -> list[dict[str, Any]]:
        records: list[dict[str, Any]] = self.query(sql).to_pylist()
        return records

    def values(self, sql: str) -> list[Any]:
        """The first column."""
        return list(self.query(sql).column(0).to_pylist())
