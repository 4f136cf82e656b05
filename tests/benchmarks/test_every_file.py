"""Every experiment file in benchmarks/ imports, runs and prints its tables, on stand-in data."""

import os
from dataclasses import replace
from pathlib import PurePosixPath

import pytest

from boundbook.catalog.common.status import FAILED
from boundbook.catalog.derive import generate
from boundbook.catalog.runs.execution.campaign import run_campaign
from boundbook.catalog.runs.experiments.experiment import Experiment
from boundbook.catalog.runs.experiments.tables import ExperimentTables
from boundbook.catalog.runs.implementation import BuiltIn
from boundbook.catalog.runs.planning.plan import make_plan
from boundbook.catalog.storage.opening import open_database
from boundbook.catalog.warehouse import run_rows
from boundbook.catalog.warehouse.output.titled import render_titled
from tests.support.stand_ins import BENCHMARKS, write_stand_ins

pytestmark = pytest.mark.slow

FILES = {path.relative_to(BENCHMARKS).as_posix(): path for path in BENCHMARKS.rglob("*.toml")}
PEERS = ["CliSAT", "cliquer", "kapoce", "momc", "vc_solver", "wlmc"]
SECONDS = 0.03


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    """The peers need only exist for a file to be read. Their own tests run them."""
    folder = tmp_path_factory.mktemp("data")
    write_stand_ins(folder)
    for peer in PEERS:
        (folder / peer).touch(0o755)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATH", str(folder), prepend=os.pathsep)
        yield folder


@pytest.fixture(scope="module")
def notebook(tmp_path_factory):
    """One database for all files, as a user has, so that they must get along."""
    with open_database(tmp_path_factory.mktemp("notebook") / "boundbook.db") as database:
        yield database


def read(name, data, quick):
    experiment = Experiment(FILES[name], quick=quick, data=data)
    for entry in experiment.file.imports:
        copy = entry.local or PurePosixPath(entry.source).name
        assert (data / copy).exists(), f"{name} would fetch {copy}; give it a stand-in"
    return experiment


@pytest.fixture(scope="module")
def quick_plans(data, notebook):
    return {name: read(name, data, quick=True).plan(notebook) for name in sorted(FILES)}


@pytest.fixture(scope="module")
def samples(quick_plans):
    """Of each file, each of our configs on its first instance, for a moment."""
    chosen = {}
    for name, plan in quick_plans.items():
        first = {(each.config.id, each.limits.threads): each for each in reversed(plan)}
        chosen[name] = [
            replace(request, limits=replace(request.limits, seconds=SECONDS))
            for request in reversed(first.values())
            if isinstance(request.config.implementation, BuiltIn)
        ]
    return chosen


@pytest.fixture(scope="module")
def run_ids(notebook, samples):
    """One campaign for all files, since starting a worker takes longer than their runs."""
    plan = make_plan(request for sample in samples.values() for request in sample)
    return dict(zip((request.key for request in plan), run_campaign(notebook, plan), strict=True))


@pytest.mark.parametrize("name", sorted(FILES))
def test_a_file_runs_and_prints_its_tables(name, data, notebook, samples, run_ids):
    runs = run_rows(notebook, [run_ids[request.key] for request in samples[name]]).to_pylist()
    assert runs
    assert [run["message"] for run in runs if run["status"] in FAILED] == []
    if tables := read(name, data, quick=True).file.tables:
        filled = ExperimentTables(FILES[name], tables, ["all"]).fill(
            notebook, samples[name], run_ids
        )
        assert any(len(table.rows) for table in filled)
        assert render_titled(filled, "latex").count(r"\caption") == len(filled)


@pytest.mark.parametrize("name", sorted(FILES))
def test_the_quick_size_takes_minutes_at_worst(name, quick_plans):
    assert sum(request.limits.seconds for request in quick_plans[name]) <= 15 * 60


@pytest.mark.parametrize("name", sorted(FILES))
def test_the_full_size_can_be_planned(name, data, notebook, monkeypatch):
    """A random graph of a million vertices is generated without its ten million edges."""

    def generate_thinly(database, family, settings, collection):
        thinner = {"p": 0} if settings.get("n", 0) >= 10**6 else {}
        return generate(database, family, settings | thinner, collection)

    monkeypatch.setattr(f"{Experiment.__module__}.generate", generate_thinly)
    assert read(name, data, quick=False).plan(notebook)


def test_no_two_files_share_an_experiment(data):
    assert len({read(name, data, quick=False).name for name in FILES}) == len(FILES)
