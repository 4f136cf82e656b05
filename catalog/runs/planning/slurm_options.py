"""What a user says about the Slurm jobs that a plan is to run in."""

from pydantic import ConfigDict, Field

from boundbook.solvers.options import Options


class Slurm(Options):
    """Each of `jobs` Slurm jobs does one run at a time."""

    model_config = ConfigDict(strict=True)

    jobs: int = Field(ge=1)
    memory: str
    walltime: str
    queue: str | None = None
    account: str | None = None
    interface: str | None = None
    python: str | None = None
    directives: list[str] = Field([])
    prologue: list[str] = Field([])
