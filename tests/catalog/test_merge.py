import numpy as np
import pytest
from sqlalchemy import func, select, update

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.derive import derive
from boundbook.catalog.merge import merge
from boundbook.catalog.results.stored_runs import RUNS
from boundbook.catalog.storage import schema
from boundbook.catalog.storage.codec import pack_ints
from boundbook.catalog.storage.opening import open_database
from tests.support.campaigns import CYCLE
from tests.support.graphs import random_graph, store
from tests.support.records import Records


@pytest.fixture
def theirs(tmp_path):
    """A colleague's file, with a proved run, a lost one and one that is under way."""
    (tmp_path / "theirs").mkdir()
    path = tmp_path / "theirs" / "ana.db"
    with open_database(path) as database:
        (name,) = store(database, cycle=CYCLE)
        derive(database, "complement", [name], {})
        records = Records(database)
        steps = [(0.1, 1, None), (0.2, 2, 2)]
        records.run(
            name, 2, 2, solution=[0, 1], steps=steps, experiment="e", label="ours", log="hi"
        )
        records.run(name, status="lost")
        records.run(name, status="running", ended_at=None)
    return path


def counts(database):
    with database.read() as connection:
        return {
            table.name: connection.scalar(select(func.count()).select_from(table))
            for table in schema.metadata.sorted_tables
        }


def runs_in(database):
    with database.read() as connection:
        rows = connection.execute(RUNS.where(schema.runs.c.ended_at.is_not(None))).mappings()
        return {row["id"]: {**row, "number": None, "name_id": None} for row in rows}


def files(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def test_every_ended_run_is_copied_once(any_database, theirs):
    store(any_database, mine=random_graph(5, 0.5), same=CYCLE)
    before = files(theirs.parent)
    summary = merge(any_database, str(theirs))
    assert (summary.names, summary.copied, summary.unfinished, summary.rejected) == (2, 2, 1, [])
    merged = counts(any_database)
    expected = {"graphs": 3, "derivations": 1, "improvements": 2, "experiment_runs": 1}
    assert expected.items() <= merged.items()
    assert merge(any_database, str(theirs)).present == 2
    assert counts(any_database) == merged
    assert files(theirs.parent) == before
    with open_database(theirs) as original:
        assert runs_in(any_database) == runs_in(original)


def test_a_database_moves_to_a_server_and_back(theirs, postgresql, database):
    with open_database(postgresql.new_database()) as server:
        merge(server, str(theirs))
        merge(database, server.location)
        assert counts(database) == counts(server)
        assert runs_in(database) == runs_in(server) != {}


def test_a_false_solution_arrives_as_invalid(cli, database, theirs):
    with open_database(theirs) as other, other.write() as connection:
        connection.execute(update(schema.outputs).values(solution=pack_ints(np.array([0, 3]))))
    assert "not a clique" in cli("merge", theirs, status=1).stderr
    assert sorted(row["status"] for row in runs_in(database).values()) == ["invalid", "lost"]
    assert cli.rows("sql", "SELECT * FROM best_bounds") == []


def test_a_name_is_never_moved_to_other_content(database, theirs):
    (mine,) = store(database, cycle=random_graph(5, 0.5))
    for _ in range(2):
        merge(database, str(theirs))
    with database.read() as connection:
        query = select(schema.names.c.collection, schema.names.c.graph_hash)
        found = dict(connection.execute(query.where(schema.names.c.name == "cycle")).all())
    assert found.keys() == {"tests", "tests@ana"}
    assert found["tests"] == mine.graph_hash


def test_an_older_file_is_merged_unchanged(database, theirs, next_release):
    before = files(theirs.parent)
    next_release(database)
    with open_database(database.location) as upgraded:
        assert merge(upgraded, str(theirs)).copied == 2
    assert files(theirs.parent) == before


def test_a_missing_file_is_not_created(database, tmp_path):
    with pytest.raises(BoundbookError, match="no such database"):
        merge(database, str(tmp_path / "typo.db"))
    assert not (tmp_path / "typo.db").exists()
