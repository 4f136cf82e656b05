"""The LP bound after each round of clique cuts: `python -m benchmarks.clique_cuts MIPLIB3_FOLDER`.

Fails if a bound falls or passes a known optimum, or if that of air04 does not rise.
"""

import json
import sys
import time
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

import typer
from sqlalchemy import select

from boundbook.catalog.formats.detection.suffixes import stem
from boundbook.catalog.ingest import ImportOptions, import_sources
from boundbook.catalog.storage import schema
from boundbook.catalog.storage.database import Database
from boundbook.catalog.storage.opening import open_database

OPTIMA = {
    "air03": 340160,
    "air04": 56137,
    "air05": 26374,
    "l152lav": 4722,
    "mod010": 6548,
    "p0033": 3089,
    "lseu": 1120,
}
"""From MIPLIB 3, whose models all minimise."""
NOISE = 1e-9


def main(
    folder: Path,
    rounds: int = 10,
    db: Annotated[str | None, typer.Option(help="Keep the graphs in this database.")] = None,
) -> None:
    models = sorted(folder.glob("*.mps*"))
    faults = [] if models else [f"{folder}: has no MPS files."]
    print("| model | vertices | edges | CPU seconds | optimum | LP bound after round 0, 1… |")
    print("|---|---|---|---|---|---|")
    with TemporaryDirectory() as scratch, open_database(db or Path(scratch, "cuts.db")) as database:
        for path in models:
            faults += report(database, path, ImportOptions(collection=folder.name, rounds=rounds))
    sys.exit("\n".join(faults) or 0)


def report(database: Database, path: Path, options: ImportOptions) -> list[str]:
    """Print a model's row, with the size of its last graph, and return what is wrong."""
    start = time.process_time()
    summary = import_sources(database, [str(path)], options)
    seconds = time.process_time() - start
    if summary.refusals:
        return summary.refusals
    with database.read() as connection:
        ids = schema.names.c.id.in_([name.id for name in summary.names])
        notes = map(json.loads, connection.scalars(select(schema.names.c.notes).where(ids)))
        bounds = [note["lp_bound"] for note in sorted(notes, key=lambda note: note["round"])]
    model, last = stem(path.name), summary.names[-1]
    shown = ", ".join(f"{bound:.2f}" for bound in bounds)
    cells = [model, last.vertices, last.edges, f"{seconds:.1f}", OPTIMA.get(model, ""), shown]
    print("|", " | ".join(map(str, cells)), "|", flush=True)
    checks = {
        "falls": any(new < old - NOISE * abs(old) for old, new in pairwise(bounds)),
        "passes the optimum": model in OPTIMA and max(bounds) > OPTIMA[model],
        "does not rise": model == "air04" and bounds[-1] <= bounds[0],
    }
    return [f"{model}: the bound {fault}." for fault, is_so in checks.items() if is_so]


if __name__ == "__main__":
    typer.run(main)
