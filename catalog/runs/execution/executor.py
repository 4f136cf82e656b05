"""What a campaign needs from whatever executes its runs."""

import queue
from typing import NamedTuple, Protocol

from boundbook.catalog.common.status import Status
from boundbook.catalog.runs.task import Outcome, Progress, Task


class Started(NamedTuple):
    run_id: str


Events = queue.SimpleQueue[Started | Progress | Outcome]


class Executor(Protocol):
    events: Events
    """Gets exactly one `Outcome` for each task, and before it `Started` if the task was queued,
    and any `Progress`."""
    first_status: Status

    @property
    def capacity(self) -> int:
        """How many tasks it should have at a time."""

    def submit(self, task: Task) -> None: ...

    def interrupt(self) -> None:
        """End all tasks at once. Their outcomes still arrive."""

    def close(self) -> None: ...
