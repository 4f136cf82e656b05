"""Everything about one run."""

import json
from dataclasses import dataclass
from typing import Any

import pyarrow as pa
from sqlalchemy import select

from boundbook.catalog.common.arrow import from_rows
from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.text import printable
from boundbook.catalog.graphs.names import load_graph, load_labels
from boundbook.catalog.problems.stored import described_problem
from boundbook.catalog.results.stored_runs import find_run, load_witness
from boundbook.catalog.storage import schema
from boundbook.catalog.storage.database import Database
from boundbook.catalog.warehouse.listings import run_rows
from boundbook.catalog.warehouse.output.tables import readable, render
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.definition import Problem, Witness


@dataclass(frozen=True)
class RunDetail:
    row: dict[str, Any]
    """Its row of the view `runs`."""
    improvements: pa.Table
    """`seconds`, `lower` and `upper` after each improvement."""
    experiments: list[str]
    machine: dict[str, Any]
    log: str


@dataclass(frozen=True)
class Solution:
    problem: Problem
    graph: Graph
    labels: list[str]
    witness: Witness

    def rows(self) -> pa.Table:
        """In the vertex labels of the name that the run was asked for under."""
        rows = list(self.problem.describe(self.graph, self.witness, self.labels))
        return pa.Table.from_pylist(rows) if rows else from_rows({"vertex": str}, [])


def run_detail(database: Database, run_id: str) -> RunDetail:
    """The start of an id is enough."""
    steps, members, machines = schema.improvements.c, schema.experiment_runs.c, schema.machines
    with database.read() as connection:
        run = find_run(connection, run_id)
        improvements = connection.execute(
            select(steps.seconds, steps.lower, steps.upper)
            .where(steps.run_number == run.number)
            .order_by(steps.step)
        ).all()
        experiments = connection.scalars(
            select(members.experiment).where(members.run_number == run.number)
        ).all()
        machine = connection.execute(select(machines).where(machines.c.id == run.machine_id))
        described = dict(machine.mappings().first() or {})
        log = connection.scalar(
            select(schema.outputs.c.log).where(schema.outputs.c.run_number == run.number)
        )
        going_on = select(schema.progress).where(schema.progress.c.run_number == run.number)
        if so_far := connection.execute(going_on).first():
            improvements, log = json.loads(so_far.history), so_far.end_of_log
    if described:
        described["packages"] = json.loads(described["packages"])
    return RunDetail(
        run_rows(database, [run.id]).to_pylist()[0],
        from_rows({"seconds": float, "lower": int, "upper": int}, improvements),
        sorted(experiments),
        described,
        log or "",
    )


def run_solution(database: Database, run_id: str) -> Solution:
    with database.read() as connection:
        run = find_run(connection, run_id)
        if run.damage:
            raise BoundbookError(f"run {run.id} is damaged: {run.damage}.")
        if run.imported:
            raise BoundbookError(f"run {run.id} comes from a table of results, with no solution.")
        witness = load_witness(connection, run)
        if witness is None:
            raise BoundbookError(f"run {run.id} has no solution; its status is {run.status}.")
        graph = load_graph(connection, run.graph_hash)
        problem = described_problem(connection, run.problem)
        return Solution(problem, graph, load_labels(connection, run.name_id), witness)


def render_detail(detail: RunDetail, format: str) -> str:
    """JSON and CSV have one row, like any listing; the others have a field on each line."""
    fields = detail.row | {"experiments": detail.experiments or None}
    if format in ("json", "csv"):
        more = {"improvements": detail.improvements.to_pylist(), "log": detail.log}
        machine = {"environment": json.dumps(detail.machine)}
        return render(pa.Table.from_pylist([fields | machine | more]), format)
    fields |= {key: detail.machine.get(key) for key in ("system", "processor", "packages")}
    lines = [(key, readable(value)) for key, value in fields.items() if _is_telling(key, value)]
    if format == "table":
        parts = ["".join(f"{key:<13} {printable(text)}\n" for key, text in lines)]
    else:
        parts = [render(from_rows({"field": str, "value": str}, lines), format)]
    if detail.improvements.num_rows:
        parts.append(render(detail.improvements, format))
    if detail.log and format == "table":
        log = detail.log.expandtabs().splitlines()
        parts.append("log\n" + "".join(f"  {printable(line)}\n" for line in log))
    return "\n".join(parts)


def _is_telling(key: str, value: Any) -> bool:
    rarely_so = ("refuted", "disputed", "late", "imported", "certified")
    return bool(value) if key in rarely_so else value is not None
