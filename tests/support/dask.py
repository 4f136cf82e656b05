"""A real Dask scheduler and its workers, on the loopback interface."""

import subprocess
import sys
from contextlib import contextmanager, suppress

import psutil

from tests.support.postgresql import free_port


@contextmanager
def dask_cluster(folder):
    """Starts a scheduler, and gives a function with its `address` that starts a worker."""
    started, port = [], free_port()
    folder.mkdir()

    def start(program, *arguments):
        local = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
        command = [sys.executable, "-m", f"distributed.cli.dask_{program}", *local, *arguments]
        started.append(subprocess.Popen(command, cwd=folder))
        return started[-1]

    def worker(nanny="--no-nanny"):
        return start("worker", worker.address, "--nthreads=1", nanny)

    worker.address = f"tcp://127.0.0.1:{port}"
    start("scheduler", f"--port={port}")
    try:
        yield worker
    finally:
        for process in started:
            with suppress(psutil.Error):
                for child in psutil.Process(process.pid).children():
                    child.kill()
            process.kill()
            process.wait()
