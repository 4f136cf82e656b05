"""Which graphs, instances or runs a question is about."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from boundbook.catalog.common.errors import BoundbookError, UsageError, unknown
from boundbook.catalog.common.status import Status
from boundbook.catalog.warehouse.clauses import among, literal
from boundbook.catalog.warehouse.engine import Warehouse


@dataclass(frozen=True)
class Selection:
    """What is left empty selects everything. The conditions are SQL over the public views."""

    problem: str | None = None
    graphs: Sequence[str] = ()
    """Patterns, as `--graphs` takes them."""
    where: str | None = None
    """A condition on the view `graphs`."""
    experiment: str | None = None
    solvers: Sequence[str] = ()
    """Names of solvers, or labels of configs."""
    statuses: Sequence[str] = ()

    def of_graphs(self, warehouse: Warehouse) -> str:
        conditions = ["true"]
        if self.graphs:
            from boundbook.catalog.graphs.names import select_names

            chosen = select_names(warehouse.database, self.graphs)
            conditions.append(among("collection || '/' || name", map(str, chosen)))
        if self.where:
            conditions.append(f"({self.where}\n)")
            try:
                warehouse.query(f"SELECT count(*) FROM graphs WHERE {conditions[-1]}")
            except BoundbookError as error:
                raise UsageError(f"--where {self.where}: {error}") from None
        return " AND ".join(conditions)

    def of_instances(self, warehouse: Warehouse) -> str:
        """An instance is chosen by any of its graph's names."""
        conditions = [self._of_problem(warehouse)]
        if self.graphs or self.where:
            hashes = f"SELECT hash FROM graphs WHERE {self.of_graphs(warehouse)}"
            conditions.append(f"graph_hash IN ({hashes})")
        if self.experiment is not None:
            members = self._in_experiment(warehouse, numbered=True)
            conditions.append(
                f"instance_id IN (SELECT instance_id FROM stored.runs WHERE {members})"
            )
        return " AND ".join(conditions)

    def of_runs(self, warehouse: Warehouse, numbered: bool = False) -> str:
        """A run is chosen by any name of its graph, since it is done once for all of them.

        With `numbered`, the condition is on `internal.numbered_runs`, and cheaper.
        """
        conditions = [Selection(self.problem, self.graphs, self.where).of_instances(warehouse)]
        if self.experiment is not None:
            conditions.append(self._in_experiment(warehouse, numbered))
        if self.solvers:
            conditions.append(self._of_solvers(warehouse, numbered))
        for status in self.statuses:
            if status not in list(Status):
                raise UsageError(unknown("status", status, Status))
        if self.statuses:
            conditions.append(among("status", self.statuses))
        return " AND ".join(conditions)

    def of_claims(self, warehouse: Warehouse) -> str:
        """A claim's graph need not be in the catalogue, so patterns match its published name."""
        if self.where or self.experiment is not None:
            raise UsageError("claims are selected by --problem and --graphs alone.")
        patterns = " OR ".join(f"graph GLOB {literal(pattern)}" for pattern in self.graphs or "*")
        return f"{self._of_problem(warehouse)} AND ({patterns})"

    def _of_problem(self, warehouse: Warehouse) -> str:
        if self.problem is None:
            return "true"
        _check(warehouse, "problem", [self.problem], "SELECT problem FROM internal.problems")
        return f"problem = {literal(self.problem)}"

    def _of_solvers(self, warehouse: Warehouse, numbered: bool) -> str:
        names = "SELECT solver FROM stored.configs UNION SELECT label FROM stored.configs"
        ways = [among("solver", self.solvers), among("config", self.solvers)]
        if self.experiment is not None:
            names += " UNION SELECT label FROM stored.experiment_runs WHERE label IS NOT NULL"
            ways.append(self._in_experiment(warehouse, numbered, among("label", self.solvers)))
        _check(warehouse, "solver or config", self.solvers, names)
        return f"({' OR '.join(ways)})"

    def _in_experiment(self, warehouse: Warehouse, numbered: bool, also: str = "true") -> str:
        name = self.experiment or ""
        _check(warehouse, "experiment", [name], "SELECT name FROM stored.experiments")
        members = f"""number IN (
            SELECT run_number FROM stored.experiment_runs
            WHERE experiment = {literal(name)} AND {also}
        )"""
        return members if numbered else f"run_id IN (SELECT id FROM stored.runs WHERE {members})"


def _check(warehouse: Warehouse, kind: str, names: Iterable[str], known_sql: str) -> None:
    known = warehouse.query(known_sql).column(0).to_pylist()
    for name in names:
        if name not in known:
            raise UsageError(unknown(kind, name, known))
