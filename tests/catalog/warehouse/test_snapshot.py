"""The snapshot follows the database, and nothing can be changed through it."""

import signal
import subprocess
import sys

import pytest
from sqlalchemy import delete, insert, update

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.storage import schema
from boundbook.catalog.storage.database import start_generation
from boundbook.catalog.warehouse import Warehouse, run_rows
from boundbook.catalog.warehouse.definitions import PUBLIC_VIEWS
from boundbook.catalog.warehouse.snapshot import disk_cache as cache
from tests.support.records import Records, path

pytestmark = pytest.mark.slow


def everything(warehouse):
    return {view: warehouse.query(f"FROM {view} ORDER BY ALL").to_pylist() for view in PUBLIC_VIEWS}


def test_a_refreshed_snapshot_equals_a_new_one(any_database):
    records, warehouse = Records(any_database), Warehouse(any_database)

    def check():
        before = everything(warehouse)
        assert warehouse.refresh()
        assert not warehouse.refresh()
        assert before != everything(warehouse) == everything(Warehouse(any_database))

    everything(warehouse)
    name = records.graph("é", path(4))
    running = records.run(name, status="running", ended_at=None, seconds=None, experiment="e")
    done = records.run(name, 2, 2**62, steps=[(0.5, None, 3)], peak_memory=2**40)
    check()
    with any_database.write() as connection:
        ended = {"status": "feasible", "lower": 2, "verified": True, "ended_at": 5.0}
        connection.execute(update(schema.runs).where(schema.runs.c.id == running).values(ended))
        connection.execute(insert(schema.improvements).values((1, 0, 0.1, 2, None)))
    records.run(name, 2, 2)
    records.run(records.graph("other", path(5)), 2, 2)
    check()
    records.adopt("later", done)
    check()
    with any_database.write() as connection:
        connection.execute(delete(schema.runs).where(schema.runs.c.id == done))
        start_generation(connection)
    check()


def test_run_rows_are_rows_of_the_view_in_the_order_asked(any_database):
    records = Records(any_database)
    ids = [records.run(records.graph(f"p{n}", path(n)), 2, n) for n in range(2, 6)]
    view = {row["run_id"]: row for row in Warehouse(any_database).query("FROM runs").to_pylist()}
    asked = [ids[3], ids[0], ids[2]]
    assert run_rows(any_database, asked).to_pylist() == [view[run_id] for run_id in asked]
    assert run_rows(any_database, []).num_rows == 0


def test_listing_loads_no_heavy_library(records):
    run_id = records.run(records.graph("p", path(3)), 2, 2)
    script = f"""
import sys
from boundbook.catalog.storage.opening import open_database
from boundbook.catalog.warehouse import Warehouse, listings, run_rows, selection
from boundbook.catalog.warehouse.output import tables
database = open_database({records.database.location!r})
tables.render(run_rows(database, [{run_id!r}]), "json")
chosen = selection.Selection("clique", ["p"], "edges > 1")
for listing in (listings.list_graphs, listings.list_runs, listings.list_bounds):
    tables.render(listing(Warehouse(database), chosen), "table")
print(sorted({{"pandas", "scipy", "numba"}} & set(sys.modules)))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"


def test_sql_can_only_read_the_views(records, warehouse, tmp_path):
    records.run(records.graph("p", path(3)), 2, 2)
    (tmp_path / "private.csv").write_text("a\n1\n")
    before = everything(warehouse)
    for sql in (
        "DELETE FROM stored.runs",
        "DROP VIEW runs",
        "SELECT 1; DELETE FROM stored.runs",
        "EXPLAIN ANALYZE DELETE FROM stored.runs",
        "WITH gone AS (DELETE FROM stored.runs RETURNING *) SELECT * FROM gone",
        "SET enable_external_access = true",
        f"COPY runs TO '{tmp_path}/out.csv'",
        f"ATTACH '{records.database}'",
        f"FROM '{tmp_path}/private.csv'",
        f"FROM read_text('{tmp_path}/private.csv')",
        f"FROM glob('{tmp_path}/*')",
        "",
        "SELECT '\udcff'",
    ):
        with pytest.raises(BoundbookError):
            warehouse.query(sql)
    assert everything(warehouse) == before
    assert not (tmp_path / "out.csv").exists()


@pytest.mark.parametrize("source", ["RUNS", '"runs"', "main.runs", "query_table('ru' || 'ns')"])
def test_a_view_is_filled_however_it_is_spelt(records, warehouse, source):
    records.run(records.graph("p", path(3)), 2, 2)
    assert warehouse.query(f"FROM {source}").num_rows == 1


def test_ctrl_c_ends_a_long_query_as_an_interrupt(database):
    script = f"""
import os, threading
from boundbook.catalog.storage.opening import open_database
from boundbook.catalog.warehouse import Warehouse
warehouse = Warehouse(open_database({database.location!r}))
threading.Timer(0.3, os.kill, [os.getpid(), {signal.SIGINT:d}]).start()
warehouse.query("SELECT sum(hash(range)) FROM range(1000000000000)")
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=120)
    assert result.stderr.splitlines()[-1] == b"KeyboardInterrupt"


@pytest.fixture
def saved(tmp_path, monkeypatch):
    """Where the tables of even a tiny database are kept on disk. Take it after storing graphs."""
    monkeypatch.setattr(cache, "WORTH_SAVING", 2)
    monkeypatch.setenv("BOUNDBOOK_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache" / "snapshots"


def test_the_cache_spares_reading_and_never_shows_stale_runs(any_database, request):
    records = Records(any_database)
    name = records.graph("p", path(4))
    folder = request.getfixturevalue("saved")
    for upper in (3, 4):
        records.run(name, 2, upper, steps=[(0.5, 2, upper)])
    running = records.run(name, status="running", ended_at=None)

    def check():
        sql = "FROM runs LEFT JOIN improvements USING (run_id) ORDER BY ALL"
        fresh = Warehouse(any_database, cached=False).query(sql)
        assert Warehouse(any_database).query(sql) == fresh
        return {file: file.stat().st_ino for file in folder.iterdir()}

    def change(statement):
        with any_database.write() as connection:
            connection.execute(statement)

    files = check()
    assert len(files) == 2
    change(update(schema.runs).where(schema.runs.c.id == running).values(status="lost", ended_at=1))
    records.run(name, 2, 2, steps=[(0.1, 2, 2)])
    assert check() == files  # used, and so not written again
    change(update(schema.runs).where(schema.runs.c.upper == 3).values(upper=9))
    check()
    change(delete(schema.runs).where(schema.runs.c.upper == 4))
    for file in check():
        file.write_bytes(file.read_bytes()[:-50])
    check()
