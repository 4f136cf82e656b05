import pytest
from sqlalchemy import select

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.derive import derive
from boundbook.catalog.graphs.removal import names_in, remove
from boundbook.catalog.storage import schema
from boundbook.catalog.warehouse import Warehouse
from tests.support.records import Records, path


def column(database, source):
    with database.read() as connection:
        return sorted(connection.scalars(select(source)))


def never(_plan):
    pytest.fail("asked, though no run would go")


def test_runs_and_children_move_to_a_name_that_stays(any_database):
    records = Records(any_database)
    old, other = records.graph("old", path(3)), records.graph("other", path(3), "d")
    derive(any_database, "complement", [old], {})
    records.run(old, 2, 2)
    warehouse = Warehouse(any_database)
    assert warehouse.query("SELECT graph FROM runs").to_pylist() == [{"graph": "old"}]
    assert str(remove(any_database, [old], agree=never)) == "1 name and 0 runs"
    warehouse.refresh()
    assert warehouse.query("SELECT graph FROM runs").to_pylist() == [{"graph": "other"}]
    assert column(any_database, schema.derivations.c.parent_id) == [other.id]


def test_a_collection_takes_its_graphs_and_runs_along_only_if_agreed(any_database):
    records = Records(any_database)
    going, staying = records.graph("a", path(3)), records.graph("b", path(4), "d")
    records.run(going, 2, 2, steps=[(0.1, 2, 3)], experiment="e")
    kept = records.run(staying, 2, 2)
    with pytest.raises(BoundbookError, match="nothing was removed"):
        remove(any_database, names_in(any_database, ["c"]), agree=lambda plan: False)
    assert len(column(any_database, schema.runs.c.id)) == 2
    remove(any_database, names_in(any_database, ["c"]), agree=lambda plan: len(plan.runs) == 1)
    assert column(any_database, schema.runs.c.id) == [kept]
    assert column(any_database, schema.graphs.c.hash) == [staying.graph_hash]


def test_an_experiment_takes_only_the_runs_that_serve_no_other(any_database):
    records = Records(any_database)
    name = records.graph("a", path(3))
    _, both, loose = (records.run(name, 2, 2, experiment=each) for each in ("e", "e", None))
    records.adopt("f", both)
    remove(any_database, [], ["e"], agree=lambda plan: True)
    remove(any_database, [], ["f"], agree=never, keep_runs=True)
    assert column(any_database, schema.runs.c.id) == sorted([both, loose])
    assert column(any_database, schema.experiments.c.name) == []


def test_runs_that_are_under_way_or_were_not_agreed_to_stay(database):
    records = Records(database)
    name = records.graph("a", path(3))
    records.run(name, 2, 2)
    with pytest.raises(BoundbookError, match="meanwhile"):
        remove(database, [name], agree=lambda plan: bool(records.run(name, 2, 2)))
    records.run(name, status="running", ended_at=None)
    with pytest.raises(BoundbookError, match="under way"):
        remove(database, [name], agree=never)


def test_the_command_asks_first(cli, database):
    records = Records(database)
    records.run(records.graph("a", path(3)), 2, 2)
    assert "--yes" in cli("remove", "--graphs", "a", status=1).stderr
    assert cli("remove", "--graphs", "a", typed="y\n").stdout.endswith("1 graph and 1 run.\n")
