"""A campaign: one command working through a plan, and recording each outcome as it arrives.

The database alone says what is done, so a campaign can be killed at any moment, and several can
share a plan: a request is taken by inserting a run's row, and ended by updating it.
"""

import logging
import queue
import socket
import time
from collections import deque
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import closing, suppress

from sqlalchemy import Connection, insert, update
from sqlalchemy.exc import IntegrityError

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.common.status import FAILED, UNFINISHED, Status
from boundbook.catalog.graphs.names import load_packed_graph
from boundbook.catalog.graphs.store import check_name
from boundbook.catalog.problems.named import own_problem
from boundbook.catalog.results import liveness
from boundbook.catalog.results.stored_runs import best_solution
from boundbook.catalog.runs.execution.executor import Executor, Started
from boundbook.catalog.runs.execution.interrupts import Interrupts
from boundbook.catalog.runs.execution.local import LocalExecutor
from boundbook.catalog.runs.planning.plan import Request
from boundbook.catalog.runs.planning.weight_notes import warn_about_weights
from boundbook.catalog.runs.recording import record, unsaved
from boundbook.catalog.runs.task import Outcome, Progress, Task
from boundbook.catalog.storage.database import Database
from boundbook.catalog.storage.schema import campaigns
from boundbook.solvers.registry import CERTIFYING_SOLVER

_log = logging.getLogger("boundbook")
_POLL_SECONDS = 0.1

Counting = Callable[[int, int], None]
"""Called with how many runs have ended, and how many were to be run."""


def done_runs(
    database: Database, plan: Sequence[Request], retry: Collection[str] = ()
) -> dict[str, record.Attempt]:
    """The latest run that counts as done, by request key."""
    with database.read() as connection:
        attempts = record.attempts_at(connection, [request.key for request in plan])
    latest = {key: record.latest_done(tried) for key, tried in attempts.items()}
    return {key: done for key, done in latest.items() if done and done.status not in retry}


def run_campaign(
    database: Database,
    plan: Sequence[Request],
    executor: Callable[[], Executor] = LocalExecutor,
    experiment: str | None = None,
    rerun: bool = False,
    progress: Counting = lambda _ended, _total: None,
    retry: Collection[str] = (),
) -> list[str]:
    """Run what is not done, or everything with `rerun`. Returns the id of each request's run.

    A run that ended with one of the statuses in `retry` does not count as done.

    Ctrl-C ends the running runs as `interrupted`, and then raises `KeyboardInterrupt`.
    """
    if experiment is not None:
        check_name("set of runs", experiment)
    unsaved.recover(database)
    liveness.end_dead_campaigns(database)
    done = {} if rerun else done_runs(database, plan, retry)
    record.introduce(database, [request.config for request in plan])
    warn_about_weights(database, plan)
    if experiment:
        with database.write() as connection:
            members = [(done[each.key], each.label) for each in plan if each.key in done]
            record.add_to_experiment(connection, experiment, members)
            labels = {each.config.id: each.label for each in plan if each.label}
            record.relabel(connection, experiment, labels)
    run_ids = {key: attempt.run_id for key, attempt in done.items()}
    to_run = [request for request in plan if request.key not in done]
    _log.info("%d requested, %d done already, %d to run.", len(plan), len(done), len(to_run))
    if to_run:
        with closing(executor()) as running, Interrupts() as interrupts:
            campaign = _Campaign(database, running, experiment, Status if rerun else retry, to_run)
            campaign.work(len(plan), interrupts, progress)
        run_ids |= campaign.run_ids
    database.make_whole()
    return [run_ids[request.key] for request in plan]


class _Campaign:
    def __init__(
        self,
        database: Database,
        executor: Executor,
        experiment: str | None,
        retry: Iterable[str],
        to_run: Sequence[Request],
    ) -> None:
        self.run_ids: dict[str, str] = {}
        self._id = record.new_id()
        self._database = database
        self._executor = executor
        self._experiment = experiment
        self._retry = set(retry)
        self._total = len(to_run)
        self._waiting = deque(to_run)
        self._elsewhere: list[Request] = []
        """Requests that another campaign is working on."""
        self._running: dict[str, Request] = {}
        self._unsaved: list[Outcome] = []
        self._progress: dict[str, Progress] = {}
        self._graph = ("", b"")
        self._beat_at = self._looked_at = time.monotonic()

    def work(self, requested: int, interrupts: Interrupts, progress: Counting) -> None:
        self._database.stop_waiting = lambda: interrupts.arrived
        try:
            self._begin(requested)
            while self._waiting or self._elsewhere or self._running or self._unsaved:
                if interrupts.arrived:
                    raise KeyboardInterrupt
                self._save_and_start()
                progress(len(self.run_ids) - len(self._running), self._total)
                if self._running or self._elsewhere or not self._executor.capacity:
                    self._collect()
                self._keep_house()
        except BoundbookError:
            if interrupts.arrived:  # and ended a wait for the database's lock
                raise KeyboardInterrupt from None
            raise
        finally:
            self._wind_up(interrupts)
            self._database.stop_waiting = lambda: False

    def _begin(self, requested: int) -> None:
        row = {"id": self._id, "experiment": self._experiment, "jobs": self._executor.capacity}
        row |= {"host": socket.gethostname(), "process": liveness.this_process()}
        row |= {"requested": requested, "to_run": self._total}
        with self._database.write() as connection:
            now = time.time()
            connection.execute(insert(campaigns).values(**row, started_at=now, heartbeat_at=now))

    def _save_and_start(self) -> None:
        """One transaction for both, since waiting for the disk is most of a short run's cost."""
        room = self._executor.capacity - len(self._running)
        if not self._unsaved and not (self._waiting and room > 0):
            return
        taken: list[tuple[Request, Task]] = []
        with self._database.write() as connection:
            for outcome in self._unsaved:
                record.end_run(connection, outcome)
            while self._waiting and len(taken) < room:
                request = self._waiting.popleft()
                if task := self._take(connection, request):
                    taken.append((request, task))
        self._unsaved.clear()
        for request, task in taken:
            self._running[task.run_id] = request
            self._executor.submit(task)

    def _take(self, connection: Connection, request: Request) -> Task | None:
        attempts = record.attempts_at(connection, [request.key])[request.key]
        done = record.latest_done(attempts)
        attempt = done = None if done and done.status in self._retry else done
        if attempt is None:
            if any(each.status in UNFINISHED for each in attempts):
                self._elsewhere.append(request)
                return None
            if self._graph[0] != (graph_hash := request.name.graph_hash):
                self._graph = graph_hash, load_packed_graph(connection, graph_hash)
            try:
                attempt = record.begin_run(
                    connection, request, self._executor.first_status, self._id
                )
            except IntegrityError:
                raise BoundbookError(f"{request.name}: was removed during the campaign.") from None
        self.run_ids[request.key] = attempt.run_id
        if self._experiment:
            record.add_to_experiment(connection, self._experiment, [(attempt, request.label)])
        if done:  # by another campaign, since this one counted it
            this = update(campaigns).where(campaigns.c.id == self._id)
            connection.execute(this.values(to_run=campaigns.c.to_run - 1))
            return None
        work = self._graph[1], request.params, request.config, request.seed, request.limits
        certifies = request.config.implementation.name == CERTIFYING_SOLVER
        start = best_solution(connection, request.instance_id) if certifies else None
        return Task(attempt.run_id, *work, own_problem(request.config.problem), start)

    def _collect(self) -> None:
        with suppress(queue.Empty):
            event = self._executor.events.get(timeout=_POLL_SECONDS)
            if isinstance(event, Started):
                with suppress(BoundbookError), self._database.write() as connection:
                    record.mark_running(connection, event.run_id)
            elif isinstance(event, Progress):
                self._progress[event.run_id] = event
            elif request := self._running.pop(event.run_id, None):
                self._unsaved.append(event)
                if event.status in FAILED:
                    _log.warning("%s: %s: %s", request, event.status, event.message)

    def _keep_house(self) -> None:
        now = time.monotonic()
        if now - self._beat_at > (1 if self._progress else liveness.HEARTBEAT_SECONDS):
            self._beat_at = now
            # A passing fault here should not cost the runs that are under way.
            with suppress(BoundbookError), self._database.write() as connection:
                liveness.record_heartbeat(connection, self._id)
                while self._progress:
                    record.note_progress(connection, self._progress.popitem()[1])
        if self._elsewhere and not self._waiting and now - self._looked_at > 0.5:
            self._looked_at = now
            liveness.end_dead_campaigns(self._database)
            self._waiting.extend(self._elsewhere)
            self._elsewhere.clear()

    def _wind_up(self, interrupts: Interrupts) -> None:
        self._executor.interrupt()
        while self._running:
            self._collect()
        unsaved.save(self._database, self._unsaved, give_up=lambda: interrupts.arrived)
        with suppress(BoundbookError), self._database.write() as connection:
            liveness.record_heartbeat(connection, self._id)
            liveness.end_as_lost(connection, [self._id])
