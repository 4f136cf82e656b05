"""The address keeps what the visitor did, however late the server's answers are."""

from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from boundbook.catalog.storage.opening import open_database
from tests.support.browser import Tab
from tests.support.records import Records, path
from tests.support.tunnel import Tunnel


@pytest.fixture(scope="module")
def tunnel(study):
    with Tunnel(study.server.port, delay=0.15) as opened:
        yield opened


@pytest.fixture(scope="module")
def shared_tab(tunnel, browser):
    with browser.new_page() as page:
        yield Tab(page, tunnel.url)


@pytest.mark.parametrize("pressed_for", [0, 700])
def test_a_link_is_followed_from_a_field_that_was_not_entered(tab, pressed_for):
    tab.visit("catalogue")
    tab.field("Graph").press_sequentially("kar")
    tab.link("graphs", "petersen").click(delay=pressed_for)
    tab.expect_heading("petersen")
    assert urlsplit(tab.page.url).path == "/graph"
    assert tab.query() == {"collection": ["known"], "name": ["petersen"]}
    tab.page.go_back()
    assert tab.column("graphs", "graph") == ["karate", "karate~complement"]
    expect(tab.field("Graph")).to_have_value("kar")


def test_a_typed_limit_and_a_clicked_title_are_both_kept(tab):
    tab.visit("catalogue", collection="races")
    tab.field("Vertices from").fill("12")
    tab.link("graphs", "edges").click()
    tab.field("Vertices up to").fill("13")
    tab.page.keyboard.press("Enter")
    tab.link("graphs", "density").click()
    assert tab.column("graphs", "graph") == ["g3", "g2"]
    limits = {"min_vertices": ["12"], "max_vertices": ["13"]}
    assert tab.query() == {"collection": ["races"], "graphs_sort": ["density"], **limits}


def test_a_late_answer_never_brings_back_an_older_filter(tab):
    """The pauses put each change at another moment of the answer to the one before."""
    tab.visit("compare", problem="weighted-clique")
    entries = tab.page.evaluate("navigation.currentEntry.index")
    pauses = (0, 100, 200, 300, 400, 550, 700)
    for number, pause in enumerate(pauses):
        tab.field("Graph").fill(name := f"g{number % 4 + 1}")
        tab.page.keyboard.press("Enter")
        tab.page.wait_for_timeout(pause)
        assert tab.query()["graphs"] == [name]
    assert set(tab.column("instances", "graph")) == {name}
    expect(tab.field("Graph")).to_have_value(name)
    assert tab.page.evaluate("navigation.currentEntry.index") == entries + len(pauses)


def test_the_menu_leaves_the_filters_behind_and_back_restores_them(tab):
    tab.visit("runs", problem="clique")
    tab.choose("Status", "failed")
    tab.page.get_by_test_id("stHeader").get_by_role("link", name="Bounds").click()
    tab.expect_heading("Bounds")
    assert tab.query() == {}
    expect(tab.field("Problem")).to_have_value("")
    tab.page.go_back()
    tab.expect_rows("runs", 2)
    expect(tab.field("Status")).to_have_value("failed")


def test_a_refresh_keeps_what_is_being_typed(tab, study):
    tab.visit("catalogue", collection="latecomers")
    tab.field("Graph").press_sequentially("la")
    with open_database(study.folder / "boundbook.db") as database:
        Records(database).graph("late", path(30), "latecomers")
    tab.expect_rows("graphs", 1)
    tab.page.keyboard.type("te\n")
    assert tab.query() == {"collection": ["latecomers"], "graphs": ["late"]}


def test_a_link_that_is_followed_while_the_tunnel_is_down_arrives_later(tab, tunnel):
    tab.visit("catalogue", graphs="petersen")
    tunnel.cut()
    app = tab.page.get_by_test_id("stApp")
    expect(app).not_to_have_attribute("data-test-connection-state", "CONNECTED")
    tab.link("graphs", "petersen").dispatch_event("click")
    tunnel.is_down = False
    tab.expect_heading("petersen")
