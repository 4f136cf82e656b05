"""Choosing where a plan is executed: on this machine, on Dask or on Slurm."""

from collections.abc import Sequence

from boundbook.catalog.runs.execution.executor import Executor
from boundbook.catalog.runs.execution.local import LocalExecutor
from boundbook.catalog.runs.planning.plan import Request
from boundbook.catalog.runs.planning.slurm_options import Slurm


def choose_executor(
    plan: Sequence[Request], jobs: int, scheduler: str | None, slurm: Slurm | None
) -> Executor:
    if not scheduler and not slurm:
        return LocalExecutor(jobs)
    from boundbook.catalog.runs.execution.dask_cluster import DaskExecutor
    from boundbook.catalog.runs.execution.slurm import SlurmExecutor

    if slurm and not scheduler:
        limits = {request.limits for request in plan}
        return SlurmExecutor(slurm.model_copy(update={"jobs": jobs}), limits)
    return DaskExecutor(scheduler)
