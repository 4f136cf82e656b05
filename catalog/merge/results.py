"""Merging runs. Each is verified again before it is stored."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any

from sqlalchemy import Connection, Table, delete, insert, select

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.status import Status
from boundbook.catalog.graphs.names import load_graph
from boundbook.catalog.problems.named import can_verify
from boundbook.catalog.results.stored_runs import RUNS, Run, rejection
from boundbook.catalog.storage import schema
from boundbook.catalog.storage.database import (
    Database,
    fitting_text,
    insert_missing,
    start_generation,
)
from boundbook.catalog.storage.keys import instance_id
from boundbook.catalog.storage.schema import runs
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems import PROBLEMS

_BATCH = 200


@dataclass
class MergeSummary:
    names: int = 0
    copied: int = 0
    present: int = 0
    unfinished: int = 0
    rejected: list[str] = field(default_factory=list)
    trusted: Counter[str] = field(default_factory=Counter)
    """By problem, the solutions whose verifier has not been named."""
    notes: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        return (
            f"{self.names} graph names and {self.copied} runs copied, of which"
            f" {len(self.rejected)} failed verification; {self.present} runs were here already,"
            f" and {self.unfinished} have not ended."
        )


def merge_runs(
    source: Connection, database: Database, name_ids: Mapping[int, int], summary: MergeSummary
) -> None:
    graph_of = lru_cache(4)(partial(load_graph, source))
    in_order, last = RUNS.order_by(runs.c.number).limit(_BATCH), -1
    while batch := source.execute(in_order.where(runs.c.number > last)).all():
        last = batch[-1].number
        ended = [run for run in batch if run.ended_at is not None]
        with database.read() as connection:
            new = _new_among(ended, connection)
        rows = {run.id: _verified(source, run, graph_of, name_ids, summary) for run in new}
        with database.write() as target:
            new = _new_among(new, target)  # another merge may have been quicker
            _store(source, target, new, rows)
            _copy_children(source, target, schema.experiment_runs, ended)
        summary.unfinished += len(batch) - len(ended)
        summary.present += len(ended) - len(new)
        summary.copied += len(new)


def _new_among(theirs: Sequence[Run], ours: Connection) -> list[Run]:
    """A run that we know only as lost may have turned up since."""
    query = select(runs.c.id, runs.c.status).where(runs.c.id.in_([run.id for run in theirs]))
    known = dict(ours.execute(query).all())
    return [
        run for run in theirs if run.id not in known or known[run.id] == Status.LOST != run.status
    ]


def _verified(
    source: Connection,
    run: Run,
    graph_of: Callable[[str], Graph],
    name_ids: Mapping[int, int],
    summary: MergeSummary,
) -> dict[str, Any]:
    if run.problem not in PROBLEMS and "@" not in run.problem:
        raise BoundbookError(f"run {run.id} is on {run.problem!r}; upgrade boundbook to merge it.")
    row = {name: run._mapping[name] for name in runs.c.keys() if name != "number"}  # noqa: SIM118
    row |= {"name_id": name_ids[run.name_id], "campaign_id": None}
    row["instance_id"] = instance_id(run.graph_hash, run.problem, run.params)
    if not can_verify(run.problem):
        summary.trusted.update([run.problem] * run.verified)
        return row
    row["damage"] = None
    if reason := rejection(source, run, graph_of(run.graph_hash)):
        summary.rejected.append(f"run {run.id} is stored as invalid: {reason}")
        row |= {"status": Status.INVALID, "message": reason, "verified": False}
        row |= {"lower": None, "upper": None}
    return row


def _store(
    source: Connection, target: Connection, new: Sequence[Run], rows: Mapping[str, dict[str, Any]]
) -> None:
    if not new:
        return
    instances = [
        {key: getattr(run, key) for key in ("graph_hash", "problem", "params")}
        | {"id": rows[run.id]["instance_id"]}
        for run in new
    ]
    insert_missing(target, schema.instances, instances)
    if target.execute(delete(runs).where(runs.c.id.in_([run.id for run in new]))).rowcount:
        start_generation(target)
    target.execute(insert(runs), [_fitting(target, rows[run.id]) for run in new])
    _copy_children(source, target, schema.outputs, new)
    valid = [run for run in new if rows[run.id]["status"] != Status.INVALID]
    _copy_children(source, target, schema.improvements, valid)
    _copy_children(source, target, schema.certificates, [r for r in valid if can_verify(r.problem)])


def _copy_children(
    source: Connection, target: Connection, table: Table, theirs: Sequence[Run]
) -> None:
    query = select(runs.c.id, runs.c.number).where(runs.c.id.in_([run.id for run in theirs]))
    by_id = dict(target.execute(query).all())
    numbers = {run.number: by_id[run.id] for run in theirs if run.id in by_id}
    children = source.execute(select(table).where(table.c.run_number.in_(numbers))).mappings()
    rows = [{**child, "run_number": numbers[child["run_number"]]} for child in children]
    insert_missing(target, table, [_fitting(target, row) for row in rows])


def _fitting(target: Connection, row: dict[str, Any]) -> dict[str, Any]:
    return row | {key: fitting_text(target, row[key]) for key in ("log", "message") if row.get(key)}
