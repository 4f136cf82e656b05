"""Splitting the compared instances into groups."""

import re
from collections.abc import Sequence

from boundbook.catalog.common.errors import BoundbookError, UsageError
from boundbook.catalog.warehouse.engine import Session

GROUPINGS = {
    "collection": "collection",
    "density_class": "density_class",
    "density": "density:0.1",
    "vertices": "vertices",
    "graph": "graph",
    "p": "p",
    "p/n": "p/n:0.1",
}
"""The usual groupings, and what each stands for."""

_FEATURES = """
    SELECT
        c.instance, c.graph, c.params, g.*, g.vertices AS n, g.edges AS m,
        (c.params ->> 'p')::BIGINT AS p, (c.params ->> 'threshold')::BIGINT AS threshold
    FROM compared c
    JOIN graphs g ON g.collection = c.collection AND g.name = c.graph
"""


def keep_groups(session: Session, by: Sequence[str]) -> None:
    """Make the table `grouped`: each compared instance's `group`, and that group's `place`."""
    if not by:
        session.keep("grouped", """SELECT instance, 'all' AS "group", 1 AS place FROM compared""")
        return
    labels, orders = zip(*(_label_and_order(GROUPINGS.get(each, each)) for each in by), strict=True)
    label = ", ".join(f"coalesce({each}, 'none')" for each in labels)
    try:
        session.keep(
            "grouped",
            f"""SELECT instance, concat_ws(', ', {label}) AS "group",
                dense_rank() OVER (ORDER BY {", ".join(orders)}) AS place FROM ({_FEATURES})""",
        )
    except BoundbookError as error:
        raise UsageError(f"--by {', '.join(by)}: {error}") from None


def _label_and_order(grouping: str) -> tuple[str, str]:
    """SQL for both. `EXPRESSION:WIDTH` gives bins that include their upper end."""
    if grouping == "density_class":
        return grouping, "list_position(['sparse', 'medium', 'dense'], density_class)"
    binned = re.fullmatch(r"(.*[^:]):\s*(\d+\.?\d*|\.\d+)", grouping)
    if not binned:
        return f"({grouping}\n)::VARCHAR", f"({grouping}\n)"
    width = float(binned[2])
    if not width:
        raise UsageError(f"--by {grouping}: the width of a bin must be positive.")
    # Rounded first, or 0.30000000000000004 would fall into the bin above 0.3.
    number = f"(ceil(round(({binned[1]}\n)::DOUBLE / {width}, 9)) + 0)"
    ends = f"printf('(%.12g, %.12g]', ({number} - 1) * {width}, {number} * {width})"
    return ends, number
