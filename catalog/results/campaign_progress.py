"""How far each campaign has got."""

import time
from collections import Counter
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import func, select

from boundbook.catalog.common.errors import BoundbookError, unknown
from boundbook.catalog.common.status import FAILED, UNFINISHED, Status
from boundbook.catalog.results.liveness import is_alive
from boundbook.catalog.storage.database import Database
from boundbook.catalog.storage.schema import campaigns, experiments, runs


def campaign_rows(database: Database, experiment: str | None, last: int) -> list[dict[str, Any]]:
    """All that are running, and the `last` most recent, oldest first."""
    query = select(campaigns).order_by(campaigns.c.started_at)
    with database.read() as connection:
        if experiment is not None:
            known = connection.scalars(select(experiments.c.name)).all()
            if experiment not in known:
                raise BoundbookError(unknown("experiment", experiment, known))
            query = query.where(campaigns.c.experiment == experiment)
        every = connection.execute(query).all()
        shown = [c for age, c in enumerate(every, -len(every)) if age >= -last or not c.ended_at]
        by_status = select(runs.c.status, func.count()).group_by(runs.c.status)
        counts = [
            Counter(dict(connection.execute(by_status.where(runs.c.campaign_id == c.id)).all()))
            for c in shown
        ]
    return list(map(_row, shown, counts))


def unended_campaigns(database: Database) -> dict[str, bool]:
    """Of each that is not marked as ended, by its id: whether it is alive."""
    query = select(campaigns).where(campaigns.c.ended_at.is_(None)).order_by(campaigns.c.id)
    with database.read() as connection:
        return {each.id: is_alive(each) for each in connection.execute(query)}


def _row(campaign: Any, count: Counter[str]) -> dict[str, Any]:
    alive = is_alive(campaign)
    if not alive:  # a reader that cannot write finds these runs still unfinished
        count[Status.LOST] += sum(count.pop(status, 0) for status in UNFINISHED)
    ended = count.total() - sum(count[status] for status in (*UNFINISHED, Status.INTERRUPTED))
    failed = sum(count[status] for status in FAILED)
    left = campaign.to_run - ended
    until = time.time() if alive else campaign.ended_at or campaign.heartbeat_at
    elapsed = until - campaign.started_at
    return {
        "campaign": campaign.id,
        "experiment": campaign.experiment,
        "host": campaign.host,
        "started_at": datetime.fromtimestamp(campaign.started_at, UTC).replace(tzinfo=None),
        "state": "running" if alive else "stopped" if left else "finished",
        "requested": campaign.requested,
        "done": campaign.requested - left - failed,
        "failed": failed,
        "running": count[Status.RUNNING],
        "waiting": left - count[Status.RUNNING],
        "seconds": elapsed,
        "seconds_left": elapsed / ended * left if alive and ended else None,
    }
