"""What a worker tells its supervisor during a run."""

from typing import Any, NamedTuple

from boundbook.catalog.common.status import Status
from boundbook.catalog.runs.implementation import Measured
from boundbook.solvers.context import Report

END_OF_LOG = b"\0end of the run's log\0"


class Tick(NamedTuple):
    """The run's clock has started, paused or resumed."""

    elapsed: float
    paused: bool
    compiling: bool
    memory_baseline: int
    cpu_baseline: float
    """Of the worker's memory and CPU time, what is not this run's."""
    worker_id: int


class Reported(NamedTuple):
    report: Report
    content: Any
    elapsed: float


class Ended(NamedTuple):
    """`status` is None when the solver simply returned; its bounds then decide."""

    status: Status | None
    message: str | None = None
    seconds: float | None = None
    cpu_seconds: float | None = None
    peak_memory: int = 0
    measured: Measured | None = None


class Idle(NamedTuple):
    """The worker has tidied up after a run."""

    reusable: bool
