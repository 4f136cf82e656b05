"""Fixtures for the whole suite."""

import os
import shutil
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from boundbook.catalog.storage.opening import open_database
from tests.support.command import Command
from tests.support.needs import need
from tests.support.postgresql import Server

settings.register_profile(
    "seeded", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
# The tests start hundreds of processes, and each would compile the project's source anew.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# A shell's background job ignores Ctrl-C, and the processes that the tests interrupt would too.
signal.signal(signal.SIGINT, signal.default_int_handler)

SLOW_FIXTURES = {"chromium", "cli", "postgresql", "shared"}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A test is slow if it starts the command, a browser or a server, or reads the archives."""
    for item in items:
        parameters = item.callspec.params if hasattr(item, "callspec") else {}
        if SLOW_FIXTURES & {*item.fixturenames, parameters.get("any_location")}:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def shared():
    """The folder of public benchmark archives that lies beside the checkout."""
    folder = Path(__file__).parents[2] / "shared"
    need((folder / "data").is_dir(), "the benchmark archives in ../shared")
    return folder


@pytest.fixture(scope="session")
def chromium():
    """The path of a Chromium for Playwright to drive."""
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    return need(next(filter(None, map(shutil.which, names)), None), "Chromium on PATH")


@pytest.fixture
def database(tmp_path):
    """A new SQLite database: the one that the fixture `cli` works on."""
    with open_database(tmp_path / "boundbook.db") as opened:
        yield opened


@pytest.fixture(scope="session")
def postgresql():
    """A real server, started for these tests."""
    with Server() as server:
        yield server


@pytest.fixture(params=["sqlite", "postgresql"])
def any_location(request, tmp_path):
    """Where a database does not exist yet, on each kind of storage."""
    if request.param == "sqlite":
        return str(tmp_path / "boundbook.db")
    return request.getfixturevalue("postgresql").new_database()


@pytest.fixture
def any_database(any_location):
    with open_database(any_location) as opened:
        yield opened


@pytest.fixture
def cli(tmp_path):
    """Runs the real command in the test's folder. See `tests.support.command`."""
    return Command(tmp_path)


@pytest.fixture(autouse=True, scope="session")
def _own_state(tmp_path_factory):
    """Results that a test sets aside stay out of the user's own folder."""
    os.environ["BOUNDBOOK_STATE"] = str(tmp_path_factory.mktemp("state"))
