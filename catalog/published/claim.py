"""A published bound."""

import math
from decimal import Decimal
from typing import NamedTuple

from boundbook.catalog.storage.keys import canonical_json, content_key

_SLACK = Decimal("1e-6")
"""A solver's 112.0000001 stands for 112, and proves no 113."""


class Claim(NamedTuple):
    """The graph is named as the source names it; the views match it to the catalogue."""

    graph: str
    vertices: int
    edges: int
    problem: str
    params: str
    lower: int | None
    upper: int | None
    citation: str
    method: str | None
    seconds: float | None
    source: str

    @property
    def id(self) -> str:
        """The same for the same statement, wherever it was read."""
        return content_key(canonical_json(self[: self._fields.index("seconds")]))


def whole_bounds(lower: Decimal | None, upper: Decimal | None) -> tuple[int | None, int | None]:
    """Every optimum is an integer, so fractional bounds are rounded towards it."""
    return (
        None if lower is None else math.ceil(lower - _SLACK),
        None if upper is None else math.floor(upper + _SLACK),
    )
