"""Which graphs, instances or runs a question is about."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from boundbook.catalog.common.errors import BoundbookError, UsageError, unknown
from boundbook.catalog.common.status import Status
from boundbook.catalog.problems.named import unknown_problem
from boundbook.catalog.warehouse.clauses import among, literal
from boundbook.catalog.warehouse.engine import Warehouse

VIRTUAL_BEST = "virtual best"
_ADDED = re.compile(
    r" \[(?:threads=(?P<threads>\d+)|revision (?P<revision>\d+)|version (?P<version>\d+)"
    r"|(?P<imported>imported)|(?P<config_id>[0-9a-f]{6}))\]$"
)
_OLDER = re.compile(r" \[(revision \d+|version \d+|[0-9a-f]{6})\]")
_MATCHES = {
    **{column: f"{column} = {{}}" for column in ("threads", "revision", "version")},
    "imported": "imported",
    "config_id": "starts_with(config_id, '{}')",
}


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
    configs: Sequence[str] = ()
    """Labels of configs alone: here `tabu` does not stand for `tabu(tenure=7)` as well."""
    versions: Sequence[int] = ()
    all_versions: bool = False
    """Whether an experiment's comparison keeps the older versions of its solvers."""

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
        if self.configs:
            conditions.append(self._of_solvers(warehouse, numbered, exactly=True))
        if self.versions:
            conditions.append(f"version IN ({', '.join(str(int(v)) for v in self.versions)})")
        for status in self.statuses:
            if status not in list(Status):
                raise UsageError(unknown("status", status, Status))
        if self.statuses:
            conditions.append(among("status", self.statuses))
        return " AND ".join(conditions)

    def of_compared_runs(self, warehouse: Warehouse) -> str:
        """On `internal.numbered_runs`. Certifying is no attempt at solving, unless asked for."""
        conditions = [self.of_runs(warehouse, numbered=True)]
        if not self.solvers and not self.configs:
            conditions.append("solver <> 'certify'")
        if outdated := self.outdated_configs(warehouse):
            conditions.append(f"NOT {among('config_id', outdated)}")
        return " AND ".join(conditions)

    def outdated_configs(self, warehouse: Warehouse) -> list[str]:
        """The ids of those that an experiment has a newer version of, unless one is asked for."""
        names_one = any(map(names_a_version, (*self.solvers, *self.configs)))
        if self.experiment is None or self.all_versions or self.versions or names_one:
            return []
        outdated = warehouse.query(f"""
            SELECT c.id
            FROM (
                SELECT DISTINCT r.config_id, r.imported, e.label
                FROM stored.experiment_runs e JOIN stored.runs r ON r.number = e.run_number
                WHERE e.experiment = {literal(self.experiment)}
            ) m
            JOIN stored.configs c ON c.id = m.config_id
            JOIN internal.versions v USING (config_id)
            WHERE {self._of_problem(warehouse)}
            QUALIFY version < max(version)
                OVER (PARTITION BY problem, m.imported, coalesce(m.label, c.label))
        """)
        return list(outdated["id"].to_pylist())

    def of_claims(self, warehouse: Warehouse) -> str:
        """A claim's graph need not be in the catalogue, so patterns match its published name."""
        if self.where or self.experiment is not None:
            raise UsageError("claims are selected by --problem and --graphs alone.")
        patterns = " OR ".join(f"graph GLOB {literal(pattern)}" for pattern in self.graphs or "*")
        return f"{self._of_problem(warehouse)} AND ({patterns})"

    def _of_problem(self, warehouse: Warehouse) -> str:
        if self.problem is None:
            return "true"
        known = warehouse.query("SELECT key, problem FROM internal.problems").to_pylist()
        for row in known:
            if self.problem in row.values():
                return f"problem = {literal(row['problem'])}"
        raise UsageError(unknown_problem(self.problem, [row["problem"] for row in known]))

    def _of_solvers(self, warehouse: Warehouse, numbered: bool, exactly: bool = False) -> str:
        """A name may be followed by what a comparison adds to tell equal labels apart."""
        names = "SELECT solver FROM stored.configs UNION SELECT label FROM stored.configs"
        if self.experiment is not None:
            names += " UNION SELECT label FROM stored.experiment_runs WHERE label IS NOT NULL"
        known, ways = warehouse.query(names).column(0).to_pylist(), []
        for name in self.configs if exactly else self.solvers:
            conditions = []
            while name not in known and (added := _ADDED.search(name)):
                name, column = name[: added.start()], str(added.lastgroup)
                conditions.append(_MATCHES[column].format(added[column]))
            if name in known:
                conditions.append(self._named(warehouse, name, numbered, exactly))
                ways.append(f"({' AND '.join(conditions)})")
            elif name != VIRTUAL_BEST:  # which comes with any two others
                raise UsageError(unknown("solver or config", name, known))
        return f"({' OR '.join(ways or ['true'])})"

    def _named(self, warehouse: Warehouse, name: str, numbered: bool, exactly: bool) -> str:
        text = literal(name)
        own_name = f"config = {text}" if exactly else f"{text} IN (solver, config)"
        if self.experiment is None:
            return own_name
        if exactly:
            own_name += f" AND {self._in_experiment(warehouse, numbered, 'label IS NULL')}"
        return f"({own_name} OR {self._in_experiment(warehouse, numbered, f'label = {text}')})"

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


def names_a_version(label: str) -> bool:
    return bool(_OLDER.search(label))
