"""The files of a bundle that need no boundbook to be read."""

import io
import json
import re
from collections.abc import Iterator
from typing import Any

from sqlalchemy import Connection, select

from boundbook.catalog.formats import write_graph
from boundbook.catalog.graphs.names import load_graph, load_labels
from boundbook.catalog.merge.bundles import CERTIFICATES, MANIFEST
from boundbook.catalog.problems.stored import described_problem
from boundbook.catalog.results.stored_runs import RUNS, Run, load_witness
from boundbook.catalog.storage import schema
from boundbook.catalog.warehouse import Warehouse
from boundbook.catalog.warehouse.output.tables import render

File = tuple[str, bytes | str]

_TABLES = {
    "runs": "FROM runs ORDER BY started_at, run_id",
    "bounds": "FROM bounds ORDER BY problem, collection, graph, length(params), params",
    "graphs": "FROM graphs ORDER BY collection, name",
    "experiment_runs": "FROM experiment_runs ORDER BY ALL",
}


def plain_files(warehouse: Warehouse) -> Iterator[File]:
    for name, sql in _TABLES.items():
        yield f"{name}.csv", render(warehouse.query(sql), "csv")
    with warehouse.database.read() as connection:
        stems = _stems(connection)
        for name_id, (stem, graph_hash) in stems.items():
            yield from _graph(connection, name_id, stem, graph_hash)
        manifest: list[dict[str, Any]] = []
        for run in connection.execute(RUNS.order_by(schema.runs.c.number)).all():
            if run.status != "invalid":
                yield from _answer(connection, run, stems[run.name_id][0], manifest)
        yield MANIFEST, json.dumps(manifest, indent=1)
        yield from _sources(connection)


def _safe(name: str) -> str:
    return re.sub(r"[^\w.~+=-]|^\.", "_", name, flags=re.ASCII)[:100]


def _stems(connection: Connection) -> dict[int, tuple[str, str]]:
    """For each name, a file name that differs from all others in any case, and its graph."""
    names, stems, taken = schema.names.c, {}, set()
    for row in connection.execute(
        select(names.id, names.name, names.graph_hash).order_by(names.id)
    ):
        stem = _safe(row.name)
        while stem.lower() in taken:
            stem += f"-{row.id}"
        taken.add(stem.lower())
        stems[row.id] = stem, row.graph_hash
    return stems


def _graph(connection: Connection, name_id: int, stem: str, graph_hash: str) -> Iterator[File]:
    graph, labels, text = (
        load_graph(connection, graph_hash),
        load_labels(connection, name_id),
        io.BytesIO(),
    )
    write_graph(graph, "dimacs", text)
    yield f"graphs/{stem}.clq", text.getvalue()
    if labels != [str(vertex + 1) for vertex in range(graph.n)]:
        yield (
            f"labels/{stem}.json",
            json.dumps(labels, indent=0, ensure_ascii=False).encode(errors="replace"),
        )


def _answer(
    connection: Connection, run: Run, stem: str, manifest: list[dict[str, Any]]
) -> Iterator[File]:
    """The run's solution and certificate, which it also enters in the manifest."""
    problem, witness = described_problem(connection, run.problem), load_witness(connection, run)
    of_the_run = select(schema.certificates).where(schema.certificates.c.run_number == run.number)
    certificate = connection.execute(of_the_run).first()
    if witness is None and certificate is None:
        return
    name = f"{stem}.{_safe(problem.title)}.{_safe(run.id)}"
    entry = {"run_id": run.id, "graph": f"graphs/{stem}.clq", "problem": run.problem}
    entry |= {"params": json.loads(run.params)}
    entry |= dict.fromkeys(("value", "solution", "bound", "certificate"))
    if witness is not None:
        numbers = witness.solution + (problem.shape == "subset")
        entry |= {"value": witness.value, "solution": f"solutions/{name}.txt"}
        yield entry["solution"], "".join(f"{number}\n" for number in numbers.tolist())
    if certificate is not None:
        entry |= {"bound": certificate.bound, "certificate": f"{CERTIFICATES}/{name}.cert"}
        yield entry["certificate"], certificate.content
    manifest.append(entry)


def _sources(connection: Connection) -> Iterator[File]:
    configs, files = schema.configs.c, schema.solver_files.c
    query = select(configs.solver, configs.checksum, files.name, files.content)
    found = {}
    for row in connection.execute(query.join_from(schema.solver_files, schema.configs)):
        folder = _safe(f"{row.solver:.80}-{row.checksum:.8}")
        found[f"solvers/{folder}/{_safe(row.name)}"] = row.content
    yield from found.items()
    for row in connection.execute(select(schema.problems)):
        yield f"problems/{_safe(row.key)}.py", row.source
