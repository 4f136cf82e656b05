"""Rows that are too many to show at once."""

from dataclasses import dataclass

import pyarrow as pa

from boundbook.catalog.warehouse.browse.live_warehouse import LiveWarehouse


@dataclass(frozen=True)
class Listing:
    live: LiveWarehouse
    sql: str
    order: str
    """It leaves no ties, or a row could be on two pages."""

    def count(self) -> int:
        return int(self.live.values(f"SELECT count(*) FROM ({self.sql})")[0])

    def part(self, start: int, size: int, sort: str | None, descending: bool) -> pa.Table:
        return self.live.query(f"{self._sorted(sort, descending)} LIMIT {size} OFFSET {start}")

    def whole(self, sort: str | None, descending: bool) -> pa.Table:
        return self.live.warehouse.query(self._sorted(sort, descending))

    def _sorted(self, column: str | None, descending: bool) -> str:
        keys = []
        if column == "params":
            keys = ["length(params)", "params"]  # p=2 before p=10
        elif column and column in self.live.query(f"FROM ({self.sql}) LIMIT 0").column_names:
            keys = [f'"{column}"']
        direction = "DESC" if descending else "ASC"
        order = [*(f"{key} {direction} NULLS LAST" for key in keys), self.order]
        return f"FROM ({self.sql}) ORDER BY {', '.join(order)}"
