"""Looking for contradictions among the runs and the claims."""

import itertools
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa
from sqlalchemy import exists, or_, update

from boundbook.catalog.common.arrow import from_rows
from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.status import Status
from boundbook.catalog.graphs.names import load_graph
from boundbook.catalog.problems.named import can_verify
from boundbook.catalog.results.stored_runs import RUNS, Run, not_verified_notes, rejection
from boundbook.catalog.storage import keys, schema
from boundbook.catalog.storage.database import Database, fitting_text, start_generation
from boundbook.catalog.warehouse import Warehouse
from boundbook.catalog.warehouse.output.tables import with_brief

_BRIEF = ("kind", "graph", "problem", "params", "run_id", "finding")
_DAMAGED_GRAPH = "its stored graph is damaged"
_REMOVE_GRAPH = (
    "A damaged graph's runs no longer count. Restore a backup, or remove the graph and its runs"
    " with `boundbook remove --where \"hash = '{}'\"` and import it again."
)
_REMOVE_RUN = (
    "A run that fails verification no longer counts, and `boundbook run` repeats it. Restore a"
    " backup, or remove it with `boundbook remove --run RUN_ID`."
)
_READ_ONLY = "This database cannot be written, so what failed still counts in its views."


@dataclass(frozen=True)
class Audit:
    findings: pa.Table
    verified: int
    """How many runs were verified again, each with its certificate if it has one."""
    advice: list[str]

    @property
    def among_runs(self) -> int:
        """A mistake in print or in an old table is worth knowing, but no fault of this database."""
        rows = self.findings.select(["kind", "claim_id"]).to_pylist()
        return sum(row["claim_id"] is None and row["kind"] != "imported" for row in rows)


def audit(database: Database) -> Audit:
    """A user's own problem is verified only if its code has been named to `find_problem`."""
    verified, rejected, changes = 0, [], []
    advice, trusted = set[str](), Counter[str]()
    for run, reason in _verdicts(database):
        if can_verify(run.problem) or reason:
            verified += 1
        else:
            trusted[run.problem] += 1
            reason = None if run.damage == _DAMAGED_GRAPH else run.damage
        if reason:
            rejected.append((run.id, reason))
            is_graph = reason == _DAMAGED_GRAPH
            advice.add(_REMOVE_GRAPH.format(run.graph_hash) if is_graph else _REMOVE_RUN)
        if bool(reason) != bool(run.damage):
            changes.append((run.id, reason))
    if changes and database.read_only:
        advice = {_READ_ONLY}
    elif changes:
        _record_damage(database, changes)
    with Warehouse(database, cached=False) as warehouse, warehouse.session() as session:
        session.add("rejected", from_rows({"run_id": str, "reason": str}, rejected))
        findings = session.query(Path(__file__).with_name("audit.sql").read_text(encoding="utf-8"))
    with database.read() as connection:
        notes = list(not_verified_notes(connection, trusted))
    return Audit(with_brief(findings, _BRIEF), verified, [*sorted(advice), *notes])


def _verdicts(database: Database) -> Iterator[tuple[Run, str | None]]:
    """Each run whose answer counts, with the reason to reject it, if there is one."""
    runs = schema.runs.c
    certified = exists().where(schema.certificates.c.run_number == runs.number)
    answered = or_(runs.verified, runs.status == Status.INFEASIBLE, certified)
    has_a_bound = or_(runs.lower.is_not(None), runs.upper.is_not(None)) & ~runs.imported
    query = RUNS.add_columns(answered.label("answered")).where(answered | has_a_bound)
    with database.read() as connection:
        in_order = query.order_by(schema.instances.c.graph_hash)
        rows = connection.execute(in_order, execution_options={"yield_per": 1000})
        for graph_hash, of_the_graph in itertools.groupby(rows, lambda run: run.graph_hash):
            try:
                graph = load_graph(connection, graph_hash)
            except (BoundbookError, ValueError):
                graph = None
            if graph is None or keys.graph_hash(graph) != graph_hash:
                yield from ((run, _DAMAGED_GRAPH) for run in of_the_graph)
                continue
            for run in (run for run in of_the_graph if run.answered or run.damage):
                yield run, rejection(connection, run, graph) if can_verify(run.problem) else None


def _record_damage(database: Database, changes: list[tuple[str, str | None]]) -> None:
    """The stored figures stay, so a run counts again once a later audit finds it sound."""
    with database.write() as connection:
        for run_id, reason in changes:
            this = update(schema.runs).where(schema.runs.c.id == run_id)
            connection.execute(this.values(damage=reason and fitting_text(connection, reason)))
        start_generation(connection)
    database.make_whole()
