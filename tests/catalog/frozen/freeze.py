"""Freeze a database of the current revision: `python -m tests.catalog.frozen.freeze`.

It makes the folder `NNNN` beside this file, which is never edited afterwards:

| file | holds |
|---|---|
| `frozen.db` | what the commands below made of the folder `inputs` |
| `shown.json` | what this release showed of it, and the text of those inputs |
"""

import getpass
import json
import shutil
import socket
import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from boundbook.catalog.graphs.export import export_graphs
from boundbook.catalog.graphs.names import select_names
from boundbook.catalog.runs.machine import Machine
from boundbook.catalog.storage.opening import open_database
from boundbook.catalog.storage.revisions import known_revisions
from boundbook.catalog.warehouse import Warehouse
from boundbook.catalog.warehouse.detail import run_detail, run_solution
from boundbook.catalog.warehouse.output.tables import render
from boundbook.solvers.problems import PROBLEMS
from tests.support.command import Command

HERE = Path(__file__).parent
QUERIES = {
    **{
        view: f"FROM {view}"
        for view in ("graphs", "runs", "best_bounds", "bounds", "improvements", "experiment_runs")
    },
    # The claims that ship with the program are no part of a database, and may grow.
    **{
        view: f"FROM {view} WHERE citation LIKE 'An example%'"
        for view in ("claims", "published_bounds")
    },
}
PATHS = {"names": "archive", "configs": "origin", "problems": "origin", "claims": "source"}
MACHINE = Machine("example", "Example 1.0", "Example processor", 2, 2**33, '{"python":"3.11.0"}')


def shown(database, folder):
    """All that a user can get out of a database. Graphs are exported into `folder`."""
    with Warehouse(database) as warehouse:
        views = {view: _rows(warehouse.query(sql)) for view, sql in QUERIES.items()}
    runs = {run["run_id"]: run for run in views["runs"]}
    files = export_graphs(database, select_names(database, ["*"]), "graphml", f"{folder}/")
    return {
        "views": views,
        "logs": _logs(database),
        "solutions": {
            id: _rows(run_solution(database, id).rows())
            for id, run in runs.items()
            if run["verified"]
        },
        "exports": {file.name: file.read_text(encoding="utf-8") for file in files},
    }


def _logs(database):
    """In one query, since `run_detail` would build the views anew for each run."""
    query = "SELECT id, coalesce(log, '') FROM runs LEFT JOIN outputs ON run_number = number"
    with database.read() as connection:
        logs = dict(connection.exec_driver_sql(query).all())
    longest = max(logs, key=lambda id: len(logs[id]))
    return logs | {longest: run_detail(database, longest).log}


def _rows(table):
    return json.loads(render(table, "json"))


def _fill(folder):
    cli = Command(folder)
    cli("run", "study.toml", status=1)  # one solver's answer is invalid
    cli("claims", "import", "claims.csv")
    found = ("independent.txt", "--problem", "independent-set", "--graph", "heavy")
    cli("solutions", "import", *found, "--found-by", "elsewhere")
    cli("results", "import", "old.csv", "--problem", "clique")


def _forget_this_machine(file, folder):
    with closing(sqlite3.connect(file, isolation_level=None)) as database:
        database.execute("DELETE FROM machines")
        database.execute(
            "INSERT INTO machines VALUES (?, ?, ?, ?, ?, ?, ?)", (MACHINE.id, *MACHINE)
        )
        database.execute("UPDATE runs SET machine_id = ? WHERE machine_id NOTNULL", (MACHINE.id,))
        database.execute("UPDATE campaigns SET host = ?, process = '0 1 0'", (MACHINE.host,))
        for table, column in PATHS.items():
            database.execute(f"UPDATE {table} SET {column} = replace({column}, ?, '.')", (folder,))
        database.execute("VACUUM")  # or the old values would stay in free pages
        text = "\n".join(database.iterdump())
    paths = (folder, str(Path.home()), str(HERE.parents[2]), sys.prefix)
    for private in (*paths, f"'{socket.gethostname()}'", f"'{getpass.getuser()}'"):
        if private in text:
            sys.exit(f"The database still holds {private}; clear that column here too.")


def freeze():
    target = HERE / known_revisions()[-1]
    if target.exists():
        sys.exit(f"{target} is frozen already.")
    inputs = [file for file in sorted((HERE / "inputs").iterdir()) if file.is_file()]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch).resolve()
        for file in inputs:
            shutil.copy(file, folder)
        _fill(folder)
        _forget_this_machine(folder / "boundbook.db", str(folder))
        with open_database(folder / "boundbook.db") as database:
            record = shown(database, folder / "exports")
        solved = {run["problem"] for run in record["views"]["runs"] if run["verified"]}
        for problem in PROBLEMS.keys() - solved:
            sys.exit(f"No run solves {problem}; add one to inputs/study.toml.")
        record["inputs"] = {file.name: file.read_text(encoding="utf-8") for file in inputs}
        target.mkdir()
        shutil.copy(folder / "boundbook.db", target / "frozen.db")
    text = json.dumps(record, indent=1, ensure_ascii=False)
    (target / "shown.json").write_text(f"{text}\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    freeze()
