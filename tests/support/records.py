"""Writing runs with chosen figures straight into a database, true or not."""

import itertools
import time

import numpy as np
from sqlalchemy import insert, select

from boundbook.catalog.graphs.store import add_graph
from boundbook.catalog.storage import keys, schema
from boundbook.catalog.storage.codec import pack_ints
from boundbook.catalog.storage.database import insert_missing
from boundbook.solvers.graph import Graph

_ids = itertools.count()


def path(n):
    return Graph.from_edges(n, [(v, v + 1) for v in range(n - 1)])


class Records:
    def __init__(self, database):
        self.database = database

    def graph(self, name, graph, collection="c", labels=None):
        with self.database.write() as connection:
            return add_graph(connection, graph, name, collection, labels)

    def run(
        self,
        name,
        lower=None,
        upper=None,
        *,
        problem="clique",
        params=None,
        solver="auto",
        revision=1,
        exact=None,
        solution=None,
        steps=(),
        experiment=None,
        label=None,
        host="one",
        counters=None,
        log="",
        **columns,
    ):
        """Returns the run's id. `steps` are its improvements: seconds, lower and upper."""
        text = keys.params_json(params or {})
        instance = {"graph_hash": name.graph_hash, "problem": problem, "params": text}
        instance["id"] = keys.instance_id(*instance.values())
        config = {"problem": problem, "solver": solver, "revision": revision}
        config |= {"id": keys.content_key(*config.values()), "label": solver}
        config |= {"settings": "{}", "changed": "{}", "exact": exact, "first_used_at": time.time()}
        machine = {"id": host, "host": host, "system": "s", "processor": "p", "packages": "{}"}
        run_id = keys.content_key(next(_ids))
        run = {
            "id": run_id,
            "request": run_id,
            "instance_id": instance["id"],
            "name_id": name.id,
            "config_id": config["id"],
            "seed": 0,
            "threads": 1,
            "time_limit": 10.0,
            "status": "optimal" if lower is not None and lower == upper else "time_limit",
            "lower": lower,
            "upper": upper,
            "verified": (lower, upper) != (None, None),
            "seconds": 1.0,
            "timed_whole": False,
            "counters": keys.canonical_json(counters or {}),
            "machine_id": host,
            "started_at": time.time(),
            "ended_at": time.time(),
        } | columns
        with self.database.write() as connection:
            insert_missing(connection, schema.instances, [instance])
            insert_missing(connection, schema.configs, [config])
            insert_missing(connection, schema.machines, [machine | {"cores": 1, "memory": 1}])
            number = connection.scalar(insert(schema.runs).returning(schema.runs.c.number), run)
            packed = None if solution is None else pack_ints(np.array(solution, np.int64))
            connection.execute(insert(schema.outputs).values((number, log, packed, None)))
            for step, figures in enumerate(steps):
                connection.execute(insert(schema.improvements).values((number, step, *figures)))
        if experiment:
            self.adopt(experiment, run_id, label)
        return run_id

    def adopt(self, experiment, run_id, label=None):
        with self.database.write() as connection:
            number = connection.scalar(
                select(schema.runs.c.number).where(schema.runs.c.id == run_id)
            )
            insert_missing(connection, schema.experiments, [{"name": experiment, "created_at": 0}])
            connection.execute(insert(schema.experiment_runs).values((experiment, number, label)))
