"""A database with a case of everything that a page could misreport. Its figures are made up."""

from types import SimpleNamespace

import networkx as nx
from sqlalchemy import insert, select, update

from boundbook.catalog.derive import derive
from boundbook.catalog.graphs.interchange import from_networkx
from boundbook.catalog.storage import schema
from boundbook.solvers.graph import Graph
from tests.support.graphs import random_weighted_graph
from tests.support.records import Records, path

FINDER = "Finder, A long title on large cliques that no column of a table is wide enough for, 2001"
PROVER = "Prover, Upper bounds on ω, 2002"
CLAIMS = f"""graph,vertices,edges,problem,lower,upper,citation,method
petersen,10,15,clique,2,,"{FINDER}",
petersen,10,15,clique,,4,"{PROVER}",
doubtful,7,6,clique,3,,"{FINDER}",
g1,11,10,weighted-clique,9,9,"{PROVER}",theirs
"""
LONG_LABEL = "tabu(iterations=1000), under a label that goes on for longer than any legend is wide"
RACE = {
    # The value, the bound and the seconds on g1 to g4.
    "auto": [(9, 9, 1.0), (9, 9, 1.0), (9, 9, 4.0), (8, 12, 10.0)],
    "tabu": [(9, None, 0.1), (9, None, 0.1), (6, None, 2.0), (None, None, 1.0)],
    "tabu(iterations=1000)": [(9, None, 3.0), (9, None, 1.0), (9, None, 2.0), (10, None, 5.0)],
}
LOG = "".join(f"\x1b[1;32mstep {step}\x1b[0m\n" for step in range(200)) + "the last word"


def fill(database):
    """Returns the ids of the runs that tests look at."""
    records, ids = Records(database), SimpleNamespace()
    graph, labels = from_networkx(nx.karate_club_graph())
    karate = records.graph("karate", graph, "known", labels)
    records.graph("zachary", graph, "second")
    derive(database, "complement", [karate], {})
    ids.true = records.run(karate, 5, 5, solution=[0, 1, 2, 3, 13], steps=[(0.5, 5, 5)], log=LOG)
    ids.refuted = records.run(karate, 2, 2, solver="boaster", solution=[0, 1], steps=[(0.1, 2, 2)])
    ids.disputed = records.run(records.graph("doubtful", path(7)), 2, 2, solution=[0, 1])

    petersen = records.graph("petersen", from_networkx(nx.petersen_graph())[0], "known")
    ids.matching = records.run(petersen, 2, solver="tabu", status="feasible", solution=[0, 1])
    barren = records.graph("barren", Graph.from_edges(1000, []))
    ids.empty_handed = records.run(barren, status="time_limit")
    records.run(barren, status="invalid", seed=1)
    records.run(barren, status="error", seed=2)

    ids.certified = records.run(records.graph("sure", path(4)), 2, 2, solution=[0, 1])
    ids.half_certified = records.run(records.graph("unsure", path(5)), 2, 2, solution=[0, 1])
    _certify(database, ids.certified, 2)
    _certify(database, ids.half_certified, 3)

    weighted = records.graph("signed", random_weighted_graph(8))
    records.run(weighted, 3, 30, problem="clique-partitioning", solution=[0] * 8)
    _race(records)
    return ids


def _certify(database, run_id, bound):
    with database.write() as connection:
        number = connection.scalar(select(schema.runs.c.number).where(schema.runs.c.id == run_id))
        connection.execute(insert(schema.certificates).values((number, bound, 1234, 0.5, b"")))


def _race(records):
    """In the experiment `race`, and under other labels in `renamed`."""
    names = [records.graph(f"g{number}", path(10 + number), "races") for number in range(1, 5)]
    labels = {"auto": "exact", "tabu(iterations=1000)": LONG_LABEL}
    for config, results in RACE.items():
        for name, (value, bound, seconds) in zip(names, results, strict=True):
            status = "optimal" if value == bound else "time_limit" if bound else "feasible"
            run_id = records.run(
                name,
                value,
                bound,
                problem="weighted-clique",
                solver=config,
                status=status if value else "error",
                seconds=seconds,
                steps=[(seconds, value, bound)] * bool(value),
                experiment="race",
            )
            if config in labels:
                records.adopt("renamed", run_id, labels[config])
    with records.database.write() as connection:
        for label, iterations in (("tabu", 10), ("tabu(iterations=1000)", 1000)):
            these = update(schema.configs).where(schema.configs.c.label == label)
            settings = f'{{"iterations":{iterations}}}'
            connection.execute(these.values(solver="tabu", settings=settings))
