"""Starts a worker, and ends all that is below it when the worker or the supervisor is gone.

The worker cannot do this for itself: a solver may hold the interpreter's lock, or crash.
"""

import ctypes
import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import suppress

import psutil

from boundbook.catalog.runs.process.launch import start
from boundbook.catalog.runs.process.tree import kill_descendants

SIGNALLED = 128
"""The exit status, less the signal's number, when a signal ended the worker."""
_SET_CHILD_SUBREAPER = 36


def main() -> None:
    supervisor = psutil.Process(int(sys.argv[1]))
    if psutil.LINUX:
        # Orphans then become our children, so not even a daemon leaves the tree.
        ctypes.CDLL(None).prctl(_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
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
