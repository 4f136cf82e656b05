"""One browser for all the tests here, and one dashboard for those that only read."""

import pytest
from playwright.sync_api import sync_playwright

from boundbook.catalog.storage.opening import open_database
from tests.dashboard import study as made_up
from tests.support.browser import Tab, served
from tests.support.command import Command


# Not for the session: while Playwright is open, no other test could start an event loop.
@pytest.fixture(scope="package")
def browser(chromium):
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium)
        yield launched.new_context(viewport={"width": 1440, "height": 900})
        launched.close()


@pytest.fixture
def new_tab(browser):
    tabs = []

    def new(server):
        tabs.append(Tab(browser.new_page(), server.url))
        return tabs[-1]

    yield new
    for tab in tabs:
        tab.page.close()
        assert not tab.strays


@pytest.fixture(scope="package")
def study(tmp_path_factory):
    """The command on the database of `study.py`, with the `ids` of its runs and its `server`."""
    cli = Command(tmp_path_factory.mktemp("study"))
    with open_database(cli.folder / "boundbook.db") as database:
        cli.ids = made_up.fill(database)
    (cli.folder / "claims.csv").write_text(made_up.CLAIMS, encoding="utf-8")
    cli("claims", "import", "claims.csv")
    with served(cli) as cli.server:
        yield cli


@pytest.fixture(scope="package")
def shared_tab(study, browser):
    with browser.new_page() as page:
        yield Tab(page, study.server.url)


@pytest.fixture
def tab(shared_tab):
    yield shared_tab
    shared_tab.settle()
