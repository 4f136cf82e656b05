"""The dashboard as a real process, and a real browser's tab on it."""

import re
import signal
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import parse_qs, urlencode, urlsplit

from playwright.sync_api import expect

from tests.support.postgresql import free_port

PATIENCE = 60_000
"""Milliseconds. No test asserts on time, and a loaded machine is slow."""

expect.set_options(timeout=PATIENCE)


@contextmanager
def served(cli, *options, database="boundbook.db"):
    """The process of `boundbook dashboard`, with its `port`, `url` and `greeting`."""
    port = free_port()
    with cli.start("--db", database, "dashboard", "--port", port, *options) as process:
        try:
            process.port, process.greeting = port, process.stderr.readline()
            assert f":{port} " in process.greeting, process.greeting + process.stderr.read()
            process.url = process.greeting.split(" is at ")[1].split()[0]
            yield process
        finally:
            process.send_signal(signal.SIGINT)
            try:
                process.wait(60)
            finally:
                process.kill()
        assert "Traceback" not in (errors := process.stderr.read()), errors


class Tab:
    """Notes each request to another host, and each that the browser refused to make."""

    def __init__(self, page, url):
        self.page = page
        self.url = url
        self.strays = []
        page.set_default_timeout(PATIENCE)
        page.on("request", lambda request: self._note(request.url))
        page.on("websocket", lambda socket: self._note(socket.url))
        page.on("dialog", lambda dialog: self.strays.append(dialog.message) or dialog.dismiss())
        page.on("console", self._read)

    def _note(self, url):
        address = urlsplit(url)
        if address.scheme not in ("data", "blob") and address.netloc != urlsplit(self.url).netloc:
            self.strays.append(url)

    def _read(self, message):
        if "Content Security Policy" in message.text:
            self.strays.append(message.text)

    def open(self, path="", /, **query):
        """As from a link that somebody shared."""
        self.page.goto(f"{self.url}/{path}?{urlencode(query, doseq=True)}")
        expect(self.page.locator(".bb-heading, .bb-warning").first).to_be_visible()
        self.settle()

    def visit(self, path="", /, **query):
        """As by a link on the page, which is quicker than `open`."""
        if not self.page.url.startswith(self.url):
            return self.open(path, **query)
        self._follow(f"{path}?{urlencode(query, doseq=True)}")
        return self.settle()

    def _follow(self, address):
        self.page.evaluate(
            """address => {
                const link = document.body.appendChild(document.createElement("a"));
                Object.assign(link, {className: "bb-link", href: address}).click();
                link.remove();
            }""",
            f"./{address}",
        )

    def settle(self):
        """Wait until the page is that of the address, and check that nothing went wrong on it."""
        self.page.wait_for_function(
            """document.querySelector("[data-testid=stException]")
            || document.querySelector("[aria-busy=false] [data-test-script-state=notRunning]")""",
            polling=25,
        )
        assert not self.page.get_by_test_id("stException").count()
        assert not self.strays

    def expect_text(self, text):
        expect(self.page.get_by_test_id("stMain")).to_contain_text(text)
        self.settle()

    def expect_heading(self, text):
        expect(self.page.locator(".bb-heading h1")).to_have_text(text)
        self.settle()

    def query(self):
        return parse_qs(urlsplit(self.page.evaluate("location.href")).query)

    def field(self, label):
        return self.page.locator(f"[data-key][aria-label='{label}']")

    def choose(self, label, option):
        self.field(label).select_option(option)

    def tick(self, label, *options):
        """In a list that stays open meanwhile."""
        self.field(label).locator("summary").click()
        for option in options:
            self.field(label).get_by_label(option, exact=True).check()
            self.settle()
        self.field(label).locator("summary").click()

    def options(self, label):
        return self.field(label).locator("option, label").all_text_contents()

    def card(self, title):
        """The link of one of the headline numbers."""
        return self.page.locator(f".bb-figures dt:text-is('{title}') + dd a")

    def cut_off(self, selector):
        """The texts that are wider than their elements."""
        return self.page.locator(selector).evaluate_all(
            "all => all.filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.outerHTML)"
        )

    def table(self, key):
        return self.page.locator(f"[data-table={key}]")

    def rows(self, key):
        """What a table shows, as a dictionary for each row."""
        self.settle()
        table = self.table(key).locator("table")
        header, *body = table.evaluate(
            "table => [...table.rows].map(row => [...row.cells].map(c => c.textContent.trim()))"
        )
        return [dict(zip(header, row, strict=True)) for row in body]

    def column(self, key, title):
        return [row[title] for row in self.rows(key)]

    def cell(self, key, first, title):
        """In the row that starts so."""
        rows = self.rows(key)
        row = [next(iter(each.values())) for each in rows].index(first)
        cells = self.table(key).locator("tbody tr").nth(row).locator("td")
        return cells.nth(list(rows[row]).index(title))

    def link(self, key, text):
        return self.table(key).get_by_role("link", name=text, exact=True)

    def expect_rows(self, key, count):
        expect(self.table(key).locator("tbody tr")).to_have_count(count)
        self.settle()

    def figure(self, key):
        """A figure, once it is drawn."""
        figure = self.page.locator(f".st-key-figure-{key}")
        expect(figure.locator("svg.marks, canvas")).to_be_visible()
        return figure

    def marks(self, key, kind):
        return self.figure(key).locator(f".role-mark.{kind} > *").count()

    def bounds_drawn(self, key):
        """Each side and value that a figure of bounds marks."""
        marks = self.figure(key).locator(".role-mark.mark-symbol > *")
        labels = marks.evaluate_all("all => all.map(mark => mark.ariaLabel)")
        found = (re.search(r"(lower|upper) bound.*value: (\d+)", label) for label in labels)
        return {(match[1], int(match[2])) for match in found}

    def download(self, file):
        with self.page.expect_download() as download:
            self.page.locator(f"a[download='{file}']").click()
        assert download.value.suggested_filename == file
        return Path(download.value.path()).read_bytes()
