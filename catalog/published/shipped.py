"""The claims that come with boundbook. The views add them to those of every database."""

import tomllib
from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from pathlib import Path

import pyarrow as pa

from boundbook.catalog.common.arrow import from_rows
from boundbook.catalog.published.claim import Claim, whole_bounds
from boundbook.catalog.storage.keys import params_json

_COLUMNS = {
    "id": str,
    **dict.fromkeys(Claim._fields, str),
    **dict.fromkeys(("vertices", "edges", "lower", "upper"), int),
    "seconds": float,
    "of_complement": bool,
    "positive_weight": int,
}


@cache
def shipped_claims() -> pa.Table:
    files = sorted(Path(__file__).with_name("tables").glob("*.toml"))
    rows = [(claim.id, *claim, *more) for file in files for claim, *more in _read(file)]
    return from_rows(_COLUMNS, rows)


def _read(file: Path) -> Iterator[tuple[Claim, bool, int | None]]:
    """Each claim; whether its graph's name is known to mean the complement; its positive weight."""
    table = tomllib.loads(file.read_text(encoding="utf-8"), parse_float=Decimal)
    for name, graph in table["graphs"].items():
        for values in graph["claims"]:
            row = dict(zip(table["columns"], values, strict=False))
            claim = Claim(
                name,
                graph["vertices"],
                graph["edges"],
                table["problem"],
                params_json({"p": row.get("p")}),
                *whole_bounds(row.get("lower"), row.get("upper")),
                table["citation"],
                row.get("method"),
                row.get("seconds"),
                "shipped",
            )
            yield claim, graph.get("of_complement", False), graph.get("positive_weight")
