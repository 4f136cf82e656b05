"""A Dask cluster whose workers are Slurm jobs."""

import shutil
from typing import Any

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.runs.execution.dask_cluster import DaskExecutor
from boundbook.catalog.runs.planning.slurm_options import Slurm


def slurm_cluster(slurm: Slurm, threads: int) -> Any:
    """Not yet scaled, so that no job is submitted. A job's one Dask thread gets `threads` cores."""
    from dask_jobqueue import SLURMCluster

    return SLURMCluster(
        cores=1,
        processes=1,
        job_cpu=threads,
        memory=slurm.memory,
        walltime=slurm.walltime,
        queue=slurm.queue,
        account=slurm.account,
        interface=slurm.interface,
        python=slurm.python,
        job_name="boundbook",
        job_extra_directives=slurm.directives,
        job_script_prologue=slurm.prologue,
        scheduler_options={"dashboard_address": None},
    )


def slurm_executor(slurm: Slurm, threads: int) -> DaskExecutor:
    if shutil.which("sbatch") is None:
        raise BoundbookError("the experiment asks for Slurm, but there is no `sbatch` here.")
    cluster = slurm_cluster(slurm, threads)
    cluster.scale(jobs=slurm.jobs)
    return DaskExecutor(cluster, owns_cluster=True)
