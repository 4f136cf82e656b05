"""The dashboard's questions."""

import time

import pytest
from sqlalchemy import insert

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.derive import derive
from boundbook.catalog.graphs.removal import remove
from boundbook.catalog.results.liveness import SILENT_SECONDS
from boundbook.catalog.storage import schema
from boundbook.catalog.warehouse.browse import LiveWarehouse, graphs, overview, runs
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
    with LiveWarehouse(any_database) as live:
        found = overview.unended_campaigns(live).select(["state", "done", "running", "failed"])
        with pytest.raises(BoundbookError, match="reading only"), live.database.write():
            pass
    assert [tuple(row.values()) for row in found.to_pylist()] == [
        ("running", 1, 1, 1),
        ("vanished", 0, 0, 0),
    ]


def test_the_last_snapshot_outlasts_its_database(database, records, live, tmp_path):
    """The trouble is told without the server's folders."""
    records.run(records.graph("g", path(3)), 2, 2)
    assert overview.totals(live)["runs"] == 1
    database.close()
    live.database.close()
    (tmp_path / "boundbook.db").unlink()
    live.follow()
    assert live.trouble.startswith("boundbook.db: ")
    assert overview.totals(live)["runs"] == 1
