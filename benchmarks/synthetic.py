"""A database of made-up runs, of any size, for measuring what reads it.

The figures are drawn at random and no solution is stored, so `audit` rejects every run.
"""

import itertools
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from boundbook.catalog.graphs import store
from boundbook.catalog.graphs.names import Name
from boundbook.catalog.storage import keys, schema
from boundbook.catalog.storage.opening import open_database
from boundbook.solvers.graph import Graph

EXPERIMENT = "synthetic"
PROBLEM = "cluster-editing"
SOLVERS = ("auto", "branch-and-cut", "branch-and-price", "compact", "plain")
SEEDS = 2
TIME_LIMIT = 60.0
STEPS = 4
"""Improvements in each run."""

_RUNS_PER_GRAPH = 200
_RUNS_PER_INSTANCE = len(SOLVERS) * SEEDS

Rows = dict[str, list[tuple[Any, ...]]]


def synthetic_database(path: str | Path, runs: int) -> None:
    """Make a new SQLite database with about this many runs, all in one experiment."""
    rng = np.random.default_rng(0)
    with open_database(path) as database, database.write() as connection:
        connection.exec_driver_sql("PRAGMA cache_size = -500000")
        connection.execute(schema.experiments.insert().values(name=EXPERIMENT, created_at=0))
        machine = {"id": "m", "host": "host", "system": "Linux", "processor": "x86_64"}
        connection.execute(
            schema.machines.insert().values(**machine, cores=8, memory=2**34, packages="{}")
        )
        config = {
            "problem": PROBLEM,
            "revision": 1,
            "settings": "{}",
            "changed": "{}",
            "exact": True,
        }
        connection.execute(
            schema.configs.insert(),
            [config | {"id": keys.content_key(s), "solver": s, "label": s} for s in SOLVERS],
        )
        numbers = itertools.count(1)
        for index in range(max(1, runs // _RUNS_PER_GRAPH)):
            n = int(rng.integers(45, 100))
            graph = Graph.from_matrix(rng.random((n, n)) < rng.uniform(0.1, 0.9))
            name = store.add_graph(connection, graph, f"g{index}", f"set{index % 4}")
            for table, rows in _rows_of(name, numbers, rng).items():
                marks = ", ".join("?" * len(rows[0]))
                connection.exec_driver_sql(f"INSERT INTO {table} VALUES ({marks})", rows)


def _rows_of(name: Name, numbers: Iterator[int], rng: np.random.Generator) -> Rows:
    instances: list[tuple[Any, ...]] = []
    runs: list[tuple[Any, ...]] = []
    steps: list[tuple[Any, ...]] = []
    for p in range(2, 2 + 2 * _RUNS_PER_GRAPH // _RUNS_PER_INSTANCE, 2):
        params = keys.params_json({"p": p})
        instance = keys.instance_id(name.graph_hash, PROBLEM, params)
        instances.append((instance, name.graph_hash, PROBLEM, params))
        optimum = 100 + name.edges // 2 + (p - 12) ** 2 // 4
        needed = np.exp(rng.normal(1, 2) + rng.normal(0, 0.5, _RUNS_PER_INSTANCE)).tolist()
        for (rank, solver), seed in itertools.product(enumerate(SOLVERS), range(SEEDS)):
            number, seconds = next(numbers), min(TIME_LIMIT, needed.pop() * 1.5**rank)
            slack = 0 if seconds < TIME_LIMIT else 1 + rank
            lower, upper = optimum - 3 * slack, optimum + slack // 2
            key, started = keys.content_key(number), time.time() - 1e7 + number
            counters = f'{{"fractional_bound":{lower - 0.25},"nodes":{int(seconds * 997)}}}'
            run = (number, key[:14], key, instance, name.id, keys.content_key(solver), seed)
            result = ("time_limit" if slack else "optimal", lower, upper, seconds, seconds)
            runs.append((*run, *result, counters, started, started + seconds, *_CONSTANTS.values()))
            for step, left in enumerate(reversed(range(STEPS))):
                steps.append((number, step, seconds / 3**left, lower - 9 * left, upper + 2 * left))
    return {
        "instances (id, graph_hash, problem, params)": instances,
        f"runs ({_VARYING}, {', '.join(_CONSTANTS)})": runs,
        "improvements (run_number, step, seconds, lower, upper)": steps,
        "experiment_runs (experiment, run_number)": [(EXPERIMENT, run[0]) for run in runs],
    }


_VARYING = (
    "number, id, request, instance_id, name_id, config_id, seed,"
    " status, lower, upper, seconds, cpu_seconds, counters, started_at, ended_at"
)
_CONSTANTS = {
    "threads": 1,
    "time_limit": TIME_LIMIT,
    "verified": True,
    "peak_memory": 2**27,
    "timed_whole": False,
    "machine_id": "m",
}
