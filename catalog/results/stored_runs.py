"""Reading one stored run back."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from sqlalchemy import Connection, Row, select

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.text import counted
from boundbook.catalog.problems.named import definition_of
from boundbook.catalog.problems.stored import described_problem, how_to_name
from boundbook.catalog.results.certificates import checked_bound
from boundbook.catalog.storage.codec import unpack_ints
from boundbook.catalog.storage.schema import certificates, instances, outputs, problems, runs
from boundbook.catalog.user_code.loading import blaming
from boundbook.solvers.graph import Graph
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
    value, _ = described_problem(connection, run.problem).lower_and_upper(run.lower, run.upper)
    if value is None or run.imported:
        return None
    query = select(outputs.c.solution, outputs.c.kept).where(outputs.c.run_number == run.number)
    solution, kept = connection.execute(query).first() or (None, None)
    if solution is None:
        raise BoundbookError(f"run {run.id} has the value {value}, but no stored solution.")
    return Witness(unpack_ints(solution), value, None if kept is None else unpack_ints(kept))


def best_solution(connection: Connection, instance_id: str) -> bytes | None:
    """The packed solution of the instance's best verified run."""
    query = RUNS.where(runs.c.instance_id == instance_id, runs.c.verified, runs.c.damage.is_(None))
    found = connection.execute(query).all()
    if not found:
        return None
    maximises = described_problem(connection, found[0].problem).sense == "max"
    best = max(found, key=lambda run: run.lower if maximises else -run.upper)
    of_the_best = select(outputs.c.solution).where(outputs.c.run_number == best.number)
    solution: bytes | None = connection.scalar(of_the_best)
    return solution


def rejection(connection: Connection, run: Run, graph: Graph) -> str | None:
    """Verify a stored run again, and check its certificate. None if it stands, else the reason.

    Its problem must be one that `can_verify`.
    """
    problem = definition_of(run.problem, run.params)
    parameters = problem.parameters(**json.loads(run.params))
    if run.status == "infeasible" and problem.has_solution(graph, parameters):
        return "it is called infeasible, but has a solution"
    of_the_run = select(certificates).where(certificates.c.run_number == run.number)
    try:
        if (witness := load_witness(connection, run)) is not None:
            with blaming(f"the verifier of {problem.title}", passing=(Rejected,)):
                problem.verify(graph, parameters, witness)
        if certificate := connection.execute(of_the_run).first():
            bound = checked_bound(graph, run.problem, run.params, certificate.content)
            if problem.better(bound, certificate.bound):
                return f"its certificate shows the bound {bound}, not {certificate.bound}"
    except (Rejected, BoundbookError) as error:
        return str(error)
    return None


def not_verified_notes(connection: Connection, counts: Mapping[str, int]) -> Iterator[str]:
    """`counts` has, by problem, the solutions that had to be taken on trust."""
    for key, count in sorted(counts.items()):
        stored = connection.execute(select(problems).where(problems.c.key == key)).one()
        which = "" if stored.is_current else ", with that earlier definition in the file"
        yield (
            f"{counted(count, 'solution')} of {key} could not be verified again, since stored code"
            f" is never executed. To verify them{which}: boundbook audit --problem"
            f" {how_to_name(stored.origin)}"
        )
