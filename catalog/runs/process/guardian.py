"""Starts a worker, and ends all that is below it when the worker or the supervisor is gone.

The worker cannot do this for itself: a solver may hold the interpreter's lock, or crash.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import suppress

import psutil

from boundbook.catalog.common.process_tree import adopt_orphans, kill_descendants
from boundbook.catalog.runs.process.launch import start

SIGNALLED = 128
"""The exit status, less the signal's number, when a signal ended the worker."""


def main() -> None:
    supervisor = psutil.Process(int(sys.argv[1]))
    adopt_orphans()
    scratch = tempfile.mkdtemp(prefix="boundbook-")
    try:
        # Windows hands on only the pipes that are named.
        pipes = {"stdin": sys.stdin, "stdout": sys.stdout, "stderr": sys.stderr}
        worker = start("boundbook.catalog.runs.process.worker", scratch, os.environ, **pipes)
        while worker.returncode is None and _is_there(supervisor):
            with suppress(subprocess.TimeoutExpired):
                worker.wait(0.1)
    finally:
        kill_descendants(os.getpid())
        shutil.rmtree(scratch, ignore_errors=True)
    code = worker.wait()
    sys.exit(SIGNALLED - code if code < 0 else code)


def _is_there(supervisor: psutil.Process) -> bool:
    return os.getppid() == supervisor.pid if psutil.POSIX else supervisor.is_running()
