"""What running a campaign costs, and whether it survives being killed.

python -m benchmarks.campaigns overhead|throughput|kills|interrupt|overrun
"""

import json
import random
import signal
import sqlite3
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import psutil
import typer

from benchmarks.synthetic import synthetic_database
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.registry import solver_names

app = typer.Typer(help=__doc__, add_completion=False)
BOUNDBOOK = [sys.executable, "-m", "boundbook"]
SOLVERS = """
import ctypes, time
def spin(graph, rounds=5_000_000):
    sum(i * i for i in range(rounds))
    return [0]
def nap(graph, context):
    time.sleep(context.seed % 5 / 100)
    return [0]
def hang(graph):
    ctypes.PyDLL(None).sleep(600)
"""


class Lab:
    """A folder with a database, the graph `queen3_3` and the solvers above."""

    def __init__(self, folder: Path) -> None:
        self.database = folder / "boundbook.db"
        self.folder = folder
        (folder / "mine.py").write_text(SOLVERS)

    def command(self, *arguments: object) -> list[str]:
        return [*BOUNDBOOK, "--db", str(self.database), *map(str, arguments)]

    def call(self, *arguments: object) -> float:
        start = time.perf_counter()
        subprocess.run(self.command(*arguments), capture_output=True, check=True)
        return time.perf_counter() - start

    def rows(self, *arguments: object) -> list[dict[str, Any]]:
        result = subprocess.run(self.command(*arguments, "--format=json"), capture_output=True)
        rows: list[dict[str, Any]] = json.loads(result.stdout)
        return rows

    def study(self, solver: str, seeds: range) -> Path:
        path = self.folder / "study.toml"
        path.write_text(
            '[[generate]]\nfamily = "queen"\nset = { rows = 3, columns = 3 }\n'
            f'[[run]]\nproblem = "clique"\ngraphs = "queen3_3"\nseeds = {list(seeds)}\n'
            f'solver = {{ name = "{solver}" }}\n'
        )
        return path

    def query(self, sql: str) -> list[Any]:
        with closing(sqlite3.connect(self.database)) as connection:
            return connection.execute(sql).fetchall()


@contextmanager
def new_lab() -> Iterator[Lab]:
    with tempfile.TemporaryDirectory() as folder:
        yield Lab(Path(folder))


@app.command()
def overhead(runs: int = 10_000, stored: int = 1_000_000) -> None:
    """The whole command's time per tiny run, less the solver's, beside a bare SQLite commit."""
    for before in (0, stored):
        with new_lab() as lab:
            if before:
                synthetic_database(lab.database, before)
            lab.call("run", lab.study("auto", range(1)))
            seconds = lab.call("run", lab.study("auto", range(1, runs + 1)))
            last = f"SELECT seconds FROM runs ORDER BY number DESC LIMIT {runs}"
            each = (seconds - sum(row[0] for row in lab.query(last))) / runs
            commit = _bare_commit(lab.folder / "bare.db")
        print(f"{before:,} stored: {each * 1e3:.2f} ms a run, {each / commit:.1f} bare commits")


def _bare_commit(path: Path, count: int = 1000) -> float:
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        connection.executescript("PRAGMA journal_mode = WAL; CREATE TABLE t (x)")
        start = time.perf_counter()
        for number in range(count):
            connection.execute("INSERT INTO t VALUES (?)", [number])
        return (time.perf_counter() - start) / count


@app.command()
def throughput(runs: int = 120) -> None:
    """Two jobs against one, whole commands, beside two bare processes against one."""
    ours, bare = {}, {}
    for jobs in (1, 2):
        with new_lab() as lab:
            ours[jobs] = lab.call("run", lab.study("mine.py:spin", range(runs)), "--jobs", jobs)
        script = f"{SOLVERS}\nfor _ in range({runs // jobs}): spin(None)"
        start = time.perf_counter()
        for process in [subprocess.Popen([sys.executable, "-c", script]) for _ in range(jobs)]:
            process.wait()
        bare[jobs] = time.perf_counter() - start
    print(f"two jobs: {ours[1] / ours[2]:.2f} times one; bare processes: {bare[1] / bare[2]:.2f}")


@app.command()
def kills(count: int = 50, runs: int = 2500, seed: int = 0) -> None:
    """SIGKILL at random moments, from start-up on; then the campaign is left to finish."""
    rng, finished, left_behind = random.Random(seed), set(), 0
    with new_lab() as lab:
        start_up = lab.call("run", lab.study("mine.py:nap", range(1)))
        command = lab.command("run", lab.study("mine.py:nap", range(runs)), "--jobs", 2)
        done = "SELECT id, seed FROM runs WHERE status = 'feasible'"
        for _ in range(count):
            process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            time.sleep(rng.uniform(0, start_up + 1))
            finished |= set(lab.query(done))
            family = process.children(recursive=True)
            process.kill()
            assert process.wait() == -signal.SIGKILL, "the campaign ended first; ask for more runs"
            alive = psutil.wait_procs(family, timeout=3)[1]
            left_behind += sum(each.status() != psutil.STATUS_ZOMBIE for each in alive)
        subprocess.run(command, capture_output=True, check=True)
        final = lab.query(done)
        print(f"{count} kills, with {len(finished)} of {runs} runs finished by the last")
        print("finished runs lost:", len(finished - set(final)))
        print("runs doubled:", len(final) - len({seed for _, seed in final}))
        print("processes left behind:", left_behind)
        print("statuses:", dict(lab.query("SELECT status, count(*) FROM runs GROUP BY status")))
        print(
            "integrity:", lab.query("PRAGMA integrity_check"), lab.query("PRAGMA foreign_key_check")
        )


@app.command()
def interrupt() -> None:
    """How long Ctrl-C takes when both workers hang."""
    with new_lab() as lab:
        lab.call("run", lab.study("mine.py:nap", range(1)))
        command = lab.command("run", lab.study("mine.py:hang", range(4)), "--jobs", 2)
        # Started from a background job, the command would otherwise inherit a deaf ear.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
            time.sleep(5)
            start = time.perf_counter()
            process.send_signal(signal.SIGINT)
        print(f"exit status {process.returncode} after {time.perf_counter() - start:.2f} s")


@app.command()
def overrun(limit: float = 1.0) -> None:
    """How long after the limit each solver ends, on graphs too hard for it."""
    sizes = {"subset": ("n=800", "p=0.7"), "partition": ("n=150", "p=0.4")}
    with new_lab() as lab:
        for shape, settings in sizes.items():
            lab.call("generate", "gnp", "--collection", shape, *(f"--set={s}" for s in settings))
        run = ("run", "--time-limit", limit, "--problem")
        rows = []
        for problem in PROBLEMS.values():
            solvers = [f"--solver={name}" for name in solver_names(problem.name)]
            params = ["--param=p=6"] * (problem.name == "cluster-editing")
            rows += lab.rows(*run, problem.name, f"--graphs={problem.shape}/*", *solvers, *params)
        hang = f"--solver={lab.folder / 'mine.py'}:hang"
        rows += lab.rows(*run, "clique", "--graphs=subset/*", hang)
    for row in rows:
        late = row["seconds"] - limit
        print(f"{late:+.3f} s", row["problem"], row["solver"], row["status"], row["message"] or "")


if __name__ == "__main__":
    app()
