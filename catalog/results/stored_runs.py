"""Reading one stored run back."""

import json
from typing import Any

from sqlalchemy import Connection, Row, select

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.storage.codec import unpack_ints
from boundbook.catalog.storage.schema import instances, outputs, runs
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.problems.definition import Rejected, Witness

RUNS = select(runs, instances.c.graph_hash, instances.c.problem, instances.c.params).join_from(
    runs, instances
)
Run = Row[*tuple[Any, ...]]
"""A row of the query `RUNS`."""


def find_run(connection: Connection, run_id: str) -> Run:
    """The run with this id, or with the only id that starts so."""
    found = connection.execute(RUNS.where(runs.c.id == run_id)).all()
    if not found and run_id:
        starts_so = runs.c.id.startswith(run_id, autoescape=True)
        found = connection.execute(RUNS.where(starts_so).limit(2)).all()
    if len(found) != 1:
        cause = "several runs start" if found else "no run's id starts"
        raise BoundbookError(f"{cause} with {run_id!r}; `boundbook runs` lists the ids.")
    return found[0]


def load_witness(connection: Connection, run: Run) -> Witness | None:
    """The run's solution with the value that its bounds give it; None if it has no such bound."""
    value, _ = PROBLEMS[run.problem].lower_and_upper(run.lower, run.upper)
    if value is None:
        return None
    query = select(outputs.c.solution, outputs.c.kept).where(outputs.c.run_number == run.number)
    solution, kept = connection.execute(query).first() or (None, None)
    if solution is None:
        raise BoundbookError(f"run {run.id} has the value {value}, but no stored solution.")
    return Witness(unpack_ints(solution), value, None if kept is None else unpack_ints(kept))


def rejection(connection: Connection, run: Run, graph: Graph) -> str | None:
    """Verify a stored run again. None if it stands, else the reason why not."""
    problem = PROBLEMS[run.problem]
    parameters = problem.parameters(**json.loads(run.params))
    if run.status == "infeasible" and problem.has_solution(graph, parameters):
        return "it is called infeasible, but has a solution"
    try:
        if (witness := load_witness(connection, run)) is not None:
            problem.verify(graph, parameters, witness)
    except (Rejected, BoundbookError) as error:
        return str(error)
    return None
