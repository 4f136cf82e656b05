"""Asking for a stored run again, and saying what has changed since."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from sqlalchemy import select

from boundbook.catalog.common.errors import BoundbookError, UsageError
from boundbook.catalog.graphs.names import NAMES, Name
from boundbook.catalog.problems.stored import problem_to_run
from boundbook.catalog.results.stored_runs import find_run
from boundbook.catalog.runs.config import PROGRAM, make_config
from boundbook.catalog.runs.machine import this_machine
from boundbook.catalog.runs.planning.lookup import find_solver
from boundbook.catalog.runs.planning.plan import Request
from boundbook.catalog.runs.task import Limits
from boundbook.catalog.storage import schema
from boundbook.catalog.storage.database import Database
from boundbook.solvers.registry import solver_names


def request_again(
    database: Database,
    run_id: str,
    solver: str | None,
    settings: Mapping[str, Any],
    problem: str | None = None,
) -> tuple[Request, list[str]]:
    """The request, and the changes in its solver and environment.

    What a database holds is never executed, so an outside solver must be named by the caller.
    """
    with database.read() as connection:
        run = find_run(connection, run_id)
        name = Name(*connection.execute(NAMES.where(schema.names.c.id == run.name_id)).one())
        old, machine = (
            connection.execute(select(table).where(table.c.id == key)).mappings().first()
            for table, key in ((schema.configs, run.config_id), (schema.machines, run.machine_id))
        )
    assert old is not None
    if run.time_limit is None or run.imported:
        raise BoundbookError(f"run {run.id} was made elsewhere; it cannot be repeated.")
    if problem_to_run(database, problem or run.problem) != run.problem:
        raise UsageError(f"run {run.id} is of {run.problem}, which is not what {problem} defines.")
    built_in = solver_names(run.problem)
    if solver is None and (old["checksum"] or old["solver"] not in built_in):
        raise UsageError(
            f"run {run.id} used the outside solver {old['solver']} ({old['origin']}), and nothing"
            " stored in a database is executed. Name it again with --solver, and if it needs one,"
            f" its --set {PROGRAM}=PATH."
        )
    implementation = find_solver(run.problem, solver or old["solver"])
    known = implementation.settings.model_fields.keys() - {PROGRAM}
    stored = {key: value for key, value in json.loads(old["settings"]).items() if key in known}
    config = make_config(run.problem, implementation, stored | dict(settings))
    limits = Limits(run.time_limit, run.memory_limit, run.threads)
    changes = list(_changes(_facts(old), _facts(config.row())))
    if machine:
        changes += _changes(_facts(machine), _facts(this_machine()._asdict()))
    return Request(name, run.params, config, run.seed, limits), changes


def _facts(row: Mapping[Any, Any]) -> dict[str, Any]:
    """A config's or a machine's row, with its settings or packages spread out."""
    skipped = ("id", "label", "changed", "origin", "settings", "packages", "first_used_at")
    facts = {key: value for key, value in row.items() if key not in skipped}
    facts |= {f"setting {k}": v for k, v in json.loads(row.get("settings", "{}")).items()}
    facts |= json.loads(row.get("packages", "{}"))
    return facts


def _changes(before: Mapping[str, Any], now: Mapping[str, Any]) -> Iterator[str]:
    for key in {**before, **now}:
        if before.get(key) != now.get(key):
            yield f"{key}: was {before.get(key, 'absent')}, is {now.get(key, 'absent')}"
