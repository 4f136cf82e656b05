import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from sqlalchemy import func, insert, inspect, select, text
from sqlalchemy.exc import IntegrityError

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.storage import revisions, schema
from boundbook.catalog.storage.database import Database
from boundbook.catalog.storage.location import parse_location
from boundbook.catalog.storage.opening import open_database
from tests.support.postgresql import PASSWORD


def describe(database):
    """All that the database itself says about its tables."""
    with database.read() as connection:
        inspector = inspect(connection)

        def spell(value):
            if isinstance(value, dict):
                return sorted((key, spell(item)) for key, item in value.items())
            return [spell(item) for item in value] if isinstance(value, list) else str(value)

        aspects = ("columns", "foreign_keys", "indexes", "unique_constraints", "check_constraints")
        return {
            table: [
                inspector.get_pk_constraint(table),
                *(sorted(spell(getattr(inspector, f"get_{a}")(table))) for a in aspects),
            ]
            for table in inspector.get_table_names()
            if table != "alembic_version"
        }


def add_derived_name(database):
    features = {column.name: 0 for column in schema.graphs.c if not column.nullable}
    with database.write() as connection:
        row = features | {"hash": "h", "fingerprint": "f", "content": b""}
        connection.execute(insert(schema.graphs), row)
        for name in "ab":
            row = {"collection": "c", "name": name, "graph_hash": "h", "created_at": 0}
            connection.execute(insert(schema.names), row)
        row = {"name_id": 2, "parent_id": 1, "operation": "shuffle", "params": "{}"}
        connection.execute(insert(schema.derivations), row)


def count(database, table):
    with database.read() as connection:
        return connection.scalar(select(func.count()).select_from(table))


def test_the_migrations_build_the_schema(any_database, tmp_path, request):
    """Columns, keys, indexes and checks are the same by either way."""
    if any_database.is_sqlite:
        location = tmp_path / "migrated.db"
    else:
        location = request.getfixturevalue("postgresql").new_database()
    with Database(parse_location(location)) as migrated:
        with migrated.write() as connection:
            revisions.migrate(connection)
        assert describe(migrated) == describe(any_database)
        assert count(migrated, schema.ledger) == count(any_database, schema.ledger) == 1


def test_an_older_database_is_backed_up_and_upgraded(any_database, next_release, tmp_path):
    add_derived_name(any_database)
    next_release(any_database)
    with open_database(any_database.location) as upgraded:
        assert count(upgraded, schema.derivations) == 1
        with upgraded.read() as connection:
            assert connection.scalar(text("SELECT count(colour) FROM names")) == 0
            schemas = inspect(connection).get_schema_names()
        with pytest.raises(IntegrityError), upgraded.write() as connection:
            connection.execute(schema.graphs.delete())
        if upgraded.is_sqlite:
            (backup,) = tmp_path.glob("boundbook.db.backup_*")
            with Database(parse_location(backup)) as old:
                assert count(old, schema.names) == 2
        else:
            (backup,) = (name for name in schemas if name.startswith("backup_"))
            assert count(upgraded, text(f"{backup}.names")) == 2


def test_a_failed_upgrade_changes_nothing(any_database, next_release):
    before = describe(any_database)
    next_release(any_database, afterwards="op.execute('SELECT nothing_like_this')")
    with pytest.raises(BoundbookError, match="nothing_like_this"):
        open_database(any_database.location)
    assert describe(any_database) == before


def test_a_newer_database_is_refused_with_advice(any_database):
    with any_database.write() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(BoundbookError, match=r"newer boundbook.*Upgrade the program"):
        open_database(any_database.location)


def test_several_commands_can_create_one_database(any_location):
    with ThreadPoolExecutor(4) as pool:
        opened = list(pool.map(open_database, [any_location] * 4))
    assert [count(database, schema.ledger) for database in opened] == [1] * 4
    for database in opened:
        database.close()


def test_other_files_are_refused_and_left_alone(tmp_path):
    (tmp_path / "notes.txt").write_text("not a database\n" * 100)
    with closing(sqlite3.connect(tmp_path / "mail.db")) as other:
        other.execute("CREATE TABLE letters (body)")
    for name, cause in (("notes.txt", "not a database"), ("mail.db", "another program")):
        before = (tmp_path / name).read_bytes()
        with pytest.raises(BoundbookError, match=f"{name}.*{cause}"):
            open_database(tmp_path / name)
        assert (tmp_path / name).read_bytes() == before


def test_a_path_may_hold_any_sign(tmp_path):
    open_database(tmp_path / "50% of #1? é.db").close()
    assert [file.name for file in tmp_path.iterdir()] == ["50% of #1? é.db"]


def test_no_error_shows_a_password(postgresql):
    good = postgresql.url("absent")
    wrong = good.replace(PASSWORD, PASSWORD + "x")
    as_query = good.replace(f":{PASSWORD}", "") + f"?password={PASSWORD}"
    malformed = [good.replace(":s3", ":a@s3"), good.replace("/absent", "x/a"), "my" + good]
    for location in (good, wrong, as_query, *malformed):
        with pytest.raises(BoundbookError) as caught:
            open_database(location)
        assert PASSWORD not in str(caught.value)
