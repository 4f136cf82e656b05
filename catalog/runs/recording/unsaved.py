"""Outcomes that the database could not take, as on a full disk, kept until it can."""

import itertools
import logging
import os
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from platformdirs import user_state_path
from pydantic import ConfigDict, RootModel

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.status import TRIED_AGAIN
from boundbook.catalog.runs.recording.record import end_run
from boundbook.catalog.runs.task import Outcome
from boundbook.catalog.storage.database import Database

_log = logging.getLogger("boundbook")


class _File(RootModel[Outcome]):
    model_config = ConfigDict(ser_json_bytes="base64", val_json_bytes="base64", defer_build=True)


def folder() -> Path:
    return Path(os.environ.get("BOUNDBOOK_STATE") or user_state_path("boundbook")) / "unsaved"


def save(database: Database, outcomes: Iterable[Outcome], give_up: Callable[[], bool]) -> None:
    """Store each outcome, or else set it aside, or else wait for room until told to give up."""
    for outcome in outcomes:
        for attempt in itertools.count():
            with suppress(BoundbookError):
                with database.write() as connection:
                    end_run(connection, outcome)
                break
            if _set_aside(outcome) or give_up() or outcome.status in TRIED_AGAIN:
                break
            if not attempt:
                _log.warning("%s: cannot store a result; trying on. Ctrl-C drops it.", database)
            time.sleep(1)


def _set_aside(outcome: Outcome) -> bool:
    """False if there is no room here either."""
    with suppress(OSError, ValueError):
        folder().mkdir(parents=True, exist_ok=True)
        partial = folder() / f"{outcome.run_id}.partial"
        partial.write_text(_File(outcome).model_dump_json(), encoding="utf-8")
        partial.replace(partial.with_suffix(".json"))
        return True
    return False


def recover(database: Database) -> None:
    """Store the outcomes that were set aside for this database."""
    for file in folder().glob("*.json"):
        with suppress(OSError, ValueError):
            outcome = _File.model_validate_json(file.read_bytes()).root
            with database.write() as connection:
                stored = end_run(connection, outcome)
            if stored:
                file.unlink()
