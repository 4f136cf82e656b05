"""The manual is true: its commands run, and what it names exists."""

import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from urllib.request import ProxyHandler, build_opener
from zipfile import ZipFile

import pytest
import typer

from boundbook.catalog.cli.app import app
from boundbook.catalog.warehouse import Warehouse
from boundbook.catalog.warehouse.definitions import PUBLIC_VIEWS
from boundbook.solvers import clique
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.registry import load_solver, solver_names
from tests.support import pages
from tests.support.graphs import random_graph, solve
from tests.support.needs import need
from tests.support.pages import PAGES, README, ROOT

DOCS = ROOT / "docs"
COMMAND = typer.main.get_command(app)
BOOTSTRAP = "python3 bootstrap.py "
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)


class Reader:
    """Follows a page in a real shell, with this environment activated."""

    def __init__(self, cli):
        self.folder = cli.folder
        self.shell = need(shutil.which("bash"), "bash")
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
        self.environment = cli.environment | {"PATH": path}

    def follow(self, language, text):
        if name := pages.named_file(text):
            (self.folder / name).write_text(text, encoding="utf-8")
        for step in pages.steps(language, text):
            self.type(*step)

    def type(self, command, shown=()):
        """The output must be as shown, where `…` stands for any lines."""
        if command.startswith("pdflatex"):
            need(shutil.which("pdflatex"), "pdflatex")
        with subprocess.Popen(
            [self.shell, "-c", f"exec {command}"],
            cwd=self.folder,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        ) as process:
            if "dashboard" in pages.words(command):
                return self._visit(process)
            output = process.communicate(timeout=900)[0]
        assert process.returncode == 0, f"{command}\n{output}"
        output = re.sub(r"Compiling solver kernels.*\n", "", output)
        pattern = "".join("(?s:.*)" if line == "…" else f"{re.escape(line)}\n" for line in shown)
        assert not shown or re.fullmatch(pattern, output), f"{command}\n{output}"
        return output

    def _visit(self, server):
        try:
            greeting = server.stdout.readline()
            (url,) = re.findall(r"http://127\.0\.0\.1:\d+", greeting) or pytest.fail(greeting)
            with build_opener(ProxyHandler({})).open(url, timeout=60) as answer:
                assert answer.status == 200
        finally:
            server.send_signal(signal.SIGINT)


def test_the_readmes_commands_run(cli, tmp_path):
    """Small graphs stand in for the DIMACS archive."""
    with ZipFile(tmp_path / "dimacs-clique.zip", "w") as archive:
        for seed, name in enumerate(["brock200_1", "brock200_2", "keller4"]):
            graph = random_graph(30, 0.5, seed)
            edges = "".join(f"e {u + 1} {v + 1}\n" for u, v in graph.edges)
            archive.writestr(f"{name}.clq", f"p edge {graph.n} {graph.m}\n{edges}")
        archive.extract("brock200_2.clq", tmp_path)
    reader = Reader(cli)
    for command, shown in (step for block in pages.blocks(README) for step in pages.steps(*block)):
        if command.startswith(f"{BOOTSTRAP}pytest"):  # this very suite
            assert " ".join(pages.words(command)) in (ROOT / ".ci" / "run").read_text()
            continue
        # Unless it has set up this environment, bootstrap.py would download another.
        has_set_up = Path(sys.prefix) == ROOT / ".venv" and (ROOT / ".tools").is_dir()
        start = f"python3 '{ROOT / 'bootstrap.py'}' " if has_set_up else ""
        reader.type(command.replace(BOOTSTRAP, start), shown)
    assert (tmp_path / "boundbook-demo.db").exists()
    assert "networkx" in (tmp_path / "table.tex").read_text()


def test_the_tutorial_leads_to_a_paper(cli, tmp_path):
    reader = Reader(cli)
    for block in pages.blocks(DOCS / "tutorial.md"):
        reader.follow(*block)
    assert (tmp_path / "paper.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("page", ["own-problems.md", "certifying.md"])
def test_the_worked_example_runs(cli, page):
    reader = Reader(cli)
    for block in pages.blocks(DOCS / page):
        reader.follow(*block)
    assert all(row["proved"] for row in cli.rows("bounds") if row["upper"] is not None)


def test_the_example_of_a_built_in_solver_works(tmp_path, monkeypatch):
    (source,) = (
        text for kind, text in pages.blocks(DOCS / "adding-a-solver.md") if kind == "python"
    )
    (tmp_path / "greedy_example.py").write_text(source, encoding="utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setitem(clique.SOLVERS, "greedy", "greedy_example:greedy")
    graph = random_graph(12, 0.5)
    assert solve("clique", "greedy", graph).value == solve("clique", "auto", graph).value


@pytest.mark.slow
@each_page
def test_links_resolve(page):
    for link in pages.links(page):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists(), link
        assert not anchor or anchor in pages.anchors(target), link


@pytest.mark.slow
@each_page
def test_the_source_files_that_it_names_exist(page):
    ours = r"(benchmarks|catalog|dashboard|migrations|solvers|tests)/[a-z0-9_/.-]+"
    paths = [span for span in pages.code_spans(page) if re.fullmatch(ours, span)]
    assert [path for path in paths if not (ROOT / path).exists()] == []


@each_page
def test_the_commands_and_flags_that_it_shows_exist(page):
    typed = [step.command for block in pages.blocks(page) for step in pages.steps(*block)]
    for line in typed + pages.code_spans(page):
        if not re.match(r"boundbook (--db \S+ )?[a-z]", line):
            continue
        words, command, flags = pages.words(line)[1:], COMMAND, {"--db", "--help"}
        words = words[2:] if words[0] == "--db" else words
        while words and hasattr(command, "commands"):
            assert words[0] in command.commands, line
            command = command.commands[words.pop(0)]
        flags.update(*(parameter.opts for parameter in command.params))
        assert {word.partition("=")[0] for word in words if word.startswith("--")} <= flags, line


def test_the_readme_leads_to_every_page():
    reached, pending = set(), [README]
    while pending:
        reached.add(page := pending.pop())
        targets = {(page.parent / link.partition("#")[0]).resolve() for link in pages.links(page)}
        pending += targets.intersection(PAGES) - reached
    assert reached == set(PAGES)


def test_every_command_and_flag_is_documented():
    listed = {span.split()[0] for span in pages.code_spans(DOCS / "commands.md")}
    assert COMMAND.commands.keys() <= listed
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    for group in COMMAND.commands.values():
        for command in getattr(group, "commands", {"": group}).values():
            flags = [each.opts[0] for each in command.params if each.opts[0].startswith("--")]
            assert [flag for flag in flags if not re.search(rf"{flag}\b(?!-)", text)] == []


def test_every_column_of_a_view_is_documented(database):
    documented = set(pages.code_spans(DOCS / "views.md"))
    with Warehouse(database) as warehouse:
        for view in PUBLIC_VIEWS:
            assert {view, *warehouse.query(f"FROM {view}").column_names} - documented == set()


@pytest.mark.parametrize("problem", PROBLEMS)
def test_every_solver_and_setting_is_documented(problem):
    same = PROBLEMS[problem].same_question
    family = same.problem if same and same.subtracted_from else problem
    spans = [span for page in DOCS.glob(f"solvers/{family}*.md") for span in pages.code_spans(page)]
    documented = set(re.findall(r"[\w-]+", " ".join(spans)))
    for name in solver_names(problem):
        assert {name, *load_solver(problem, name).settings.model_fields} - documented == set(), name
