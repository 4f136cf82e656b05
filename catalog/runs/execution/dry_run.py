"""What a campaign would do, without changing the database."""

import heapq
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path
from typing import Any

from boundbook.catalog.runs.execution.campaign import done_runs
from boundbook.catalog.runs.planning.plan import Request
from boundbook.catalog.storage import schema
from boundbook.catalog.storage.backup import copy_tables
from boundbook.catalog.storage.database import Database
from boundbook.catalog.storage.opening import open_database


def forecast(
    database: Database, plan: Sequence[Request], jobs: int, rerun: bool, retry: Sequence[str] = ()
) -> dict[str, Any]:
    done = done_runs(database, plan, retry)
    limits = [request.limits.seconds for request in plan if rerun or request.key not in done]
    # Each job takes the next run when it is free, as in the campaign itself.
    free_at = [0.0] * min(jobs, len(plan))
    for seconds in limits:
        heapq.heapreplace(free_at, free_at[0] + seconds)
    return {
        "runs": len(plan),
        "done": len(done),
        "to_run": len(limits),
        "jobs": jobs,
        "worst_case_seconds": max(free_at),
        "worst_case": str(timedelta(seconds=round(min(max(free_at), 1e13)))),
    }


@contextmanager
def scratch_catalogue(database: Database) -> Iterator[Database]:
    """A throwaway copy of the graphs, for an experiment file to import and derive into."""
    with (
        tempfile.TemporaryDirectory() as folder,
        open_database(Path(folder, "catalogue.db")) as scratch,
    ):
        with database.read() as source, scratch.write() as target:
            copy_tables(source, target, (schema.graphs, schema.names, schema.derivations))
        yield scratch
