"""How far a database's runs have come."""

from typing import NamedTuple

from sqlalchemy import Connection, func, select

from boundbook.catalog.storage import schema


class Watermark(NamedTuple):
    """Within one generation, runs are only added, and one that has ended never changes."""

    generation: str
    last: int
    unfinished: tuple[int, ...]

    def precedes(self, other: "Watermark") -> bool:
        return self.generation == other.generation and self.last <= other.last


def current_watermark(connection: Connection) -> Watermark:
    runs = schema.runs.c
    return Watermark(
        connection.execute(select(schema.ledger.c.generation)).scalar_one(),
        connection.scalar(select(func.max(runs.number))) or 0,
        tuple(sorted(connection.scalars(select(runs.number).where(runs.ended_at.is_(None))))),
    )
