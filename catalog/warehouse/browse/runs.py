"""Runs, and the values that they can be filtered by."""

from typing import Any

from sqlalchemy import exists, select

from boundbook.catalog.common.status import FAILED, Status
from boundbook.catalog.storage import schema
from boundbook.catalog.warehouse.browse.graphs import graph_condition
from boundbook.catalog.warehouse.browse.listing import Listing
from boundbook.catalog.warehouse.browse.live_warehouse import LiveWarehouse
from boundbook.catalog.warehouse.browse.overview import WITHOUT_A_BOUND, by_experiment
from boundbook.catalog.warehouse.clauses import among, equal, literal

_VERDICTS = {
    "failed": among("status", FAILED),
    "refuted": "refuted",
    "disputed": "disputed AND NOT refuted",
    "certified": "certified",
}
STATUSES = [*_VERDICTS, *(status.value for status in Status)]

# What is refuted is a run's bound, or else the unverified value of an imported one.
_DOUBTS = """
    SELECT
        r.id AS run_id, r.instance_id, r.config_id, d.refuted_by, d.disputed_by,
        if((q.sign = 1) <> (d.ruled_out AND d.refuted_by IS NOT NULL), 'upper', 'lower')
            AS doubted_side
    FROM internal.doubted_runs d
    JOIN stored.runs r USING (number)
    JOIN internal.questions q USING (instance_id)
"""
_SAME_QUESTION = """
    SELECT q.instance_id
    FROM internal.questions q JOIN internal.readings r USING (family, flipped, problem)
    WHERE internal.instance_id(r.graph_hash, r.key, q.params) = {}
"""


def runs(
    live: LiveWarehouse,
    *,
    experiment: str | None = None,
    collection: str | None = None,
    search: str | None = None,
    status: str | None = None,
    question: str | None = None,
    without_a_bound: bool = False,
    **columns: str | None,
) -> Listing:
    """The newest first. `columns` are columns of the view `runs`, with the values to have.

    A run is found under any name of its graph, and in an experiment under its label there.
    `question` is an instance's id, and stands for all instances that share its optimum.
    """
    conditions = [equal(**columns)]
    if graphs := graph_condition(collection, search):
        conditions.append(f"graph_hash IN (SELECT graph_hash FROM stored.names WHERE {graphs})")
    if status is not None:
        conditions.append(_VERDICTS.get(status, f"{equal(status=status)} AND NOT refuted"))
    if question is not None:
        conditions.append(f"instance_id IN ({_SAME_QUESTION.format(literal(question))})")
    if without_a_bound:
        conditions.append(f"instance_id IN (SELECT instance_id FROM ({WITHOUT_A_BOUND}))")
    source = f"SELECT * REPLACE ({live.true_status} AS status) FROM runs"
    if experiment is not None:
        labels = f"SELECT run_id, config FROM experiment_runs WHERE {equal(experiment=experiment)}"
        source = f"""SELECT r.* REPLACE (e.config AS config)
            FROM ({source}) r JOIN ({labels}) e USING (run_id)"""
    sql = f"""
        SELECT
            run_id, collection, graph, problem, params, config, version, config_id, seed, status,
            lower, upper, seconds, time_limit, verified, refuted, refuted_by, disputed, disputed_by,
            certified, late, imported, started_at, instance_id
        FROM ({source}) WHERE {" AND ".join(conditions)}
    """
    return Listing(live, sql, "started_at DESC, run_id")


def doubts(live: LiveWarehouse) -> list[dict[str, Any]]:
    """The runs that are refuted or disputed: by what, and on which of their sides."""
    return live.records(f"{_DOUBTS} ORDER BY r.number")


def progress_of(live: LiveWarehouse, run_id: str) -> object:
    """Something that changes whenever an unfinished run reports. The snapshot does not show it."""
    own = schema.runs.c.number == schema.progress.c.run_number
    is_asked = exists().where(own, schema.runs.c.id.startswith(run_id, autoescape=True))
    query = select(schema.progress).where(is_asked)
    with live.database.read() as connection:
        return hash(tuple(connection.execute(query).first() or ()))


def problems(live: LiveWarehouse, experiment: str | None = None) -> list[str]:
    """Those that were run, in the order of their first runs, which later runs do not change."""
    every = live.values("""
        SELECT c.problem FROM stored.runs r JOIN stored.configs c ON c.id = r.config_id
        GROUP BY c.problem ORDER BY min(r.number)
    """)
    if experiment is None:
        return every
    return [problem for problem in every if experiment in experiments(live, problem)]


def configs(
    live: LiveWarehouse, problem: str | None, experiment: str | None, versions: bool = False
) -> list[str]:
    """An experiment's own labels, if one is given. `versions` adds each of several by itself."""
    used = "SELECT DISTINCT config_id, NULL AS label FROM stored.runs"
    if experiment is not None:
        used = f"""SELECT DISTINCT r.config_id, e.label
            FROM stored.experiment_runs e JOIN stored.runs r ON r.number = e.run_number
            WHERE {equal(experiment=experiment)}"""
    found = live.records(f"""
        SELECT coalesce(u.label, c.label) AS label, list_sort(list(DISTINCT version)) AS versions
        FROM ({used}) u
        JOIN stored.configs c ON c.id = u.config_id
        JOIN internal.versions USING (config_id)
        WHERE {equal(problem=problem)} GROUP BY 1 ORDER BY 1
    """)
    labels = []
    for row in found:
        labels.append(row["label"])
        if versions and len(row["versions"]) > 1:
            labels += [f"{row['label']} [version {number}]" for number in row["versions"]]
    return labels


def experiments(live: LiveWarehouse, problem: str | None) -> list[str]:
    rows = by_experiment(live).to_pylist()
    return sorted({row["experiment"] for row in rows if problem in (None, row["problem"])})
