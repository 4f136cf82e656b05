"""Campaigns on a real Slurm of one node."""

import os

import pytest

from tests.support.campaigns import AWKWARD, CYCLE, statuses, wait_until
from tests.support.graphs import store
from tests.support.slurm import Slurm

STUDY = """
memory_limit = "2G"
[[run]]
problem = "clique"
graphs = "*"
solver = {{ name = "{solver}:gated", set = {{ gate = "{gate}" }} }}
seeds = "0..1"
[slurm]
jobs = 1
memory = "1G"
walltime = "00:10:00"
interface = "lo"
"""


@pytest.fixture(scope="module")
def slurm(tmp_path_factory):
    with Slurm(tmp_path_factory.mktemp("slurm"), dict(os.environ)) as cluster:
        yield cluster


@pytest.fixture
def study(slurm, cli, database, tmp_path):
    store(database, cycle=CYCLE)
    cli.environment["SLURM_CONF"] = slurm.environment["SLURM_CONF"]

    def write(more=""):
        text = STUDY.format(solver=AWKWARD, gate=tmp_path / "gate")
        (tmp_path / "study.toml").write_text(text + more)
        return "study.toml"

    return write


def test_a_job_that_ends_is_replaced_beside_the_users_own_modules(
    slurm, cli, study, database, tmp_path
):
    """Cancelling sends the signals that the walltime would, without the wait."""
    (tmp_path / "solvers").mkdir()
    for name in ("solvers/__init__.py", "catalog.py", "queue.py"):
        (tmp_path / name).write_text("raise SystemExit('not this one')")
    command = cli.start("run", study())
    wait_until((tmp_path / "gate.waiting").exists)
    (first,) = slurm.jobs()
    slurm.call("scancel", first)
    wait_until(lambda: first not in slurm.jobs())
    (tmp_path / "gate").touch()
    _, errors = command.communicate(timeout=300)
    assert command.returncode == 0, errors
    assert "less than a run's memory_limit" in errors
    assert statuses(database) == [(0, "feasible"), (1, "feasible")]
    wait_until(lambda: not slurm.jobs())


def test_a_rejected_job_ends_the_command_with_slurms_message(cli, study):
    assert "nvalid partition" in cli("run", study('queue = "none"'), status=1).stderr


def test_a_worker_that_dies_at_its_start_ends_the_command_with_its_output(cli, study):
    failed = cli("run", study('python = "/no/such/python"'), status=1)
    assert "/no/such/python: No such file" in failed.stderr
