"""The machine and the package versions that a run is recorded with."""

import os
import platform
import re
import socket
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

import psutil

from boundbook.catalog.storage.keys import canonical_json, content_key

_PACKAGES = ("boundbook", "highspy", "llvmlite", "numba", "numpy", "python-sat", "scipy")


class Machine(NamedTuple):
    host: str
    system: str
    processor: str
    cores: int
    memory: int
    packages: str

    @property
    def id(self) -> str:
        return content_key(canonical_json(self))


@cache
def this_machine() -> Machine:
    versions = {name: package_version(name) for name in _PACKAGES}
    return Machine(
        host=socket.gethostname(),
        system=f"{platform.system()} {platform.release()} {platform.machine()}",
        processor=_processor(),
        cores=usable_cores(),
        # To a quarter of a gibibyte: the exact figure changes from one boot to the next.
        memory=round(psutil.virtual_memory().total / 2**28) * 2**28,
        packages=canonical_json({"python": platform.python_version(), **versions}),
    )


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def package_version(name: str) -> str | None:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return None


def _processor() -> str:
    with suppress(OSError):
        if model := re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            return model[1]
    return platform.processor() or platform.machine()
