"""What is sent to a worker, and what comes back. Neither refers to a database or a shared disk."""

import math
import re
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from boundbook.catalog.common.errors import UsageError
from boundbook.catalog.common.status import Status
from boundbook.catalog.problems.named import OwnProblem
from boundbook.catalog.runs.config import Config
from boundbook.catalog.runs.machine import Machine


@dataclass(frozen=True)
class Limits:
    seconds: float = 60.0
    memory: int | None = None
    threads: int = 1

    def __post_init__(self) -> None:
        if not 0 < self.seconds < math.inf:
            raise UsageError(f"the time limit must be a positive number, not {self.seconds:g}.")
        if self.memory is not None and not 0 < self.memory < 2**63:
            raise UsageError(f"the memory limit must be positive, not {self.memory}.")
        if not 1 <= self.threads <= 4096:
            raise UsageError(f"threads must be between 1 and 4096, not {self.threads}.")

    @classmethod
    def given(
        cls,
        time_limit: float | None = None,
        memory_limit: str | int | None = None,
        threads: int | None = None,
    ) -> "Limits":
        """As a user gives them, where None stands for the default."""
        seconds = cls.seconds if time_limit is None else float(time_limit)
        return cls(seconds, parse_memory(memory_limit), cls.threads if threads is None else threads)


def parse_memory(size: str | int | None) -> int | None:
    """Bytes from a size such as `4G` or `512MiB`. Each unit is 1024 times the last."""
    if size is None:
        return None
    match = re.fullmatch(r"(\d+\.?\d*) *(?:([KMGT])I?)?B?", str(size).strip().upper())
    if not match:
        raise UsageError(f"the memory limit {size!r} is not a size such as 512M or 4G.")
    count = int(float(match[1]) * 1024 ** " KMGT".index(match[2] or " "))
    if count < 2**20:
        raise UsageError(f"the memory limit {size!r} is below 1M; give a unit, as in 512M or 4G.")
    return count


@dataclass(frozen=True)
class Task:
    run_id: str
    packed_graph: bytes
    params: str
    config: Config
    seed: int
    limits: Limits
    own_problem: OwnProblem | None = None
    start: bytes | None = None
    """A solution to begin with, packed."""


@dataclass(frozen=True)
class Certificate:
    """One that the checker has accepted, with the bound that it derived."""

    bound: int
    check_seconds: float
    content: bytes


class Improvement(NamedTuple):
    seconds: float
    lower: int | None
    upper: int | None


class Progress(NamedTuple):
    """A run that goes on. Nothing in it is verified yet."""

    run_id: str
    history: list[Improvement]
    end_of_log: str


@dataclass
class Outcome:
    """An ended run, after verification. `solution` and `kept` are packed for storage."""

    run_id: str
    status: Status
    message: str | None = None
    lower: int | None = None
    upper: int | None = None
    verified: bool = False
    seconds: float | None = None
    cpu_seconds: float | None = None
    peak_memory: int | None = None
    timed_whole: bool = False
    solution: bytes | None = None
    kept: bytes | None = None
    history: list[Improvement] = field(default_factory=list)
    counters: dict[str, Any] = field(default_factory=dict)
    log: str = ""
    machine: Machine | None = None
    certificate: Certificate | None = None
