"""The database at a glance."""

from typing import Any

import pyarrow as pa
from sqlalchemy import select

from boundbook.catalog.common.arrow import from_rows
from boundbook.catalog.common.status import FAILED
from boundbook.catalog.results.liveness import is_alive
from boundbook.catalog.storage import schema
from boundbook.catalog.warehouse.browse.listing import Listing
from boundbook.catalog.warehouse.browse.live_warehouse import LiveWarehouse
from boundbook.catalog.warehouse.clauses import among

_FAILED = among("status", FAILED)


def totals(live: LiveWarehouse) -> dict[str, Any]:
    return live.records(f"""
        SELECT
            (SELECT count(*) FROM stored.names) AS graphs,
            count(*) AS runs,
            count(*) FILTER ({_FAILED}) AS failed,
            coalesce(sum(seconds), 0) AS seconds
        FROM stored.runs
    """)[0]


def by_problem(live: LiveWarehouse) -> pa.Table:
    return live.query("""
        WITH bounded AS (
            SELECT problem, count(*) AS instances, count(*) FILTER (proved) AS proved
            FROM best_bounds GROUP BY problem
        ),
        tried AS (
            SELECT c.problem, count(DISTINCT c.id) AS configs, count(*) AS runs
            FROM stored.runs r JOIN stored.configs c ON c.id = r.config_id GROUP BY c.problem
        )
        SELECT
            problem,
            coalesce(instances, 0) AS instances,
            coalesce(proved, 0) AS proved,
            coalesce(configs, 0) AS configs,
            coalesce(runs, 0) AS runs
        FROM bounded FULL JOIN tried USING (problem)
        ORDER BY problem
    """)


def by_experiment(live: LiveWarehouse) -> Listing:
    sql = """
        SELECT
            e.experiment, c.problem, count(DISTINCT c.id) AS configs, count(*) AS runs,
            make_timestamp((max(r.started_at) * 1e6)::BIGINT) AS last_run
        FROM stored.experiment_runs e
        JOIN stored.runs r ON r.number = e.run_number
        JOIN stored.configs c ON c.id = r.config_id
        GROUP BY e.experiment, c.problem
    """
    return Listing(live, sql, "last_run DESC, experiment, problem")


def unended_campaigns(live: LiveWarehouse) -> pa.Table:
    """Each `run` command that goes on, or that vanished and has not been cleared up after."""
    campaigns = schema.campaigns
    with live.database.read() as connection:
        unended = select(campaigns).where(campaigns.c.ended_at.is_(None))
        found = connection.execute(unended.order_by(campaigns.c.started_at)).all()
    counts = live.records(f"""
        SELECT
            campaign_id,
            count(ended_at) AS done,
            count(*) FILTER (status = 'running') AS running,
            count(*) FILTER ({_FAILED}) AS failed
        FROM stored.runs WHERE {among("campaign_id", (campaign.id for campaign in found))}
        GROUP BY campaign_id
    """)
    progress = {row["campaign_id"]: (row["done"], row["running"], row["failed"]) for row in counts}
    texts = dict.fromkeys(["campaign", "experiment", "host", "state"], str)
    numbers = dict.fromkeys(["to_run", "done", "running", "failed"], int)
    rows = [
        (
            *(each.id, each.experiment, each.host, "running" if is_alive(each) else "vanished"),
            *(each.to_run, *progress.get(each.id, (0, 0, 0))),
            each.heartbeat_at - each.started_at,
        )
        for each in found
    ]
    return from_rows(texts | numbers | {"seconds": float}, rows)
