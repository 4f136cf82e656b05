"""Rows in memory, which answer as a `Listing` does."""

import re
from dataclasses import dataclass

import pyarrow as pa
import pyarrow.compute as pc

_NUMBER = re.compile(r"((?:^-)?\d+)")


@dataclass(frozen=True)
class Held:
    rows: pa.Table

    def count(self) -> int:
        return len(self.rows)

    def part(self, start: int, size: int, sort: str | None, descending: bool) -> pa.Table:
        order = self._order(sort, descending)
        if order is None:
            return self.rows.slice(start, size)
        return self.rows.take(order.slice(start, size))

    def whole(self, sort: str | None, descending: bool) -> pa.Table:
        return self.part(0, len(self.rows), sort, descending)

    def _order(self, sort: str | None, descending: bool) -> pa.Array | None:
        if sort not in self.rows.column_names or pa.types.is_nested(self.rows[sort].type):
            return None
        keys = self.rows[sort].combine_chunks()
        if pa.types.is_string(keys.type) and not str(sort).endswith("_id"):
            texts = sorted(keys.unique().drop_null().to_pylist(), key=_naturally)
            keys = pc.index_in(keys, pa.array(texts, keys.type))
        return pc.array_sort_indices(keys, "descending" if descending else "ascending")


def _naturally(text: str) -> list[tuple[float, str]]:
    """Vertex 2 before vertex 10, and p=2 before p=10."""
    parts = _NUMBER.split(text)
    return [(float(part) if place % 2 else 0, part) for place, part in enumerate(parts)]
