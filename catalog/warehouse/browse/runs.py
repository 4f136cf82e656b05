"""Runs, and the values that they can be filtered by."""

from boundbook.catalog.common.status import Status
from boundbook.catalog.warehouse.browse.listing import Listing
from boundbook.catalog.warehouse.browse.live_warehouse import LiveWarehouse
from boundbook.catalog.warehouse.browse.overview import by_experiment
from boundbook.catalog.warehouse.clauses import equal, like

STATUSES = [status.value for status in Status]


def runs(
    live: LiveWarehouse,
    *,
    experiment: str | None = None,
    search: str | None = None,
    **columns: str | None,
) -> Listing:
    """The newest first. `columns` are columns of the view `runs`, with the values to have."""
    conditions = [equal(**columns), like("graph", search)]
    if experiment is not None:
        members = f"SELECT run_id FROM experiment_runs WHERE {equal(experiment=experiment)}"
        conditions.append(f"run_id IN ({members})")
    sql = f"""
        SELECT
            run_id, collection, graph, problem, params, config, config_id, seed, status, lower,
            upper, seconds, time_limit, verified, started_at
        FROM runs WHERE {" AND ".join(conditions)}
    """
    return Listing(live, sql, "started_at DESC, run_id")


def problems(live: LiveWarehouse) -> list[str]:
    """Those that were run, in the order of their first runs, which later runs do not change."""
    return live.values("""
        SELECT c.problem FROM stored.runs r JOIN stored.configs c ON c.id = r.config_id
        GROUP BY c.problem ORDER BY min(r.number)
    """)


def configs(live: LiveWarehouse, problem: str | None) -> list[str]:
    where = equal(problem=problem)
    return live.values(f"SELECT DISTINCT label FROM stored.configs WHERE {where} ORDER BY 1")


def experiments(live: LiveWarehouse, problem: str | None) -> list[str]:
    sql = f"SELECT DISTINCT experiment FROM ({by_experiment(live).sql})"
    return live.values(f"{sql} WHERE {equal(problem=problem)} ORDER BY 1")
