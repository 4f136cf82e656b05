"""Looking for contradictions among the runs and the claims."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa
from sqlalchemy import or_

from boundbook.catalog.common.arrow import from_rows
from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.status import Status
from boundbook.catalog.graphs.names import load_graph
from boundbook.catalog.results.stored_runs import RUNS, Run, rejection
from boundbook.catalog.storage import keys, schema
from boundbook.catalog.storage.database import Database
from boundbook.catalog.warehouse import Warehouse
from boundbook.catalog.warehouse.output.tables import with_brief

_BRIEF = ("kind", "graph", "problem", "params", "run_id", "finding")
_DAMAGED_GRAPH = "its stored graph is damaged"
_REMOVE = (
    "A damaged graph's runs still count in best_bounds. Restore a backup, or remove the graph and"
    " its runs with `boundbook remove --where \"hash = '{}'\"` and import it again."
)
_MERGE = (
    "A solution that fails verification still counts in best_bounds. Restore a backup, or copy"
    " this database with `boundbook --db NEW merge OLD`, which stores such runs as invalid, and go"
    " on in the copy; `boundbook rerun RUN_ID` repeats one."
)


@dataclass(frozen=True)
class Audit:
    findings: pa.Table
    verified: int
    """How many runs were verified again."""
    advice: list[str]
    """How to be rid of what failed, which counts in the views until then."""

    @property
    def among_runs(self) -> int:
        """A mistake in print is worth knowing, but is no fault of this database."""
        return sum(claim is None for claim in self.findings["claim_id"].to_pylist())


def audit(database: Database) -> Audit:
    verified, rejected = 0, []
    advice: dict[str, None] = {}
    for run, reason in _verdicts(database):
        verified += 1
        if reason:
            rejected.append((run.id, reason))
            way_out = _REMOVE.format(run.graph_hash) if reason == _DAMAGED_GRAPH else _MERGE
            advice[way_out] = None
    with Warehouse(database, cached=False) as warehouse, warehouse.session() as session:
        session.add("rejected", from_rows({"run_id": str, "reason": str}, rejected))
        findings = session.query(Path(__file__).with_name("audit.sql").read_text(encoding="utf-8"))
    return Audit(with_brief(findings, _BRIEF), verified, sorted(advice))


def _verdicts(database: Database) -> Iterator[tuple[Run, str | None]]:
    """Each run whose answer counts, with the reason to reject it, if there is one."""
    answered = or_(schema.runs.c.verified, schema.runs.c.status == Status.INFEASIBLE)
    query = RUNS.where(answered).order_by(schema.instances.c.graph_hash)
    with database.read() as connection:
        rows = connection.execute(query, execution_options={"yield_per": 1000})
        for graph_hash, runs in itertools.groupby(rows, lambda run: run.graph_hash):
            try:
                graph = load_graph(connection, graph_hash)
            except BoundbookError:
                graph = None
            if graph is None or keys.graph_hash(graph) != graph_hash:
                yield from ((run, _DAMAGED_GRAPH) for run in runs)
            else:
                yield from ((run, rejection(connection, run, graph)) for run in runs)
