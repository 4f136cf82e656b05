"""The database at a glance."""

from typing import Any

import pyarrow as pa

from boundbook.catalog.common.arrow import from_rows
from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.status import FAILED
from boundbook.catalog.results.campaign_progress import campaign_rows
from boundbook.catalog.warehouse.browse.live_warehouse import LiveWarehouse
from boundbook.catalog.warehouse.clauses import among

_NOT_BOUNDED = """
    SELECT r.instance_id, i.problem, r.infeasible
    FROM (
        SELECT instance_id, bool_or(status = 'infeasible') AS infeasible
        FROM stored.runs GROUP BY instance_id
    ) r
    JOIN stored.instances i ON i.id = r.instance_id
    ANTI JOIN best_bounds USING (instance_id)
"""
WITHOUT_A_BOUND = f"{_NOT_BOUNDED} WHERE NOT infeasible"
"""The instances that were run, and of which nothing is known all the same."""

_CAMPAIGN_COLUMNS = {
    **dict.fromkeys(["campaign", "experiment", "host", "state"], str),
    **dict.fromkeys(["requested", "done", "failed", "running", "waiting"], int),
    **dict.fromkeys(["seconds", "seconds_left"], float),
}


def sizes(live: LiveWarehouse) -> dict[str, int]:
    return live.records("""
        SELECT (SELECT count(*) FROM stored.names) AS graphs, count(*) AS runs FROM stored.runs
    """)[0]


def totals(live: LiveWarehouse) -> dict[str, Any]:
    of_runs = live.records(f"""
        SELECT
            count(*) FILTER ({among(live.true_status, FAILED)}) AS failed,
            count(refuted_by) AS refuted,
            count(disputed_by) FILTER (refuted_by IS NULL) AS disputed,
            coalesce(sum(seconds), 0) AS seconds
        FROM stored.runs LEFT JOIN internal.doubted_runs USING (number)
    """)
    return sizes(live) | of_runs[0]


def by_problem(live: LiveWarehouse) -> pa.Table:
    """Each instance is `proved`, has a `gap`, has `no_bound`, or is `infeasible`."""
    return live.query(f"""
        WITH instances AS (
            SELECT problem, if(proved, 'proved', 'gap') AS state, certified FROM best_bounds
            UNION ALL
            SELECT problem, if(infeasible, 'infeasible', 'no bound'), false FROM ({_NOT_BOUNDED})
        ),
        counted AS (
            SELECT
                problem,
                count(*) AS instances,
                count(*) FILTER (state = 'proved') AS proved,
                count(*) FILTER (certified) AS certified,
                count(*) FILTER (state = 'gap') AS gap,
                count(*) FILTER (state = 'no bound') AS no_bound,
                count(*) FILTER (state = 'infeasible') AS infeasible
            FROM instances GROUP BY problem
        ),
        tried AS (
            SELECT c.problem, count(DISTINCT c.id) AS configs, count(*) AS runs
            FROM stored.runs r JOIN stored.configs c ON c.id = r.config_id GROUP BY c.problem
        )
        SELECT counted.*, coalesce(configs, 0) AS configs, coalesce(runs, 0) AS runs
        FROM counted LEFT JOIN tried USING (problem)
        ORDER BY problem
    """)


def by_experiment(live: LiveWarehouse) -> pa.Table:
    return live.query("""
        SELECT
            e.experiment, c.problem, count(DISTINCT c.id) AS configs, count(*) AS runs,
            make_timestamp((max(r.started_at) * 1e6)::BIGINT) AS last_run
        FROM stored.experiment_runs e
        JOIN stored.runs r ON r.number = e.run_number
        JOIN stored.configs c ON c.id = r.config_id
        GROUP BY e.experiment, c.problem
        ORDER BY last_run DESC, experiment, problem
    """)


def campaigns(live: LiveWarehouse, last: int) -> pa.Table:
    """The rows of `boundbook status`, the newest first."""
    rows = reversed(campaign_rows(live.database, None, last))
    return from_rows(_CAMPAIGN_COLUMNS, [[row[name] for name in _CAMPAIGN_COLUMNS] for row in rows])


def unfinished_campaign(live: LiveWarehouse, experiment: str) -> dict[str, Any] | None:
    """An experiment's latest campaign, if that was stopped or still goes on."""
    try:
        rows = campaign_rows(live.database, experiment, 1)
    except BoundbookError:
        return None  # only the snapshot still has the experiment
    return rows[-1] if rows and rows[-1]["state"] != "finished" else None
