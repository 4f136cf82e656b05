"""What a user asks to be run: given in an experiment file, or directly as here."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from boundbook.catalog.problems.named import find_problem
from boundbook.catalog.runs.config import share_settings
from boundbook.catalog.runs.planning.lookup import GivenSolver, find_solver
from boundbook.catalog.runs.planning.plan import Batch, Request, make_plan, told_apart
from boundbook.catalog.runs.planning.slurm_options import Slurm
from boundbook.catalog.runs.task import Limits
from boundbook.catalog.selection import select_graphs
from boundbook.catalog.storage.database import Database
from boundbook.solvers.problems import own
from boundbook.solvers.registry import DEFAULT_SOLVER


class Order(Protocol):
    name: str | None
    jobs: int
    slurm: Slurm | None
    adds_graphs: bool

    def plan(self, database: Database) -> list[Request]: ...


@dataclass
class DirectOrder:
    batch: Batch
    graphs: Sequence[str]
    where: str | None
    name: str | None = None
    jobs: int = 1
    slurm: Slurm | None = None
    adds_graphs: bool = False

    def plan(self, database: Database) -> list[Request]:
        names = select_graphs(database, self.graphs, self.where)
        return told_apart(make_plan(self.batch.requests(names)))


def order_of(
    problem: str | own.Problem,
    graphs: Sequence[str],
    where: str | None = None,
    solvers: Sequence[GivenSolver] = (),
    params: Mapping[str, Any] | None = None,
    settings: Mapping[str, Any] | None = None,
    seeds: Sequence[int] = (),
    **limits: Any,
) -> DirectOrder:
    """Checks all that needs no database. `limits` are those of `Limits.given`."""
    key = find_problem(problem)
    implementations = [find_solver(key, name) for name in solvers or [DEFAULT_SOLVER]]
    configs = share_settings(key, implementations, settings or {})
    batch = Batch(key, configs, params or {}, seeds or [0], Limits.given(**limits))
    return DirectOrder(batch, graphs, where)
