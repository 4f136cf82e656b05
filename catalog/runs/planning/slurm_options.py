"""What a user says about the Slurm jobs that a plan is to run in."""

from typing import Annotated

from pydantic import AfterValidator, ConfigDict, Field

from boundbook.catalog.common.errors import UsageError
from boundbook.catalog.runs.task import parse_memory
from boundbook.solvers.options import Options


def _size(text: str) -> str:
    try:
        parse_memory(text)
    except UsageError as error:
        raise ValueError(str(error).replace("the memory limit ", "")) from None
    return text


class Slurm(Options):
    """Each of `jobs` Slurm jobs does one run at a time."""

    model_config = ConfigDict(strict=True)

    jobs: int = Field(ge=1)
    memory: Annotated[str, AfterValidator(_size)]
    """In the units of `memory_limit`."""
    walltime: str
    queue: str | None = None
    account: str | None = None
    interface: str | None = None
    python: str | None = None
    directives: list[str] = Field([])
    prologue: list[str] = Field([])
