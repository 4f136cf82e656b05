"""The statuses of a run: one for each cause."""

from enum import StrEnum


class Status(StrEnum):
    QUEUED = "queued"
    RUNNING = "running"
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    REFUSED = "refused"
    TIME_LIMIT = "time_limit"
    MEMORY_LIMIT = "memory_limit"
    INVALID = "invalid"
    ERROR = "error"
    INTERRUPTED = "interrupted"
    LOST = "lost"


UNFINISHED = (Status.QUEUED, Status.RUNNING)
TRIED_AGAIN = (Status.INTERRUPTED, Status.LOST, Status.ERROR)
"""A run that ended so does not count as done."""
FAILED = (Status.ERROR, Status.INVALID, Status.REFUSED, Status.LOST)
"""A run that ended so makes its command exit with status 1."""
