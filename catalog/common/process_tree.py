"""Measuring and ending everything below a process, without root or cgroups."""

import ctypes
import os
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

import psutil

_PROC_LISTS_CHILDREN = Path(f"/proc/self/task/{os.getpid()}/children").exists()
_SET_CHILD_SUBREAPER = 36
_FORKED_WITHOUT_EXEC = 0x40


def descendants(pid: int) -> list[psutil.Process]:
    """The living ones."""
    found = []
    for child in _descendant_ids(pid):
        with suppress(psutil.Error):
            process = psutil.Process(child)
            if process.status() != psutil.STATUS_ZOMBIE:
                found.append(process)
    return found


def kill_descendants(pid: int) -> None:
    """Look again after each round, since one may have started another meanwhile."""
    give_up = time.monotonic() + 5
    while (living := descendants(pid)) and time.monotonic() < give_up:
        for process in living:
            with suppress(psutil.Error):
                process.kill()
        time.sleep(0.005)


def adopt_orphans() -> None:
    """Orphans below this process become its children, so not even a daemon leaves the tree."""
    if psutil.LINUX:
        ctypes.CDLL(None).prctl(_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def resident_memory(processes: Iterable[psutil.Process]) -> int:
    return int(_total(processes, _own_memory))


def _own_memory(process: psutil.Process) -> int:
    """Until its `exec`, a new process shows its parent's memory as its own."""
    if not psutil.LINUX:
        return process.memory_info().rss
    flags = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()[6]
    if not int(flags) & _FORKED_WITHOUT_EXEC:
        return process.memory_info().rss
    # After a vfork the two are one address space, in which no page counts as shared. The parent
    # stands still until the `exec`, which may come between any two of these readings.
    parents, own = psutil.Process(process.ppid()).memory_info(), process.memory_info()
    if own.vms == parents.vms and abs(own.rss - parents.rss) <= own.rss / 50:
        return 0
    return process.memory_full_info().uss


def cpu_seconds(processes: Iterable[psutil.Process]) -> float:
    """Theirs, and that of their children that have ended."""
    return _total(processes, lambda process: sum(process.cpu_times()[:4]))


def _total(
    processes: Iterable[psutil.Process], measure: Callable[[psutil.Process], float]
) -> float:
    total = 0.0
    for process in processes:
        with suppress(psutil.Error, OSError):
            total += measure(process)
    return total


def _descendant_ids(pid: int) -> list[int]:
    ids: list[int] = []
    with suppress(psutil.Error, OSError):
        if not _PROC_LISTS_CHILDREN:
            return [child.pid for child in psutil.Process(pid).children(recursive=True)]
        # psutil reads every process of the machine, which is too slow to do at each run.
        for thread in Path(f"/proc/{pid}/task").iterdir():
            with suppress(OSError):
                ids += map(int, (thread / "children").read_bytes().split())
    return ids + [below for child in ids for below in _descendant_ids(child)]
