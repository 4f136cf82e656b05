"""A real Dask scheduler and worker processes, on the loopback interface."""

import json
import signal

import psutil
import pytest

from boundbook.catalog.runs.execution.slurm import slurm_cluster
from boundbook.catalog.runs.planning.slurm_options import Slurm
from tests.catalog.problems.examples import OWN
from tests.support.campaigns import AWKWARD, CYCLE, is_gone, statuses, wait_until
from tests.support.dask import dask_cluster
from tests.support.graphs import store


@pytest.fixture
def dask(tmp_path):
    """Starts a scheduler; calling it starts a worker, in a folder with no database in it."""
    with dask_cluster(tmp_path / "elsewhere") as worker:
        yield worker


def test_a_lost_workers_run_goes_to_another(cli, database, dask, tmp_path):
    store(database, cycle=CYCLE)
    first = dask()
    gate, waiting = tmp_path / "gate", tmp_path / "gate.waiting"
    arguments = ["run", "--problem=clique", "--graphs=*", f"--solver={AWKWARD}:gated"]
    arguments += ["--seed=0", "--seed=1", f"--set=gate={gate}", "--scheduler", dask.address]

    interrupted = cli.start(*arguments)
    wait_until(waiting.exists)
    interrupted.send_signal(signal.SIGINT)
    interrupted.communicate()
    assert interrupted.returncode == 130
    waiting.unlink()

    resumed = cli.start(*arguments)
    wait_until(waiting.exists)
    wait_until(lambda: statuses(database)[-1] == (1, "running"))
    family = psutil.Process(first.pid).children(recursive=True)
    first.kill()
    wait_until(lambda: all(map(is_gone, family)))
    gate.touch()
    dask()
    _, errors = resumed.communicate()
    assert resumed.returncode == 0, errors
    assert statuses(database) == [(0, "feasible"), (1, "interrupted"), (1, "feasible")]


def test_a_solver_gets_none_of_dasks_tuning_and_a_users_problem_travels(
    cli, database, dask, tmp_path
):
    store(database, cycle=CYCLE)
    dask("--nanny")
    (tmp_path / "own.py").write_text(OWN)
    on_dask = ("--graphs=*", "--scheduler", dask.address)
    (row,) = cli.rows(
        "run", "--problem=clique", f"--solver={AWKWARD}:tells_its_allocator", *on_dask
    )
    assert json.loads(row["counters"]) == {"trim": None}
    (row,) = cli.rows("run", "--problem=own.py:DOMINATION", "--solver=own.py:everything", *on_dask)
    assert (row["upper"], row["verified"]) == (6, True)


@pytest.mark.parametrize(
    ("given", "asked"), [("16G", "16G"), ("1500M", "1500M"), ("1.5GB", "1536M")]
)
def test_a_jobs_memory_has_the_units_of_the_memory_limit(given, asked):
    with slurm_cluster(Slurm(jobs=1, memory=given, walltime="1", interface="lo"), 1) as cluster:
        assert f"--mem={asked}\n" in cluster.job_script()
    with pytest.raises(ValueError, match="give a unit"):
        Slurm(jobs=1, memory="16000", walltime="1")


def test_the_slurm_job_script():
    slurm = Slurm(
        jobs=8,
        memory="6G",
        walltime="12:00:00",
        queue="long",
        interface="lo",
        directives=["--exclusive"],
        prologue=["module load python"],
    )
    with slurm_cluster(slurm, threads=4) as cluster:
        script = cluster.job_script()
    for line in ("-p long", "--cpus-per-task=4", "--mem=6G", "-t 12:00:00", "--exclusive"):
        assert f"#SBATCH {line}\n" in script
    assert "\nmodule load python\n" in script
    assert "--nthreads 1" in script
