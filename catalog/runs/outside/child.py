"""An outside program and all that it starts, as the worker sees them.

On Linux a process's peak memory starts from that of its parent, and a worker is large. So the
program is forked by a small shell, which is then killed, and the worker adopts the orphan. The
shell only passes the arguments on; it never interprets them.
"""

import os
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Self

import psutil

from boundbook.catalog.common import process_tree

_GATE = '(echo; read go; exec "$@" <"$0"); :'
_ADOPTS = sys.platform == "linux"


class Child:
    """Made before the run's clock starts, and let go by `start`."""

    def __init__(self, command: Sequence[str], graph: Path, terminal: bool) -> None:
        self.output: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        """What it prints, and then nothing, once all who could print have ended."""
        self.exit_code: int | None = None
        """The program's own. Less than 0, it is the signal that ended it."""
        self.exit_codes_below: list[int] = []
        """Those of the processes that it started and left behind."""
        self.peak_memory = 0
        self._command, self._graph = command, graph
        self._reading, self._writing = _terminal() if terminal and os.name == "posix" else os.pipe()
        self._process: subprocess.Popen[bytes] | None = None
        self._pid = 0

    def __enter__(self) -> Self:
        if _ADOPTS:
            process_tree.adopt_orphans()
            shell = self._spawn(["/bin/sh", "-c", _GATE, str(self._graph), *self._command])
            os.read(self._reading, 1)
            (forked,) = process_tree.descendants(shell.pid)
            self._pid = forked.pid
            shell.kill()
            shell.wait()
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()
        if self._process and self._process.stdin:
            self._process.stdin.close()

    def start(self) -> None:
        if self._process and self._process.stdin:
            self._process.stdin.close()
        else:
            with self._graph.open("rb") as graph:
                self._spawn(self._command, graph.fileno())
        threading.Thread(target=self._pass_on_output, daemon=True).start()

    def poll(self) -> None:
        """Take note of those that have ended. That adds their CPU time to the worker's."""
        if not _ADOPTS:
            self.exit_code = self._process.poll() if self._process else None
            return
        with suppress(ChildProcessError):
            while (ended := os.wait4(-1, os.WNOHANG))[0]:
                pid, status, usage = ended
                self.peak_memory = max(self.peak_memory, usage.ru_maxrss * 1024)
                if pid == self._pid:
                    self.exit_code = os.waitstatus_to_exitcode(status)
                else:
                    self.exit_codes_below.append(os.waitstatus_to_exitcode(status))

    def has_survivors(self) -> bool:
        return bool(process_tree.descendants(os.getpid()))

    def ask_to_end(self) -> None:
        for process in process_tree.descendants(os.getpid()):
            with suppress(psutil.Error):
                process.send_signal(signal.SIGTERM)

    def kill(self) -> None:
        process_tree.kill_descendants(os.getpid())
        self.poll()

    def _spawn(
        self, command: Sequence[str], stdin: int = subprocess.PIPE
    ) -> subprocess.Popen[bytes]:
        try:
            self._process = subprocess.Popen(
                command, stdin=stdin, stdout=self._writing, cwd=self._graph.parent
            )
        finally:
            os.close(self._writing)
        return self._process

    def _pass_on_output(self) -> None:
        with suppress(OSError):  # which is how a terminal ends
            while chunk := os.read(self._reading, 2**16):
                self.output.put(chunk)
        os.close(self._reading)
        self.output.put(b"")


def _terminal() -> tuple[int, int]:
    import tty

    ours, theirs = os.openpty()
    tty.setraw(theirs)
    return ours, theirs
