"""From a CSV with a row for each run to runs that are marked as imported.

They have no solution, so they can be listed and compared, but bound nothing.
"""

import logging
import time
from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from sqlalchemy import Connection

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.status import Status
from boundbook.catalog.graphs.names import Name
from boundbook.catalog.graphs.store import check_name
from boundbook.catalog.literature.graph_lookup import GraphLookup
from boundbook.catalog.literature.spreadsheet import BadCell
from boundbook.catalog.literature.table_file import Row, TableFile
from boundbook.catalog.problems.stored import store_if_named
from boundbook.catalog.published.claim import whole_bounds
from boundbook.catalog.runs.recording import record
from boundbook.catalog.storage.database import Database
from boundbook.catalog.storage.keys import canonical_json, content_key, instance_id
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.problems.definition import Problem

_TITLES = {
    "graph": (
        "instance",
        "graph",
        "instancename",
        "graphname",
        "file",
        "filename",
        "name",
        "dataset",
        "problem",
    ),
    "solver": ("config", "solver", "algorithm", "algo", "alg", "method", "heuristic", "solvername"),
    "seed": ("seed", "randomseed", "run", "trial", "repetition", "rep"),
    "value": (
        *("value", "objective", "objectivevalue", "obj", "objval", "bestvalue", "best", "result"),
        *(
            "cost",
            "size",
            "cliquesize",
            "solutionsize",
            "solution",
            "score",
            "primalbound",
            "primal",
        ),
    ),
    "bound": ("bound", "dualbound", "bestbound", "objbound", "dual"),
    "lower": ("lower", "lowerbound", "lb"),
    "upper": ("upper", "upperbound", "ub"),
    "seconds": (
        *("seconds", "time", "times", "timesec", "timesecs", "timeseconds", "runtime", "runtimes"),
        *("runtimesec", "walltime", "elapsed", "cputime", "cputimes", "cpus", "cpu", "secs", "sec"),
    ),
    "milliseconds": ("timems", "runtimems", "milliseconds", "ms"),
    "limit": ("timelimit", "timelimits", "timelimitsec", "limit", "limits", "timeout", "cutoff"),
    "problem": ("problem",),
    "params": ("params",),
}
_NUMBERS = ("value", "bound", "lower", "upper", "seconds", "milliseconds", "limit")


class Result(NamedTuple):
    name: Name
    params: str
    solver: str
    seed: int
    lower: int | None
    upper: int | None
    seconds: float | None
    time_limit: float | None
    source: str


def read_results(
    file: Path, problem: Problem, catalogue: GraphLookup, given: Mapping[str, Any]
) -> list[Result]:
    """`given` may have a `solver`, a `time_limit` and `params` for the rows that have none, and
    the `decimal` mark."""
    parameters = list(problem.parameters.model_fields)
    table = TableFile(file, _TITLES, parameters)
    _check_header(table, problem, given.get("solver"))
    results: dict[tuple[object, ...], Result] = {}
    repeats = Counter[tuple[object, ...]]()
    for row in table.rows(_NUMBERS, ["seed"], given.get("decimal")):
        if row.is_footer and not catalogue.matching(row.cells["graph"]):
            continue
        with table.at(row) as source:
            solver = row.cells.get("solver") or given.get("solver")
            if not solver or "graph" not in row.cells:
                raise BadCell(f"the {'solver' if 'graph' in row.cells else 'instance'} is empty")
            if row.cells.get("problem") in PROBLEMS.keys() - {problem.title}:
                raise BadCell(f"a run of {row.cells['problem']}, not of {problem.title}")
            for name, value in given.get("params", {}).items():
                row.cells.setdefault(f"parameter {name}", value)
            graph = catalogue.one(row.cells["graph"])
            params = row.params(problem, [*parameters, *given.get("params", {})])
            seconds, limit = _times(row, given.get("time_limit"))
            run = graph.graph_hash, params, solver, limit
            seed = row.count("seed")
            seed = repeats[run] if seed is None else seed
            repeats[run] += 1
            if earlier := results.get((*run, seed)):
                raise BadCell(f"the same instance, solver and seed as in {earlier.source}")
            figures = *_bounds(row, problem), seconds, limit
            results[*run, seed] = Result(graph, params, solver, seed, *figures, source)
    if not results:
        raise BoundbookError(f"{file}: has no row with a run.")
    return list(results.values())


def store_results(
    database: Database, problem: Problem, results: list[Result], experiment: str | None
) -> list[str]:
    """The id of each run. A row that was imported before gives the run that it gave then."""
    if experiment is not None:
        check_name("set of runs", experiment)
    keys = [_key(problem, result) for result in results]
    with database.write() as connection:
        store_if_named(connection, problem.name)
        known = record.attempts_at(connection, keys)
        attempts = [
            record.latest_done(known[key]) or _insert(connection, problem, result, key)
            for key, result in zip(keys, results, strict=True)
        ]
        if experiment is not None:
            record.add_to_experiment(connection, experiment, [(each, None) for each in attempts])
    new = sum(not known[key] for key in keys)
    logging.getLogger("boundbook").info(
        f"{len(keys)} runs, {new} of them new. They are unverified, and never enter best_bounds."
    )
    return [attempt.run_id for attempt in attempts]


def _check_header(table: TableFile, problem: Problem, solver: str | None) -> None:
    solution_side = "lower" if problem.sense == "max" else "upper"
    missing = ["the instance"] * ("graph" not in table.columns)
    missing += ["the value"] * (not table.columns.keys() & {"value", solution_side})
    missing += ["the solver (or give --solver NAME)"] * (
        "solver" not in table.columns and not solver
    )
    if missing:
        raise BoundbookError(
            f"{table.file}: no column for {', '.join(missing)}. The usual titles are instance,"
            " solver, seed, value, and perhaps bound, time and limit."
        )


def _bounds(row: Row, problem: Problem) -> tuple[int | None, int | None]:
    sides = ("lower", "upper") if problem.sense == "max" else ("upper", "lower")
    value, bound = (
        row.exact(own if own in row.cells else side)
        for own, side in zip(("value", "bound"), sides, strict=True)
    )
    if value is not None and abs(value - round(value)) > Decimal("1e-6"):
        raise BadCell(f"the value {value} is not whole; give a row for each run, not their mean")
    lower, upper = whole_bounds(*((value, bound) if problem.sense == "max" else (bound, value)))
    if lower is not None and upper is not None and lower > upper:
        raise BadCell(f"the value {value} lies beyond its own bound {bound}")
    return lower, upper


def _times(row: Row, default_limit: float | None) -> tuple[float | None, float | None]:
    seconds, milliseconds, limit = map(row.number, ("seconds", "milliseconds", "limit"))
    if seconds is None and milliseconds is not None:
        seconds = milliseconds / 1000
    time_limit = default_limit if limit is None else float(limit)
    if (seconds or 0) < 0 or not (time_limit is None or 0 < time_limit < 1e30):
        raise BadCell("a time cannot be negative, and a limit must be positive")
    return None if seconds is None else float(seconds), time_limit


def _key(problem: Problem, result: Result) -> str:
    instance = instance_id(result.name.graph_hash, problem.name, result.params)
    return content_key(instance, "imported table", canonical_json(result[2:-1]))


def _insert(connection: Connection, problem: Problem, result: Result, key: str) -> record.Attempt:
    config = {"id": content_key(problem.name, "imported table", result.solver), "revision": 0}
    config |= {"problem": problem.name, "solver": result.solver, "label": result.solver}
    config |= {"settings": "{}", "changed": "{}", "checksum": "imported"}
    value, _ = problem.lower_and_upper(result.lower, result.upper)
    ran_out = result.time_limit is not None and (result.seconds or 0) >= result.time_limit
    figures = ("seed", "lower", "upper", "seconds", "time_limit")
    return record.insert_run(
        connection,
        result.name,
        result.params,
        config,
        **{name: getattr(result, name) for name in figures},
        request=key,
        threads=1,
        status=Status.TIME_LIMIT if ran_out or value is None else Status.FEASIBLE,
        imported=True,
        message=f"unverified: imported from {result.source}",
        ended_at=time.time(),
    )
