"""A copy has all the runs, an archive can be read, and no reading command creates a file."""

import shutil
import signal
import sqlite3
import time
from contextlib import closing
from pathlib import Path

import pytest
from sqlalchemy import event

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.merge import merge
from boundbook.catalog.storage.backup import back_up
from boundbook.catalog.storage.opening import open_database
from boundbook.catalog.warehouse import Warehouse
from tests.support.campaigns import AWKWARD, CYCLE, run, statuses
from tests.support.graphs import store
from tests.support.records import Records, path

FIRST_RELEASE = Path(__file__).parents[1] / "frozen" / "0001" / "frozen.db"


def runs_in(file):
    with open_database(file) as database:
        return len(statuses(database))


def some_runs(database, count):
    records = Records(database)
    name = records.graph("g", path(3))
    for seed in range(count):
        records.run(name, 2, 2, solution=[0, 1], seed=seed)


def test_the_file_alone_is_whole_though_a_reader_has_it_open(tmp_path):
    file = tmp_path / "a.db"
    database = open_database(file)
    with closing(sqlite3.connect(file)) as reader:
        reader.execute("SELECT * FROM runs").fetchall()
        with database:
            some_runs(database, 5)
        assert runs_in(shutil.copy(file, tmp_path / "copy.db")) == 5


def test_a_backup_is_whole_and_replaces_nothing(any_database, tmp_path):
    some_runs(any_database, 3)
    back_up(any_database, tmp_path / "copy.db")
    assert runs_in(tmp_path / "copy.db") == 3
    with pytest.raises(BoundbookError, match="there already"):
        back_up(any_database, tmp_path / "copy.db")


def test_a_link_leads_to_the_log_too(database, tmp_path):
    some_runs(database, 4)
    (tmp_path / "link.db").symlink_to(str(database))
    with open_database(tmp_path / "other.db") as other:
        assert merge(other, str(tmp_path / "link.db")).copied == 4


@pytest.mark.slow
@pytest.mark.parametrize("what", ["file", "folder"])
@pytest.mark.parametrize("kind", ["current", "older", "with its log"])
def test_an_archive_is_read_and_left_as_it_is(database, tmp_path, what, kind):
    file = tmp_path / "archive" / "a.db"
    file.parent.mkdir()
    some_runs(database, 2)
    if kind == "with its log":
        shutil.copy(f"{database}-wal", f"{file}-wal")
    else:
        database.close()
    shutil.copyfile(FIRST_RELEASE if kind == "older" else str(database), file)
    before = {each.name: each.read_bytes() for each in file.parent.iterdir()}
    (file if what == "file" else file.parent).chmod(0o555)
    with open_database(file) as archived, Warehouse(archived) as warehouse:
        assert warehouse.query("FROM runs").num_rows >= 2
        with pytest.raises(BoundbookError, match="read-only"), archived.write():
            pass
    assert {each.name: each.read_bytes() for each in file.parent.iterdir()} == before


def test_a_mistyped_path_creates_nothing(cli, tmp_path):
    for command, status in (("audit", 1), ("runs", 0), ("status", 0), ("compare", 1)):
        assert "no database at this path" in cli("--db", "typo.db", command, status=status).stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("command", ["generate queen --set rows=2 --set columns=2", "run"])
def test_ctrl_c_ends_the_wait_for_a_lock(cli, database, command):
    store(database, cycle=CYCLE)
    with database.write():
        waiting = cli.start(*command.replace("run", "run --problem clique --graphs *").split())
        time.sleep(4)
        waiting.send_signal(signal.SIGINT)
        waiting.communicate(timeout=60)
    assert waiting.returncode == 130


@pytest.mark.parametrize(("encoding", "log"), [("SQL_ASCII", "ω = é"), ("LATIN1", r"\u03c9 = é")])
def test_a_server_with_another_encoding(postgresql, encoding, log):
    with open_database(postgresql.new_database(encoding)) as database:
        store(database, cycle=CYCLE)
        assert run(database, f"{AWKWARD}:prints_greek")[0].status == "feasible"
        with database.read() as connection:
            assert connection.exec_driver_sql("SELECT log FROM outputs").scalar().strip() == log


@pytest.mark.slow
def test_no_statement_needs_sqlite_3_35(database, tmp_path):
    statements = []
    with open_database(tmp_path / "other.db") as other:
        for each in (database, other):
            event.listen(each.engine, "before_cursor_execute", lambda *a: statements.append(a[2]))
        store(database, cycle=CYCLE)
        run(database, "networkx")
        merge(other, str(database))
    assert any("INSERT INTO runs" in each for each in statements)
    assert not any("RETURNING" in each for each in statements)
