"""The functions of `import boundbook`: networkx graphs in, pandas data frames out.

Their names and arguments are public. Each imports what it needs when it is called.
"""

import logging
import os
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from boundbook.catalog.common.errors import UsageError, unknown
from boundbook.catalog.storage.database import Database

if TYPE_CHECKING:
    import networkx
    import pandas
    import pyarrow

    from boundbook.solvers.problems.own import Problem

Solver = str | Callable[..., Any]
Names = str | Iterable[str]


def add_graph(
    database: Database,
    graph: "networkx.Graph",
    name: str,
    collection: str = "default",
    *,
    edge_weights: bool | str = False,
    weight_scale: float | None = None,
) -> str:
    """Store a graph, unless it is there, and return `COLLECTION/NAME`.

    The node attribute `weight` is the vertex weight. Directions, loops and repeats are dropped.
    `edge_weights` keeps the edge attribute `weight`, or the one that it names, after scaling.
    """
    from boundbook.catalog.formats.parsing.reading import DROPPED_EDGE_WEIGHTS
    from boundbook.catalog.graphs import store
    from boundbook.catalog.graphs.interchange import from_networkx

    attribute = "weight" if edge_weights is True else edge_weights or None
    packed = store.pack(*from_networkx(graph, attribute, weight_scale))
    dropped = not attribute and any(w != 1 for *_, w in graph.edges(data="weight", default=1))
    origin = store.Origin(notes={DROPPED_EDGE_WEIGHTS: True} if dropped else {})
    with database.write() as connection:
        stored = store.add_packed(connection, packed, name, collection, origin)[0]
    database.make_whole()
    return str(stored)


def run(
    database: Database,
    problem: "str | Problem",
    graphs: Names,
    solvers: Solver | Iterable[Solver] = "auto",
    *,
    params: Mapping[str, Any] | None = None,
    settings: Mapping[str, Any] | None = None,
    seeds: int | str | Iterable[int] = 0,
    time_limit: float = 60,
    memory_limit: str | int | None = None,
    threads: int = 1,
    jobs: int = 1,
    experiment: str | None = None,
) -> "pandas.DataFrame":
    """Run what has not been run, as `boundbook run` does, and return rows of the view `runs`."""
    from boundbook.catalog.problems.stored import problem_to_run
    from boundbook.catalog.runs.execution.campaign import run_campaign
    from boundbook.catalog.runs.execution.local import LocalExecutor
    from boundbook.catalog.runs.planning.order import order_of
    from boundbook.catalog.warehouse import run_rows

    if jobs < 1:
        raise UsageError(f"jobs must be at least 1, not {jobs}.")
    if not (patterns := _listed(graphs)):
        raise UsageError("no graph is named; '*' selects all.")
    order = order_of(
        problem_to_run(database, problem),
        patterns,
        solvers=_solvers(solvers),
        params={key: _sweep(value) for key, value in (params or {}).items()},
        settings=settings,
        seeds=_numbers(seeds),
        time_limit=time_limit,
        memory_limit=memory_limit,
        threads=threads,
    )
    run_ids = run_campaign(database, order.plan(database), partial(LocalExecutor, jobs), experiment)
    return _frame(run_rows(database, run_ids))


def solution(database: Database, run_id: str) -> "pandas.DataFrame":
    """A run's verified solution, in the graph's own labels, as `show --solution` prints it."""
    from boundbook.catalog.warehouse.detail import run_solution

    return _frame(run_solution(database, run_id).rows())


def query(
    database: Database, sql: str, parameters: Sequence[Any] | Mapping[str, Any] | None = None
) -> "pandas.DataFrame":
    """One SELECT over the views, with values for its `?` or `$name` placeholders."""
    from boundbook.catalog.warehouse import Warehouse

    with Warehouse(database) as warehouse:
        return _frame(warehouse.query(sql, parameters))


def compare(
    database: Database,
    experiment: str | None = None,
    *,
    problem: "str | Problem | None" = None,
    graphs: Names = (),
    where: str | None = None,
    solvers: Solver | Iterable[Solver] = (),
    baseline: str | None = None,
    by: Names = (),
    time_to: Literal["proof", "target"] | None = None,
    shift: float = 1.0,
    all_versions: bool = False,
    layout: Literal["summary", "instances"] = "summary",
    columns: Names = (),
    published: Names = (),
    to: str | os.PathLike[str] | None = None,
) -> "pandas.DataFrame":
    """The table of `boundbook compare`, which `to` also saves, as .tex, .md or .csv.

    Its notes are logged, and kept in `attrs["notes"]`; `attrs["regressions"]` lists those.
    """
    from boundbook.catalog.problems.named import key_for_reading
    from boundbook.catalog.warehouse import Warehouse
    from boundbook.catalog.warehouse.compare import MEASURES, comparison_table
    from boundbook.catalog.warehouse.output.export import save_rows
    from boundbook.catalog.warehouse.selection import Selection

    if time_to is not None and time_to not in MEASURES:
        raise UsageError(unknown("time_to", time_to, MEASURES))
    chosen = key_for_reading(problem), _listed(graphs), where, experiment, _solver_names(solvers)
    options = {"baseline": baseline, "by": _listed(by), "shift": shift}
    with Warehouse(database) as warehouse:
        table = comparison_table(
            warehouse,
            Selection(*chosen, all_versions=all_versions),
            layout,
            _listed(columns),
            _listed(published),
            measure=time_to and MEASURES[time_to],
            **options,
        )
    for note in table.notes:
        logging.getLogger("boundbook").warning("%s", note)
    if to is not None:
        save_rows(table.rows, Path(to))
    frame = _frame(table.rows)
    frame.attrs.update(notes=table.notes, regressions=table.regressions)
    return frame


def remove(
    database: Database,
    *,
    runs: Names = (),
    solvers: Solver | Iterable[Solver] = (),
    versions: int | Iterable[int] = (),
    problem: "str | Problem | None" = None,
    graphs: Names = (),
    where: str | None = None,
    collections: Names = (),
    experiments: Names = (),
    keep_runs: bool = False,
) -> int:
    """As `boundbook remove --yes`: all or nothing. Returns the number of runs removed."""
    from boundbook.catalog.problems.named import key_for_reading
    from boundbook.catalog.removing import Removing

    removing = Removing(
        *(_listed(graphs), where, _listed(collections), _listed(experiments)),
        keep_runs=keep_runs,
        run_ids=_listed(runs),
        solvers=_solver_names(solvers),
        versions=_numbers(versions),
        problem=key_for_reading(problem),
    )
    removal = removing.carry_out(database, agree=lambda _removal: True)
    database.make_whole()
    return len(removal.runs)


def heavy_cliques(graph: "networkx.Graph", threshold: int = 0) -> Iterator[list[Hashable]]:
    """Each maximal clique whose weight reaches the threshold, as a list of the graph's nodes.

    The node attribute `weight` is the vertex weight, and 1 where it is missing. Cliques are found
    as they are asked for, in this process, and nothing is stored.
    """
    from boundbook.catalog.common.options import validated
    from boundbook.catalog.graphs.interchange import from_networkx
    from boundbook.solvers.heavy_cliques import iterate
    from boundbook.solvers.problems.heavy_cliques import HeavyCliquesParameters

    least = validated(HeavyCliquesParameters, {"threshold": threshold}, "heavy_cliques").threshold
    nodes = list(graph)
    cliques = iterate.heavy_cliques(from_networkx(graph)[0], least)
    return ([nodes[vertex] for vertex in clique.tolist()] for clique in cliques)


def _listed(names: Names) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _solvers(given: Solver | Iterable[Solver]) -> list[Solver]:
    return [given] if isinstance(given, str) or callable(given) else list(given)


def _solver_names(given: Solver | Iterable[Solver]) -> list[str]:
    from boundbook.catalog.runs.planning.lookup import name_of

    return [name_of(solver) for solver in _solvers(given)]


def _numbers(given: int | str | Iterable[int]) -> list[int]:
    from boundbook.catalog.common.sweeps import numbers_in

    if isinstance(given, str):
        return numbers_in(given)
    return [int(each) for each in (given if isinstance(given, Iterable) else [given])]


def _sweep(value: Any) -> Any:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else value


def _frame(rows: "pyarrow.Table") -> "pandas.DataFrame":
    """With nullable integers: as floats, large weights would lose digits."""
    import pandas
    import pyarrow

    nullable = {pyarrow.int64(): pandas.Int64Dtype(), pyarrow.bool_(): pandas.BooleanDtype()}
    return rows.replace_schema_metadata().to_pandas(types_mapper=nullable.get)
