"""What `remove` means by each choice of its options."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from boundbook.catalog.common.errors import BoundbookError, UsageError
from boundbook.catalog.graphs.removal import Removal, names_in, remove, remove_runs
from boundbook.catalog.results.stored_runs import find_run
from boundbook.catalog.selection import select_graphs
from boundbook.catalog.storage.database import Database


@dataclass(frozen=True)
class Removing:
    graphs: Sequence[str] = ()
    where: str | None = None
    collections: Sequence[str] = ()
    experiments: Sequence[str] = ()
    keep_runs: bool = False
    run_ids: Sequence[str] = ()
    solvers: Sequence[str] = ()
    """With these, the graphs, the experiment and the problem only narrow down their runs."""
    versions: Sequence[int] = ()
    problem: str | None = None

    def __post_init__(self) -> None:
        if (self.versions or self.problem) and not self.solvers:
            raise UsageError("--version and --problem go with --solver.")
        if self.keep_runs and (self.solvers or not self.experiments):
            raise UsageError("--keep-runs goes with --experiment; a run cannot outlive its graph.")
        narrowing = [self.graphs or self.where, self.experiments]
        kinds = [self.collections, self.run_ids, *([self.solvers] if self.solvers else narrowing)]
        if sum(map(bool, kinds)) != 1 or (self.solvers and len(self.experiments) > 1):
            raise UsageError(
                "say what to remove with one of --graphs or --where, --collection, --experiment,"
                " --run and --solver."
            )

    def carry_out(self, database: Database, agree: Callable[[Removal], bool]) -> Removal:
        if self.run_ids:
            with database.read() as connection:
                numbers = [find_run(connection, run_id).number for run_id in self.run_ids]
            return remove_runs(database, numbers, agree=agree)
        if self.solvers:
            return remove_runs(database, self._runs_of_solvers(database), agree=agree)
        names = (
            select_graphs(database, self.graphs, self.where) if self.graphs or self.where else []
        )
        names += names_in(database, self.collections)
        return remove(database, names, self.experiments, agree=agree, keep_runs=self.keep_runs)

    def _runs_of_solvers(self, database: Database) -> list[int]:
        from boundbook.catalog.warehouse import Warehouse
        from boundbook.catalog.warehouse.selection import VIRTUAL_BEST, Selection

        if VIRTUAL_BEST in self.solvers:
            raise UsageError(f"the {VIRTUAL_BEST} has no runs of its own.")
        experiment = self.experiments[0] if self.experiments else None
        narrowed = self.problem, self.graphs, self.where, experiment
        selection = Selection(*narrowed, self.solvers, versions=self.versions)
        with Warehouse(database) as warehouse:
            where = selection.of_runs(warehouse, numbered=True)
            found = warehouse.query(f"SELECT number FROM internal.numbered_runs WHERE {where}")
        if not found.num_rows:
            raise BoundbookError("no run matches; `boundbook runs` lists solvers and versions.")
        return list(found["number"].to_pylist())
