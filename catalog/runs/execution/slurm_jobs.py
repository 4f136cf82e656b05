"""Slurm's own commands: submitting a job, asking after it, and cancelling it."""

import re
import shutil
import subprocess
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from boundbook.catalog.common.errors import BoundbookError

_LAST_LINES = 12
_GOING_ON = {"PENDING", "CONFIGURING", "RUNNING", "SUSPENDED", "REQUEUED", "RESIZING"}


class JobState(NamedTuple):
    state: str
    reason: str

    @property
    def has_ended(self) -> bool:
        return self.state not in _GOING_ON


def check_slurm_is_here() -> None:
    if shutil.which("sbatch") is None:
        raise BoundbookError("the experiment asks for Slurm, but there is no `sbatch` here.")


def submit(script: str) -> str:
    """The new job's id."""
    answer = _call("sbatch", "--parsable", script=script)
    if answer.returncode:
        raise BoundbookError(f"Slurm rejected the job:\n{answer.stderr.strip()}")
    return answer.stdout.strip().splitlines()[-1].partition(";")[0]


def states(job_ids: Collection[str]) -> dict[str, JobState]:
    """Empty if Slurm does not answer just now."""
    jobs = f"--jobs={','.join(job_ids)}"
    answer = _call("squeue", "--noheader", "--states=all", jobs, "--format=%i|%T|%r")
    if answer.returncode and "Invalid job id" not in answer.stderr:
        return {}
    listed = (line.split("|", 2) for line in answer.stdout.splitlines() if line.count("|") >= 2)
    known = {job_id: JobState(state, reason) for job_id, state, reason in listed}
    return {job_id: known.get(job_id, JobState("ENDED", "None")) for job_id in job_ids}


def last_words(job_id: str) -> str:
    """The end of a job's output, if its files can be read from here."""
    files = re.findall(r"Std(?:Out|Err)=(.+)", _call("scontrol", "show", "job", job_id).stdout)
    parts = []
    for file in dict.fromkeys(files):
        with suppress(OSError):
            lines = Path(file).read_text(errors="replace").strip().splitlines()
            parts += [f"{file} ends with:", *lines[-_LAST_LINES:]] if lines else []
    return "\n".join(parts) or "It left no output that can be read from here."


def cancel(job_ids: Collection[str]) -> None:
    if job_ids:
        _call("scancel", *job_ids)


def _call(*command: str, script: str = "") -> subprocess.CompletedProcess[str]:
    # In a session of its own, or Ctrl-C could cost us the id of a job that has been submitted.
    return subprocess.run(
        command, input=script, capture_output=True, errors="replace", start_new_session=True
    )
