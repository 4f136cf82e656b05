"""A Dask cluster whose workers are Slurm jobs. dask-jobqueue writes the job script.

We submit the jobs ourselves, since it neither reports one that fails nor replaces one that ends.
"""

import logging
import math
import time
from collections import Counter
from collections.abc import Collection
from typing import Any

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.status import Status
from boundbook.catalog.runs.execution import slurm_jobs
from boundbook.catalog.runs.execution.dask_cluster import DaskExecutor
from boundbook.catalog.runs.planning.slurm_options import Slurm
from boundbook.catalog.runs.task import Limits, Outcome, Task, parse_memory

_log = logging.getLogger("boundbook")
_LONGEST_PAUSE = 30.0
"""Seconds between two questions to Slurm. The pause grows to this while nothing happens."""
_MOST_ATTEMPTS = 3
_USUAL_REASONS = {"None", "Priority", "Resources"}


def slurm_cluster(slurm: Slurm, threads: int) -> Any:
    """It submits no job. A job's one Dask thread gets `threads` cores."""
    from dask_jobqueue import SLURMCluster

    megabytes = math.ceil((parse_memory(slurm.memory) or 0) / 2**20)
    return SLURMCluster(
        cores=1,
        processes=1,
        job_cpu=threads,
        memory=f"{megabytes}MiB",
        job_mem=f"{megabytes}M" if megabytes % 1024 else f"{megabytes // 1024}G",
        walltime=slurm.walltime,
        queue=slurm.queue,
        account=slurm.account,
        interface=slurm.interface,
        python=slurm.python,
        job_name="boundbook",
        job_extra_directives=slurm.directives,
        job_script_prologue=slurm.prologue,
        scheduler_options={"dashboard_address": None},
    )


class SlurmExecutor(DaskExecutor):
    def __init__(self, slurm: Slurm, limits: Collection[Limits]) -> None:
        slurm_jobs.check_slurm_is_here()
        _warn_if_too_small(slurm, limits)
        cluster = slurm_cluster(slurm, max(each.threads for each in limits))
        # Each worker is named after its job. With -P, no module of the user's hides one of Dask's.
        script = cluster.job_script().replace("dummy-name", "$SLURM_JOB_ID")
        self._script = script.replace(" -m distributed.", " -P -m distributed.")
        self._scheduler = cluster.scheduler
        self._wanted = slurm.jobs
        self._jobs: set[str] = set()
        self._connected: set[str] = set()
        self._failed_in_a_row = 0
        self._reasons = set(_USUAL_REASONS)
        self._tasks: dict[str, Task] = {}
        self._attempts = Counter[str]()
        self._is_ending = False
        self._pause, self._next_look, self._next_question = 1.0, math.inf, 0.0
        super().__init__(cluster, owns_cluster=True)
        self._next_look = 0.0

    @property
    def capacity(self) -> int:
        threads = super().capacity
        if time.monotonic() >= self._next_look:
            self._tend_jobs()
        return threads

    def submit(self, task: Task) -> None:
        self._tasks[task.run_id] = task
        self._attempts[task.run_id] += 1
        super().submit(task)

    def interrupt(self) -> None:
        self._is_ending = True
        super().interrupt()

    def close(self) -> None:
        slurm_jobs.cancel(self._jobs)
        super().close()

    def _hand_over(self, outcome: Outcome) -> None:
        """At a job's walltime, the run may learn of its end before Dask does."""
        task = self._tasks.pop(outcome.run_id)
        may_repeat = self._attempts[task.run_id] < _MOST_ATTEMPTS and not self._is_ending
        if outcome.status == Status.LOST and may_repeat:
            self.submit(task)
        else:
            super()._hand_over(outcome)

    def _tend_jobs(self) -> None:
        self._next_look = time.monotonic() + 0.5
        working = {str(worker.name) for worker in list(self._scheduler.workers.values())}
        if working - self._connected:
            self._connected |= working
            self._failed_in_a_row, self._pause = 0, 1.0
        if len(working) >= self._wanted or time.monotonic() < self._next_question:
            return
        for job_id, job in (slurm_jobs.states(self._jobs) if self._jobs else {}).items():
            if job.has_ended:
                self._note_the_end(job_id, job.state)
            elif job.reason not in self._reasons:
                self._reasons.add(job.reason)
                _log.warning("Slurm holds job %s back: %s.", job_id, job.reason)
        while len(self._jobs) < self._wanted:
            self._jobs.add(slurm_jobs.submit(self._script))
        self._next_question = time.monotonic() + self._pause
        self._pause = min(1.5 * self._pause, _LONGEST_PAUSE)

    def _note_the_end(self, job_id: str, state: str) -> None:
        self._jobs.discard(job_id)
        if job_id in self._connected:
            _log.info("Slurm job %s has ended (%s), and is replaced.", job_id, state)
            return
        self._failed_in_a_row += 1
        if self._failed_in_a_row >= min(self._wanted, _MOST_ATTEMPTS):
            raise BoundbookError(
                f"Slurm job {job_id} ended ({state}) before its worker had started.\n"
                + slurm_jobs.last_words(job_id)
            )


def _warn_if_too_small(slurm: Slurm, limits: Collection[Limits]) -> None:
    needed = max(each.memory or 0 for each in limits)
    if (parse_memory(slurm.memory) or 0) < needed:
        _log.warning(
            f"Warning: a Slurm job has {slurm.memory} of memory, less than a run's memory_limit of"
            f" {needed / 2**30:.3g}G. Slurm may kill a run that keeps its limit; raise `memory`."
        )
