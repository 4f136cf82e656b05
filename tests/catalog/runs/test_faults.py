"""Campaigns that are stopped, killed, doubled or out of disk, as real processes."""

import resource
import signal

import psutil
import pytest

from boundbook.catalog.results.campaign_progress import campaign_rows
from boundbook.catalog.runs.recording import unsaved
from tests.support.campaigns import AWKWARD, CYCLE, is_gone, statuses, wait_until
from tests.support.graphs import store


def command(function, seeds, **settings):
    return [
        *("run", "--problem", "clique", "--graphs", "*", "--solver", f"{AWKWARD}:{function}"),
        *(f"--seed={seed}" for seed in range(seeds)),
        *(f"--set={name}={value}" for name, value in settings.items()),
    ]


@pytest.fixture
def held(cli, any_database, tmp_path):
    """A campaign of three runs, whose first has ended and whose second waits at a gate."""
    store(any_database, cycle=CYCLE)
    cli.environment["BOUNDBOOK_DB"] = any_database.location
    arguments = command("gated", 3, gate=tmp_path / "gate")
    process = cli.start(*arguments, "--experiment", "held")
    wait_until((tmp_path / "gate.waiting").exists)
    yield process, arguments
    process.kill()
    process.communicate()


@pytest.mark.parametrize(
    ("how", "code", "ending"), [(signal.SIGINT, 130, "interrupted"), (signal.SIGKILL, -9, "lost")]
)
def test_a_stopped_campaign_resumes(cli, any_database, held, tmp_path, how, code, ending):
    process, arguments = held
    family = psutil.Process(process.pid).children(recursive=True)
    process.send_signal(how)
    assert process.wait() == code
    wait_until(lambda: all(map(is_gone, family)))
    (tmp_path / "gate").touch()
    cli(*arguments)
    assert statuses(any_database) == [
        (0, "feasible"),
        (1, ending),
        (1, "feasible"),
        (2, "feasible"),
    ]


def test_status_follows_a_campaign(cli, held):
    process, _ = held
    (row,) = cli.rows("status", "--experiment", "held")
    assert [row[key] for key in ("state", "done", "running", "waiting")] == ["running", 1, 1, 1]
    process.kill()
    process.wait()
    assert cli.rows("status")[0]["state"] == "stopped"
    assert sorted(row["status"] for row in cli.rows("runs")) == ["feasible", "lost"]


def test_a_second_command_takes_over_from_a_killed_one(cli, any_database, held, tmp_path):
    process, arguments = held
    second = cli.start(*arguments)
    wait_until(lambda: len(statuses(any_database)) == 3)
    process.kill()
    (tmp_path / "gate").touch()
    second.communicate()
    assert second.returncode == 0
    assert sorted(seed for seed, status in statuses(any_database) if status != "lost") == [0, 1, 2]


@pytest.mark.parametrize("any_location", ["sqlite"], indirect=True)
def test_campaigns_that_shared_a_plan_have_both_finished(cli, any_database, held, tmp_path):
    process, arguments = held
    second = cli.start(*arguments)
    wait_until(lambda: len(statuses(any_database)) == 3)
    (tmp_path / "gate").touch()
    second.communicate()
    assert process.wait() == second.returncode == 0
    rows = campaign_rows(any_database, None, 2)
    assert [(row["state"], row["done"], row["waiting"]) for row in rows] == [("finished", 3, 0)] * 2


def test_nothing_survives_a_killed_command(cli, database, tmp_path):
    """Not a worker that holds the interpreter's lock, nor a daemon that it started."""
    store(database, cycle=CYCLE)
    pid_file = tmp_path / "pid"
    process = cli.start(*command("hangs", 1, daemon=pid_file))
    daemon = int(wait_until(lambda: pid_file.exists() and pid_file.read_text()))
    family = [daemon, *psutil.Process(process.pid).children(recursive=True)]
    process.kill()
    process.communicate()
    assert wait_until(lambda: all(map(is_gone, family)))


def test_a_full_disk_loses_nothing(cli, database, tmp_path):
    """Files may not grow past a size here, which fails a write just as a full disk does."""
    store(database, cycle=CYCLE)
    database.close()
    arguments = command("edge", 40, tally=tmp_path / "tally")
    size = (400_000, 400_000)
    process = cli.start(
        *arguments, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, size)
    )
    _, errors = process.communicate()
    assert process.returncode == 1
    assert "Free some space" in errors
    assert "Traceback" not in errors
    cli(*arguments)
    assert statuses(database) == [(seed, "feasible") for seed in range(40)]
    assert (tmp_path / "tally").read_text().split() == [str(seed) for seed in range(40)]
    assert not list(unsaved.folder().glob("*"))


def test_a_graph_that_is_removed_meanwhile_ends_its_campaign(cli, any_database, held, tmp_path):
    process, _ = held
    with any_database.write() as connection:
        for table in ("runs", "names"):
            connection.exec_driver_sql(f"DELETE FROM {table}")
    (tmp_path / "gate").touch()
    assert process.wait() == 1
    assert "tests/cycle: was removed during the campaign" in process.stderr.read()
