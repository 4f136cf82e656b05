"""Recording a solution that was found elsewhere, as a run without limits or times."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from boundbook.catalog.common.errors import BoundbookError, UsageError
from boundbook.catalog.common.status import Status
from boundbook.catalog.common.text import printable
from boundbook.catalog.graphs.names import Name, load_graph, load_labels, select_names
from boundbook.catalog.graphs.store import check_name
from boundbook.catalog.problems.named import definition_of
from boundbook.catalog.problems.parameters import canonical_params
from boundbook.catalog.problems.stored import problem_to_run, store_if_named
from boundbook.catalog.runs.outside.solution_file import read_solution
from boundbook.catalog.runs.recording import record
from boundbook.catalog.runs.task import Outcome
from boundbook.catalog.storage.codec import pack_ints
from boundbook.catalog.storage.database import Database
from boundbook.catalog.storage.keys import content_key, instance_id
from boundbook.catalog.user_code.loading import blaming
from boundbook.solvers.problems.definition import Rejected, Witness


def import_solution(
    database: Database,
    path: Path,
    problem_name: str,
    graph_pattern: str,
    params: Mapping[str, Any],
    found_by: str,
    edits: bool = False,
    first_vertex: int | None = None,
) -> str:
    """The run's id. Importing the same solution again gives the same run."""
    problem_key = problem_to_run(database, problem_name)
    params_text = canonical_params(definition_of(problem_key), params)
    problem = definition_of(problem_key, params_text)
    if problem.counts or (edits and not problem.parts_are_clusters):
        cause = "counts cliques, which one solution cannot show" if not edits else "has no edits"
        raise UsageError(f"{problem.name} {cause}.")
    check_name("solver", found_by)
    name = _one_graph(database, graph_pattern)
    with database.read() as connection:
        graph, labels = load_graph(connection, name.graph_hash), load_labels(connection, name.id)
    if first_vertex is not None:
        labels = [str(first_vertex + vertex) for vertex in range(graph.n)]
    try:
        solution = read_solution(path, problem, graph, labels, edits)
        if graph.n and not len(solution):
            raise Rejected("it is empty")
        with blaming(f"the verifier of {problem.title}", passing=(Rejected,)):
            witness = Witness(solution, problem.objective(graph, solution))
            problem.verify(graph, problem.parameters(**json.loads(params_text)), witness)
    except Rejected as reason:
        may_be_shifted = first_vertex is None and all(map(str.isdecimal, labels))
        advice = " If its vertices count from 0, give --first-vertex 0." * may_be_shifted
        raise BoundbookError(f"{path}: no solution for {name}: {reason}.{advice}") from None
    config = {"id": content_key(problem.name, "imported", found_by), "problem": problem.name}
    config |= {"solver": "imported", "label": found_by, "settings": "{}", "changed": "{}"}
    digest = hashlib.sha256(solution.astype("<i8").tobytes()).hexdigest()
    key = content_key(instance_id(name.graph_hash, problem.name, params_text), config["id"], digest)
    with database.write() as connection:
        store_if_named(connection, problem.name)
        if done := record.latest_done(record.attempts_at(connection, [key])[key]):
            return done.run_id
        columns = {"request": key, "seed": 0, "threads": 1, "status": Status.RUNNING}
        run = record.insert_run(connection, name, params_text, {**config, "revision": 0}, **columns)
        outcome = Outcome(run.run_id, Status.FEASIBLE, verified=True, solution=pack_ints(solution))
        outcome.lower, outcome.upper = problem.lower_and_upper(witness.value, None)
        outcome.log = f"Imported from {printable(path.name)}.\n"
        record.end_run(connection, outcome)
    return run.run_id


def _one_graph(database: Database, pattern: str) -> Name:
    first, *others = select_names(database, [pattern])
    if others:
        raise BoundbookError(f"{pattern} matches {first} and {others[0]}; name one graph.")
    return first
