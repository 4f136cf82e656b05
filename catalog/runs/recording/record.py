"""Writing runs to the database. A function that takes a connection works in that transaction."""

import json
import secrets
import string
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from typing import Any, NamedTuple

from sqlalchemy import Connection, bindparam, case, delete, exists, insert, select, update

from boundbook.catalog.common.status import TRIED_AGAIN, UNFINISHED, Status
from boundbook.catalog.graphs.names import Name
from boundbook.catalog.problems.stored import store_if_named
from boundbook.catalog.runs.config import Config
from boundbook.catalog.runs.planning.plan import Request
from boundbook.catalog.runs.task import Outcome, Progress
from boundbook.catalog.storage import schema
from boundbook.catalog.storage.database import (
    Database,
    fitting_text,
    in_batches,
    insert_missing,
    insert_numbered,
    start_generation,
)
from boundbook.catalog.storage.keys import canonical_json, instance_id
from boundbook.catalog.storage.schema import runs

# A run that the audit found damaged is tried again.
_STATUS = case((runs.c.damage.is_(None), runs.c.status), else_=Status.LOST.value)
_ATTEMPTS = select(runs.c.request, runs.c.number, runs.c.id, _STATUS).order_by(
    runs.c.started_at, runs.c.number
)
_ATTEMPTS_AT = _ATTEMPTS.where(runs.c.request.in_(bindparam("keys", expanding=True)))
_BY_ID = select(runs.c.number, runs.c.status).where(runs.c.id == bindparam("run_id"))
_FORGET_PROGRESS = delete(schema.progress).where(
    schema.progress.c.run_number == bindparam("number")
)
_UPDATE = update(runs).where(runs.c.id == bindparam("run_id"))


class Attempt(NamedTuple):
    number: int
    run_id: str
    status: str

    @property
    def is_done(self) -> bool:
        return self.status not in UNFINISHED + TRIED_AGAIN


def attempts_at(connection: Connection, keys: Sequence[str]) -> dict[str, list[Attempt]]:
    """The runs of each request, oldest first."""
    found: dict[str, list[Attempt]] = {key: [] for key in keys}
    for some in in_batches(keys):
        for key, *attempt in connection.execute(_ATTEMPTS_AT, {"keys": some}):
            found[key].append(Attempt(*attempt))
    return found


def latest_done(attempts: Sequence[Attempt]) -> Attempt | None:
    return next((attempt for attempt in reversed(attempts) if attempt.is_done), None)


def new_id() -> str:
    """Unique across databases. It starts with a letter, so no spreadsheet takes it for a number."""
    letters = string.ascii_lowercase
    rest = (secrets.choice(letters + string.digits) for _ in range(13))
    return secrets.choice(letters) + "".join(rest)


def introduce(database: Database, configs: Iterable[Config]) -> None:
    """Store the user's own problems and solvers, before their runs."""
    theirs = {each.id: each for each in configs if each.identity.checksum}
    if not theirs:
        return
    with database.write() as connection:
        for key in dict.fromkeys(each.problem for each in theirs.values()):
            store_if_named(connection, key)
        for config in theirs.values():
            insert_missing(connection, schema.configs, [config.row() | _first_use()])
            files = [
                {"config_id": config.id, "name": fitting_text(connection, name), "content": content}
                for name, content in config.files().items()
            ]
            insert_missing(connection, schema.solver_files, files)


def _first_use() -> dict[str, Any]:
    return {"first_used_at": time.time()}


def begin_run(
    connection: Connection, request: Request, status: Status, campaign_id: str | None
) -> Attempt:
    return insert_run(
        connection,
        request.name,
        request.params,
        request.config.row(),
        request=request.key,
        seed=request.seed,
        threads=request.limits.threads,
        time_limit=request.limits.seconds,
        memory_limit=request.limits.memory,
        status=status,
        campaign_id=campaign_id,
    )


def insert_run(
    connection: Connection, name: Name, params: str, config: Mapping[str, Any], **columns: Any
) -> Attempt:
    """An unfinished run, with its instance and its row of `configs`."""
    instance = {"graph_hash": name.graph_hash, "problem": config["problem"], "params": params}
    instance["id"] = instance_id(**instance)
    insert_missing(connection, schema.instances, [instance])
    insert_missing(connection, schema.configs, [{**config, **_first_use()}])
    run_id = new_id()
    row = {"id": run_id, "instance_id": instance["id"], "name_id": name.id}
    row |= {"config_id": config["id"], "verified": False, "timed_whole": False, "counters": "{}"}
    number = insert_numbered(connection, runs, {**row, "started_at": time.time(), **columns})
    return Attempt(number, run_id, columns["status"])


def mark_running(connection: Connection, run_id: str) -> None:
    waiting = _UPDATE.where(runs.c.status == Status.QUEUED)
    connection.execute(waiting, {"run_id": run_id, "status": Status.RUNNING})


def note_progress(connection: Connection, progress: Progress) -> None:
    run = connection.execute(_BY_ID, {"run_id": progress.run_id}).first()
    if run is not None and run.status in UNFINISHED:
        connection.execute(_FORGET_PROGRESS, {"number": run.number})
        log = fitting_text(connection, progress.end_of_log)
        row = {"run_number": run.number, "history": json.dumps(progress.history), "end_of_log": log}
        connection.execute(insert(schema.progress), row)


def end_run(connection: Connection, outcome: Outcome) -> bool:
    """False if this database has no such run that waits for its outcome."""
    run = connection.execute(_BY_ID, {"run_id": outcome.run_id}).first()
    if run is None or run.status not in (*UNFINISHED, Status.LOST):
        return False
    if run.status == Status.LOST:  # given up for lost, and here after all
        start_generation(connection)
    if machine := outcome.machine:
        insert_missing(connection, schema.machines, [{"id": machine.id, **machine._asdict()}])
    answer = ("run_id", "status", "lower", "upper", "verified")
    cost = ("seconds", "cpu_seconds", "peak_memory", "timed_whole")
    connection.execute(
        _UPDATE,
        {
            **{column: getattr(outcome, column) for column in answer + cost},
            "counters": canonical_json(outcome.counters),
            "message": outcome.message and fitting_text(connection, outcome.message),
            "machine_id": machine and machine.id,
            "ended_at": time.time(),
        },
    )
    connection.execute(_FORGET_PROGRESS, {"number": run.number})
    if certificate := outcome.certificate:
        row = {"run_number": run.number, "size": len(certificate.content), **asdict(certificate)}
        insert_missing(connection, schema.certificates, [row])
    log = fitting_text(connection, outcome.log)
    output = {"log": log, "solution": outcome.solution, "kept": outcome.kept}
    insert_missing(connection, schema.outputs, [{"run_number": run.number, **output}])
    steps = [
        {"run_number": run.number, "step": step, **improvement._asdict()}
        for step, improvement in enumerate(outcome.history)
    ]
    insert_missing(connection, schema.improvements, steps)
    return True


def add_to_experiment(
    connection: Connection, experiment: str, members: Iterable[tuple[Attempt, str | None]]
) -> None:
    """Each member is a run and the experiment's label for its config."""
    insert_missing(
        connection, schema.experiments, [{"name": experiment, "created_at": time.time()}]
    )
    rows = [
        {"experiment": experiment, "run_number": attempt.number, "label": label}
        for attempt, label in members
    ]
    insert_missing(connection, schema.experiment_runs, rows)


def relabel(connection: Connection, experiment: str, labels: Mapping[str, str]) -> None:
    """Give all the experiment's runs of a config the label that it has now, by config id."""
    members = schema.experiment_runs
    for config_id, label in labels.items():
        of_config = exists().where(
            runs.c.number == members.c.run_number, runs.c.config_id == config_id
        )
        stale = (members.c.experiment == experiment) & members.c.label.is_distinct_from(label)
        if connection.execute(update(members).where(stale, of_config).values(label=label)).rowcount:
            start_generation(connection)
