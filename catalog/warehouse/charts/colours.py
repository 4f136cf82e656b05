"""The look of each config, which is the same on every page and in every file."""

from boundbook.catalog.warehouse.charts.style import Look, look
from boundbook.catalog.warehouse.engine import Warehouse

# Within a problem, configs take the palette's places in the order of their first runs, so a new
# config or a filter never changes another's. The first place is kept for `auto`.
_PLACES = """
    WITH firsts AS (
        SELECT c.id, c.problem, c.label, min(r.number) AS first_run
        FROM stored.runs r JOIN stored.configs c ON c.id = r.config_id
        GROUP BY ALL
    ),
    marked AS (
        SELECT *, label = 'auto' AND first_run = min(first_run) OVER same_label AS is_default
        FROM firsts WINDOW same_label AS (PARTITION BY problem, label)
    )
    SELECT id, CASE WHEN is_default THEN 0 ELSE row_number() OVER in_order END AS place
    FROM marked WINDOW in_order AS (PARTITION BY problem, is_default ORDER BY first_run)
"""


def config_looks(warehouse: Warehouse) -> dict[str, Look]:
    """By the config's id."""
    return {row["id"]: look(row["place"]) for row in warehouse.query(_PLACES).to_pylist()}
