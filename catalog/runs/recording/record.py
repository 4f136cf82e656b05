"""Writing runs to the database. Every function works inside its caller's transaction."""

import secrets
import string
import time
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from sqlalchemy import Connection, bindparam, exists, insert, select, update

from boundbook.catalog.common.status import TRIED_AGAIN, UNFINISHED, Status
from boundbook.catalog.common.text import storable
from boundbook.catalog.graphs.names import Name
from boundbook.catalog.runs.planning.plan import Request
from boundbook.catalog.runs.task import Outcome
from boundbook.catalog.storage import schema
from boundbook.catalog.storage.database import in_batches, insert_missing, start_generation
from boundbook.catalog.storage.keys import canonical_json, instance_id
from boundbook.catalog.storage.schema import runs

_ATTEMPTS = select(runs.c.request, runs.c.number, runs.c.id, runs.c.status).order_by(
    runs.c.started_at, runs.c.number
)
_ATTEMPTS_AT = _ATTEMPTS.where(runs.c.request.in_(bindparam("keys", expanding=True)))
_BY_ID = select(runs.c.number, runs.c.status).where(runs.c.id == bindparam("run_id"))
_INSERT = insert(runs).returning(runs.c.number)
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
    insert_missing(connection, schema.configs, [config])
    run_id = new_id()
    row = {"id": run_id, "instance_id": instance["id"], "name_id": name.id}
    row |= {"config_id": config["id"], "verified": False, "timed_whole": False, "counters": "{}"}
    number = connection.execute(_INSERT, {**row, "started_at": time.time(), **columns}).scalar_one()
    return Attempt(number, run_id, columns["status"])


def mark_running(connection: Connection, run_id: str) -> None:
    waiting = _UPDATE.where(runs.c.status == Status.QUEUED)
    connection.execute(waiting, {"run_id": run_id, "status": Status.RUNNING})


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
            "message": outcome.message and storable(outcome.message),
            "machine_id": machine and machine.id,
            "ended_at": time.time(),
        },
    )
    output = {"log": storable(outcome.log), "solution": outcome.solution, "kept": outcome.kept}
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
