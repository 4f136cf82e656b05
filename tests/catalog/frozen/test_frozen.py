"""A database from each released revision opens whole. See `freeze.py`."""

import json
import re
import shutil

import networkx as nx
import pytest

from boundbook.catalog.literature.audit import audit
from boundbook.catalog.merge import merge
from boundbook.catalog.storage.opening import open_database
from boundbook.catalog.storage.revisions import known_revisions
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.registry import load_solver, solver_names
from tests.catalog.frozen.freeze import HERE, shown

pytestmark = pytest.mark.slow

FROZEN = sorted(folder.name for folder in HERE.glob("[0-9]*"))


@pytest.fixture(params=FROZEN)
def then(request, tmp_path):
    """What the database's own release showed. A copy of the database is `old.db`."""
    shutil.copyfile(HERE / request.param / "frozen.db", tmp_path / "old.db")
    return json.loads((HERE / request.param / "shown.json").read_text(encoding="utf-8"))


def assert_shows_the_same(database, then, folder):
    """A later release may add columns, and lay out an exported file in another way."""
    now = shown(database, folder / "exports")
    for view, rows in then["views"].items():
        kept = [{column: row[column] for column in rows[0]} for row in now["views"][view]]
        assert sorted(kept, key=str) == sorted(rows, key=str), view
    assert now["solutions"] == then["solutions"]
    assert now["logs"] == then["logs"]
    assert now["exports"].keys() == then["exports"].keys()
    for name, text in then["exports"].items():
        old, new = nx.parse_graphml(text), nx.parse_graphml(now["exports"][name])
        assert list(new.nodes(data=True)) == list(old.nodes(data=True))
        assert new.adj == old.adj


def test_every_revision_is_frozen():
    assert known_revisions() == FROZEN, "run `python -m tests.catalog.frozen.freeze`"


def test_it_holds_no_path_of_the_machine_that_made_it(then, tmp_path):
    content = (tmp_path / "old.db").read_bytes()
    assert not re.search(rb"/(tmp|home|root|Users|var)/|:\\Users", content)


def test_it_shows_what_it_showed(then, tmp_path):
    with open_database(tmp_path / "old.db") as database:
        assert_shows_the_same(database, then, tmp_path)


def test_it_survives_the_next_upgrade_too(then, database, next_release, tmp_path):
    next_release(database)
    with open_database(tmp_path / "old.db") as upgraded:
        assert list(tmp_path.glob("old.db.backup_*"))
        assert_shows_the_same(upgraded, then, tmp_path)


def test_it_merges_whole_into_a_new_database(then, any_database, tmp_path):
    assert not merge(any_database, str(tmp_path / "old.db")).rejected
    for run in then["views"]["runs"]:
        run["campaign_id"] = None  # campaigns stay behind
    assert_shows_the_same(any_database, then, tmp_path)


def test_its_solutions_are_verified_again(then, tmp_path):
    with open_database(tmp_path / "old.db") as database:
        result = audit(database)
    infeasible = [run for run in then["views"]["runs"] if run["status"] == "infeasible"]
    users_own = [run for run in then["views"]["runs"] if run["problem"] not in PROBLEMS]
    assert result.verified == len(then["solutions"]) + len(infeasible) - len(users_own)
    assert not result.findings.num_rows


def test_its_runs_are_done_unless_their_solver_has_changed(then, cli, tmp_path):
    """So its experiment file is still read, and gives the same graphs, instances and configs."""

    def is_current(run):
        if run["solver"] not in solver_names(run["problem"]):
            return True
        return run["revision"] == load_solver(run["problem"], run["solver"]).revision

    for name, text in then["inputs"].items():
        (tmp_path / name).write_text(text, encoding="utf-8", newline="\n")
    asked_for = [run for run in then["views"]["runs"] if run["campaign_id"]]
    (forecast,) = cli.rows("--db", "old.db", "run", "study.toml", "--dry-run")
    assert forecast["runs"] == len(asked_for)
    assert forecast["done"] == sum(map(is_current, asked_for)) > 0
