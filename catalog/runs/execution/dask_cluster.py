"""Runs on a Dask cluster. Each Dask worker supervises its runs just as the command does."""

import logging
import os
import queue
import threading
import time
from concurrent.futures import CancelledError
from contextlib import suppress
from typing import Any

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.status import Status
from boundbook.catalog.runs.execution.executor import Events, Started
from boundbook.catalog.runs.process.supervisor import Supervisor
from boundbook.catalog.runs.recording.record import new_id
from boundbook.catalog.runs.task import Improvement, Outcome, Progress, Task

try:
    import distributed
except ImportError:
    raise BoundbookError(
        "a cluster needs an extra: run pip install '.[cluster]' in boundbook's folder."
    ) from None

_INTERRUPT_SECONDS = 1.0


class DaskExecutor:
    """Dask itself gives a lost worker's runs to another; after three losses a run is `lost`."""

    first_status = Status.QUEUED

    def __init__(self, scheduler: Any, owns_cluster: bool = False) -> None:
        """`scheduler` is an address or a cluster."""
        self.events = Events()
        self._cluster = scheduler if owns_cluster else None
        try:
            self._client = distributed.Client(scheduler, timeout=15, set_as_default=False)
        except (OSError, ValueError) as error:
            raise BoundbookError(f"no Dask scheduler answers at {scheduler}: {error}") from None
        self._topic = f"boundbook-{new_id()}"
        self._client.subscribe_topic(self._topic, self._hear)
        self._futures: dict[str, Any] = {}
        self._threads, self._counted_at = 0, 0.0
        if not self.capacity:
            logging.getLogger("boundbook").info("Waiting for the cluster's first worker.")

    @property
    def capacity(self) -> int:
        if time.monotonic() - self._counted_at > 1:
            try:
                if self._client.status != "running":
                    raise OSError
                self._threads = sum(self._client.nthreads().values())
            except OSError:
                raise BoundbookError("the Dask scheduler is gone; repeat the command.") from None
            self._counted_at = time.monotonic()
        return self._threads

    def submit(self, task: Task) -> None:
        key = f"boundbook-{task.run_id}-{new_id()}"
        future = self._client.submit(_supervise, task, self._topic, key=key)
        self._futures[task.run_id] = future
        future.add_done_callback(lambda _: self._deliver(task.run_id))

    def interrupt(self) -> None:
        if self._futures and self._client.status == "running":
            # In a thread, because a worker that has vanished would keep us waiting.
            threading.Thread(target=self._tell_workers, daemon=True).start()
            give_up = time.monotonic() + _INTERRUPT_SECONDS
            while self._futures and time.monotonic() < give_up:
                time.sleep(0.02)
        for run_id in list(self._futures):
            if self._futures.pop(run_id, None):
                gone = self._client.status != "running"
                self.events.put(Outcome(run_id, Status.LOST if gone else Status.INTERRUPTED))

    def close(self) -> None:
        with suppress(Exception):
            self._client.close(timeout=1)
        if self._cluster is not None:
            self._cluster.close()

    def _hear(self, event: tuple[float, Any]) -> None:
        if isinstance(message := event[1], str):
            self.events.put(Started(message))
        else:
            run_id, steps, log = message
            self.events.put(Progress(run_id, [Improvement(*step) for step in steps], log))

    def _tell_workers(self) -> None:
        with suppress(Exception):
            self._client.run(_interrupt, self._topic, on_error="ignore")

    def _deliver(self, run_id: str) -> None:
        if (future := self._futures.get(run_id)) is None:
            return
        try:
            outcome = future.result()
        except (distributed.KilledWorker, CancelledError, OSError):
            outcome = Outcome(run_id, Status.LOST, "its workers or its scheduler vanished")
        except Exception as error:
            outcome = Outcome(run_id, Status.ERROR, f"on the cluster: {error!r}")
        if self._futures.pop(run_id, None):
            self._hand_over(outcome)

    def _hand_over(self, outcome: Outcome) -> None:
        self.events.put(outcome)


# The rest runs inside the Dask workers.

_idle: queue.SimpleQueue[Supervisor] = queue.SimpleQueue()
_interrupts: dict[str, threading.Event] = {}


def _supervise(task: Task, topic: str) -> Outcome:
    worker = distributed.get_worker()
    worker.log_event(topic, task.run_id)
    try:
        supervisor = _idle.get_nowait()
    except queue.Empty:
        supervisor = Supervisor(_set_by_dask())

    def tell(progress: Progress) -> None:
        steps = [list(step) for step in progress.history if all(abs(x or 0) < 2**63 for x in step)]
        worker.log_event(topic, [progress.run_id, steps, progress.end_of_log])

    outcome = supervisor.run(task, _interrupts.setdefault(topic, threading.Event()), tell)
    _idle.put(supervisor)
    return outcome


def _set_by_dask() -> list[str]:
    """Variables that suit Dask's own workers, but can slow a solver down many times."""
    import dask.config

    nanny = dask.config.get("distributed.nanny")
    given = {"PYTHONHASHSEED": "6640", **nanny["pre-spawn-environ"]}
    return [name for name, value in given.items() if os.environ.get(name) == str(value)]


def _interrupt(topic: str) -> None:
    _interrupts.setdefault(topic, threading.Event()).set()
