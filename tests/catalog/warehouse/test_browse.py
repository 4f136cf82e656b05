"""The dashboard's questions."""

import itertools
import random
import time

import pytest
from sqlalchemy import insert

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.derive import derive
from boundbook.catalog.graphs.removal import remove
from boundbook.catalog.results.liveness import SILENT_SECONDS
from boundbook.catalog.storage import schema
from boundbook.catalog.warehouse.browse import LiveWarehouse, comparing, graphs, overview, runs
from boundbook.catalog.warehouse.compare import VIRTUAL_BEST, compare
from boundbook.catalog.warehouse.selection import Selection
from tests.support.records import Records, path

NAMES = ["a_b%c", "axbyc", "A.B", "a[1]", "it's", "é\\"]


@pytest.fixture
def live(database):
    with LiveWarehouse(database) as opened:
        yield opened


@pytest.mark.parametrize(
    ("search", "found"),
    [
        ("_b%", ["a_b%c"]),
        ("a?b*c", ["a_b%c", "axbyc"]),
        ("a.*", ["A.B"]),
        ("*[1]", ["a[1]"]),
        ("'", ["it's"]),
        ("É\\*", ["é\\"]),
        ("*(", []),
    ],
)
def test_only_stars_and_question_marks_are_special(records, live, search, found):
    for size, name in enumerate(NAMES):
        records.graph(name, path(size))
    assert graphs.graphs(live, search=search).whole(None, False)["name"].to_pylist() == found


def test_a_parent_is_found_in_its_own_collection(database, records, live):
    old = records.graph("old", path(3))
    records.graph("heir", path(3), "elsewhere")
    derive(database, "complement", [old], {})
    remove(database, [old], agree=lambda plan: True)
    (row,) = graphs.graphs(live, origin="derived", collection="c").whole(None, False).to_pylist()
    assert (row["parent_collection"], row["parent"]) == ("elsewhere", "heir")


def test_sorting_spans_all_pages_and_puts_10_after_2(records, live):
    name = records.graph("g", path(12))
    for p in (10, 2, 11, 3):
        records.run(name, problem="cluster-editing", params={"p": p})
    listing = runs.runs(live)
    assert listing.part(2, 2, "params", False)["params"].to_pylist() == ['{"p":10}', '{"p":11}']
    assert listing.whole('no such" column', True) == listing.whole(None, False)


def test_it_cannot_write_and_tells_a_silent_campaign_from_a_live_one(any_database):
    with any_database.write() as connection:
        for name, silence in (("live", 0), ("silent", 2 * SILENT_SECONDS)):
            counts = {"jobs": 1, "requested": 3, "to_run": 3}
            moments = {"started_at": silence, "heartbeat_at": time.time() - silence}
            campaign = {"id": name, "host": "elsewhere", "process": "0 1 2", **counts, **moments}
            connection.execute(insert(schema.campaigns), campaign)
    records = Records(any_database)
    name = records.graph("g", path(3))
    records.run(name, status="error", campaign_id="live")
    records.run(name, status="running", campaign_id="live", ended_at=None)
    records.run(name, status="running", campaign_id="silent", ended_at=None)
    with LiveWarehouse(any_database) as live:
        found = overview.campaigns(live, 0).select(["state", "done", "running", "failed"])
        live.follow()
        statuses = runs.runs(live).whole("status", False)["status"].to_pylist()
        with pytest.raises(BoundbookError, match="reading only"), live.database.write():
            pass
    assert [tuple(row.values()) for row in found.to_pylist()] == [
        ("stopped", 0, 0, 1),
        ("running", 0, 1, 1),
    ]
    assert statuses == ["error", "lost", "running"]


def test_the_last_snapshot_outlasts_its_database(database, records, live, tmp_path):
    """The trouble is told without the server's folders."""
    records.run(records.graph("g", path(3)), 2, 2)
    assert overview.sizes(live)["runs"] == 1
    database.close()
    live.database.close()
    (tmp_path / "boundbook.db").unlink()
    live.follow()
    assert live.trouble.startswith("boundbook.db: ")
    assert overview.sizes(live)["runs"] == 1


def test_an_infeasible_instance_is_neither_open_nor_without_a_bound(records, live):
    name = records.graph("g", path(3))
    for p, status in ((2, "error"), (9, "infeasible"), (9, "error")):
        records.run(name, problem="cluster-editing", params={"p": p}, status=status)
    counts = overview.by_problem(live).select(["instances", "gap", "no_bound", "infeasible"])
    assert [*counts.to_pylist()[0].values()] == [2, 0, 1, 1]
    assert runs.runs(live, without_a_bound=True).count() == 1


def test_the_refuted_side_is_the_bound_or_else_an_imported_value(records, live):
    name = records.graph("g", path(4))
    editing = {"problem": "cluster-editing"}
    for clique, edits in ((2, 1), (1, 3)):
        records.run(name, clique, clique)
        records.run(name, edits, edits, **editing)
    records.run(name, 4, status="feasible", verified=False, imported=True)
    assert [row["doubted_side"] for row in runs.doubts(live)] == ["upper", "lower", "lower"]


@pytest.mark.parametrize("by", [None, "collection"])
def test_each_count_of_a_comparison_has_as_many_cells_behind_it(records, live, by):
    rng = random.Random(0)
    for size, solver in itertools.product(range(3, 12), "abc"):
        name = records.graph(f"g{size}", path(size), f"set{size % 2}")
        outcome = rng.choice([{"lower": 5, "upper": 5}, {"lower": 4, "upper": 7}, {}])
        outcome = outcome or {"status": "error"}
        records.run(name, solver=solver, seconds=rng.choice([1, 3]), **outcome)
    comparison = compare(live.warehouse, Selection(), by=by)
    for row, count in itertools.product(comparison.summary.to_pylist(), comparing.COUNTS):
        if row[count] is not None and (row["config"], count) != (VIRTUAL_BEST, "failures"):
            cells = comparing.counted_cells(comparison, count, row["config"], row["group"])
            assert len(cells) == row[count]


@pytest.mark.slow
def test_each_version_of_a_config_can_be_chosen(records, live):
    name = records.graph("g", path(3))
    for revision in (1, 2):
        records.run(name, 2, 2, revision=revision, experiment="e", label="mine")
    labels = runs.configs(live, "clique", "e", versions=True)
    assert labels == ["mine", "mine [version 1]", "mine [version 2]"]
    for label in labels:
        assert compare(live.warehouse, Selection(experiment="e", configs=[label])).configs == [
            "mine"
        ]
