"""What the scripts that sum up an experiment read."""

from typing import Any

from boundbook.catalog.storage.opening import open_database
from boundbook.catalog.warehouse import Warehouse

_LATEST = """
SELECT * FROM runs WHERE run_id IN (SELECT run_id FROM experiment_runs WHERE experiment = ?)
QUALIFY row_number() OVER (PARTITION BY instance_id, config_id ORDER BY started_at DESC) = 1
ORDER BY problem, graph, params
"""


def latest_runs(experiment: str, db: str | None) -> list[dict[str, Any]]:
    """The experiment's last run of each config on each instance, as rows of the view `runs`."""
    with open_database(db, read_only=True) as database, Warehouse(database) as warehouse:
        return warehouse.query(_LATEST, [experiment]).to_pylist()
