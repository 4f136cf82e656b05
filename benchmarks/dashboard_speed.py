"""How fast the dashboard answers a real browser, beside a bare Streamlit page.

    python -m benchmarks.dashboard_speed [--runs 100000 1000000] [--keep FOLDER]

Each time ends when the page is complete: its script has ended and its figures are drawn. The first
page is fetched by a browser with an empty cache, from a server that has had no visitor. Every
changed filter is new to the server, so no remembered answer is timed. Beside each time are the
CPU seconds of the server, over all its threads, which a busy machine changes less.
"""

import argparse
import shutil
import signal
import socket
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple

import psutil
from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.synthetic import synthetic_database

COLLECTIONS = ("set0", "set1", "set2")
"""Each has a quarter of the runs."""
GROUPINGS = ("density", "density_class", "collection")
PAGES = ("Catalogue", "Runs", "Bounds", "Compare")
PATIENCE = 300

_BARE_PAGE = f"""
import streamlit as st
chosen = st.radio("Collection", {COLLECTIONS}, index=None)
st.html(f"<table><tr><td>{{chosen}}</td></tr></table>")
"""
_CONTENT = "[...document.querySelectorAll('table, .bb-pager')].map(t => t.innerHTML).join()"
_IS_COMPLETE = f"""before =>
    document.querySelector('[data-test-script-state=notRunning]')
    && document.body.ariaBusy !== 'true'
    && document.querySelector('table') && {_CONTENT} !== before
    && !document.querySelector('[data-stale=true], [data-testid=stSkeleton]')
    && document.querySelectorAll('[class*=st-key-figure-]').length
        === document.querySelectorAll('[class*=st-key-figure-] .marks').length
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--runs", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--keep", type=Path, help="a folder in which the databases are kept")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        print("| server | measure | value |\n|---|---|---|")
        _report("bare Streamlit", _measure_bare(browser, Path(scratch)))
        for runs in arguments.runs:
            database = (arguments.keep or Path(scratch)) / f"synthetic-{runs}.db"
            if not database.exists():
                database.parent.mkdir(parents=True, exist_ok=True)
                synthetic_database(database, runs)
            _report(f"{runs:,} runs", _measure_dashboard(browser, database))


Measures = Iterator[tuple[str, str]]


class Time(NamedTuple):
    wall: float
    cpu: float

    def __str__(self) -> str:
        return f"{self.wall:.2f} s ({self.cpu:.2f} CPU-s)"


def _report(server: str, measures: Measures) -> None:
    for measure, value in measures:
        print(f"| {server} | {measure} | {value} |", flush=True)


def _measure_bare(browser: Browser, folder: Path) -> Measures:
    (folder / "bare.py").write_text(_BARE_PAGE)
    command = [_program("streamlit"), "run", str(folder / "bare.py"), "--server.headless=true"]
    command += ["--server.address=127.0.0.1", "--browser.gatherUsageStats=false", "--server.port"]
    with _served(command) as (process, url, start_up), browser.new_page() as page:
        timed = partial(_timed, page, process)
        yield "start of the server", str(start_up)
        yield "first page", str(timed(partial(page.goto, url, wait_until="commit")))
        choices = (page.get_by_text(each, exact=True) for each in COLLECTIONS)
        yield "changed filter", _median([timed(choice.click) for choice in choices])
        yield "peak memory", _peak_memory(process)


def _measure_dashboard(browser: Browser, database: Path) -> Measures:
    command = [_program("boundbook"), "--db", str(database), "dashboard", "--port"]
    with _served(command) as (process, url, start_up), browser.new_page() as page:
        timed = partial(_timed, page, process)

        def changes(label: str, choices: tuple[str, ...]) -> str:
            field = page.get_by_role("combobox", name=label)
            return _median([timed(partial(field.select_option, each)) for each in choices])

        yield "start of the server", str(start_up)
        yield "first page", str(timed(partial(page.goto, url, wait_until="commit")))
        for title in PAGES:
            link = page.get_by_test_id("stHeader").get_by_role("link", name=title)
            yield f"{title}: first visit", str(timed(link.click))
            if title == "Compare":
                yield f"{title}: all runs grouped anew", changes("Group by", GROUPINGS)
            yield f"{title}: changed filter", changes("Collection", COLLECTIONS)
        yield "one run", str(timed(page.locator("a[href^='./run?']").first.click))
        yield "peak memory", _peak_memory(process)


def _median(times: list[Time]) -> str:
    return f"{Time(*map(statistics.median, zip(*times, strict=True)))}; slowest {max(times)}"


def _timed(page: Page, server: psutil.Process, action: Callable[[], object]) -> Time:
    before = page.evaluate(_CONTENT)
    start, used = time.perf_counter(), _cpu_seconds(server)
    action()
    page.wait_for_function(_IS_COMPLETE, arg=before, timeout=PATIENCE * 1000)
    return Time(time.perf_counter() - start, _cpu_seconds(server) - used)


def _cpu_seconds(process: psutil.Process) -> float:
    return float(sum(process.cpu_times()[:2]))


@contextmanager
def _served(command: list[str]) -> Iterator[tuple[psutil.Process, str, Time]]:
    """The server's process, its address, and the seconds until it first answered."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    url, start = f"http://127.0.0.1:{port}", time.perf_counter()
    with subprocess.Popen([*command, str(port)], stdout=subprocess.DEVNULL) as process:
        try:
            while not _answers(url):
                if process.poll() is not None or time.perf_counter() - start > PATIENCE:
                    sys.exit(f"{command[0]} did not start")
                time.sleep(0.05)
            server = psutil.Process(process.pid)
            yield server, url, Time(time.perf_counter() - start, _cpu_seconds(server))
        finally:
            process.send_signal(signal.SIGINT)


def _answers(url: str) -> bool:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        direct.open(f"{url}/_stcore/health").close()
    except OSError:
        return False
    return True


def _program(name: str) -> str:
    return str(Path(sys.executable).with_name(name))


def _peak_memory(process: psutil.Process) -> str:
    """The largest resident size that Linux has seen."""
    status = Path(f"/proc/{process.pid}/status").read_text()
    return f"{int(status.partition('VmHWM:')[2].split()[0]) / 1024:.0f} MB"


if __name__ == "__main__":
    main()
