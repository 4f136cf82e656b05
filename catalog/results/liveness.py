"""Telling a campaign that goes on from one whose process or machine has vanished."""

import os
import socket
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil
from sqlalchemy import Connection, Row, delete, exists, select, update

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.status import Status
from boundbook.catalog.storage.database import Database
from boundbook.catalog.storage.schema import campaigns, progress, runs

HEARTBEAT_SECONDS = 5.0
SILENT_SECONDS = 120.0
"""A campaign whose process cannot be seen from here is dead after this long without a heartbeat."""


def this_process() -> str:
    """`SPACE PID START`: ids are reused, but not with the same start."""
    return f"{_process_space()} {os.getpid()} {_start(os.getpid())}"


def is_alive(campaign: Row[*tuple[Any, ...]]) -> bool:
    """For a row of `campaigns`."""
    if campaign.ended_at is not None:
        return False
    space, pid, start = campaign.process.split()
    if campaign.host == socket.gethostname() and space == _process_space():
        return bool(_start(int(pid)) == start)
    return bool(time.time() - campaign.heartbeat_at < SILENT_SECONDS)


def end_dead_campaigns(database: Database) -> None:
    """Mark the unfinished runs of dead campaigns `lost`, so that they are tried again."""
    with database.read() as connection:
        unended = connection.execute(select(campaigns).where(campaigns.c.ended_at.is_(None))).all()
    dead = [campaign.id for campaign in unended if not is_alive(campaign)]
    if not dead:
        return
    # Whoever may only read this database can still read it.
    with suppress(BoundbookError), database.write() as connection:
        end_as_lost(connection, dead)


def record_heartbeat(connection: Connection, campaign_id: str) -> None:
    """Also revives a campaign that was taken for dead while its machine slept."""
    this = update(campaigns).where(campaigns.c.id == campaign_id)
    connection.execute(this.values(heartbeat_at=time.time(), ended_at=None))


def end_as_lost(connection: Connection, campaign_ids: Sequence[str]) -> None:
    """End campaigns at their last heartbeat. What they leave unfinished is `lost`."""
    connection.execute(
        update(runs)
        .where(runs.c.campaign_id.in_(campaign_ids), runs.c.ended_at.is_(None))
        .values(status=Status.LOST, message="its command vanished", ended_at=time.time())
    )
    connection.execute(
        delete(progress).where(
            exists().where(runs.c.number == progress.c.run_number, runs.c.ended_at.is_not(None))
        )
    )
    these = update(campaigns).where(campaigns.c.id.in_(campaign_ids))
    connection.execute(these.values(ended_at=campaigns.c.heartbeat_at))


def _process_space() -> str:
    """Containers can share a host's name and yet not see each other's processes."""
    with suppress(OSError):
        return str(Path("/proc/self/ns/pid").stat().st_ino)
    return "0"


def _start(pid: int) -> str | None:
    try:
        process = psutil.Process(pid)
        if process.status() == psutil.STATUS_ZOMBIE:
            return None
        if psutil.LINUX:
            # There, the start in seconds moves whenever the system's clock is set.
            boot = Path("/proc/sys/kernel/random/boot_id").read_text().strip()
            ticks = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[19]
            return f"{boot}+{ticks}"
        return str(process.create_time())
    except (psutil.Error, OSError):
        return None
