"""Time and peak memory of the warehouse's commands on many runs, beside pandas on the same data.

    python -m benchmarks.warehouse_speed [--runs 100000 1000000] [--folder FOLDER]

Each time is of a whole process, and the median of `--repeats`. Exits with 1 if a limit is missed.
"""

import argparse
import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

COMPARE_SECONDS = 3.0
"""The limit up to `LIMIT_RUNS`. Beyond, it grows with the runs."""
LIMIT_RUNS = 100_000
MEMORY_BYTES = 2 * 10**9

_ROOT = Path(__file__).parents[1]
_COMPARE = ("compare", "--experiment", "synthetic", "--format", "json")
_FIGURES = ("proved", "sgm_seconds", "par2", "mean_gap", "integral")


class Measured(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_bytes: int
    output: str


def python(*arguments: object, cache: str | None = None) -> Measured:
    """One process. Without a folder for it, the snapshot's cache starts empty."""
    with tempfile.TemporaryDirectory() as empty, tempfile.TemporaryFile("w+") as output:
        environment = os.environ | {"BOUNDBOOK_CACHE": cache or empty}
        command = [sys.executable, *map(str, arguments)]
        start = time.perf_counter()
        child = subprocess.Popen(command, cwd=_ROOT, env=environment, stdout=output)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            raise subprocess.CalledProcessError(child.returncode, command)
        output.seek(0)
        peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        return Measured(seconds, usage.ru_utime + usage.ru_stime, peak, output.read())


def built(folder: Path, runs: int) -> Path:
    """In a process of its own, since children would inherit this one's peak memory."""
    path = folder / f"synthetic-{runs}.db"
    if not path.exists():
        draft = path.with_suffix(".draft")
        draft.unlink(missing_ok=True)
        script = f"from benchmarks.synthetic import *; synthetic_database({str(draft)!r}, {runs})"
        subprocess.run([sys.executable, "-c", script], cwd=_ROOT, check=True)
        draft.rename(path)
    return path


def agree(ours: str, theirs: str) -> bool:
    rows = {row["config"]: row for row in json.loads(ours)}
    return all(
        math.isclose(rows[row["config"]][figure], row[figure], rel_tol=1e-6)
        for row in json.loads(theirs)
        for figure in _FIGURES
    )


def benchmark(database: Path, runs: int, repeats: int) -> bool:
    boundbook = ("-m", "boundbook", "--db", database)
    limit = COMPARE_SECONDS * max(1, runs / LIMIT_RUNS)
    passed = True

    def row(title: str, *arguments: object, cache: str | None = None) -> Measured:
        samples = sorted(python(*arguments, cache=cache) for _ in range(repeats))
        median = statistics.median_low(samples)
        print(
            f"{runs:>9,} runs  {title:<34}{median.seconds:7.2f} s"
            f" {median.cpu_seconds:7.2f} s of CPU {median.peak_bytes / 1e6:6.0f} MB",
            flush=True,
        )
        return median

    peer = row("pandas and SciPy", "-m", "benchmarks.warehouse_peer", database)
    with tempfile.TemporaryDirectory() as cache:
        python(*boundbook, *_COMPARE, cache=cache)
        for title, folder in (("compare, first time", None), ("compare, snapshot on disk", cache)):
            ours = row(title, *boundbook, *_COMPARE, cache=folder)
            within = ours.seconds <= limit and ours.peak_bytes <= MEMORY_BYTES
            same = agree(ours.output, peer.output)
            passed &= within and same
            print(
                f"{'':18}{ours.seconds / peer.seconds:.2f} times pandas;"
                f" {'within' if within else 'BEYOND'} {limit:g} s and 2 GB;"
                f" figures {'agree' if same else 'DIFFER'}"
            )
        for title, *command in (
            ("compare, filtered and grouped", "compare", "--where", "density > 0.5", "--by", "p/n"),
            ("bounds --open", "bounds", "--open"),
            ("sql, runs by status", "sql", "SELECT status, count(*) FROM runs GROUP BY ALL"),
        ):
            row(title, *boundbook, *command, cache=cache)
    return passed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--folder", type=Path, help="Keep the databases here, for the next time.")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.folder or Path(scratch)).absolute()
        folder.mkdir(parents=True, exist_ok=True)
        results = [benchmark(built(folder, runs), runs, options.repeats) for runs in options.runs]
    sys.exit(0 if all(results) else 1)


if __name__ == "__main__":
    main()
