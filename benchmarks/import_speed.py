"""The time and memory of `boundbook import`: `python -m benchmarks.import_speed`.

Each input is made at a tenth of its size and at its full size, and is read by boundbook and by a
peer, each in a process of its own and timed whole. The peer only reads; boundbook also hashes,
measures and stores.
"""

import os
import subprocess
import sys
import time
import zipfile
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, NamedTuple

import typer

BOUNDBOOK = str(Path(sys.executable).with_name("boundbook"))
NETWORKX_ON_ARCHIVE = """
import sys, zipfile, networkx
with zipfile.ZipFile(sys.argv[1]) as archive:
    for name in archive.namelist():
        lines = archive.read(name).decode().splitlines()
        networkx.parse_edgelist([line[2:] for line in lines[1:]], nodetype=int, data=False)
"""
IGRAPH_ON_EDGE_LIST = """
import sys, igraph
igraph.Graph.Read_Ncol(sys.argv[1], directed=False, weights=False).simplify()
"""


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:6.2f} s ({self.cpu_seconds:6.2f} s of CPU) {self.megabytes:5.0f} MB"


def main(
    graphs: Annotated[int, typer.Option(help="In the archive; 0 leaves it out.")] = 7_000,
    edges: Annotated[int, typer.Option(help="In the edge list; 0 leaves it out.")] = 10_000_000,
    peers: bool = True,
) -> None:
    cases = [
        ("graphs of 100 vertices", graphs, write_archive, "networkx", NETWORKX_ON_ARCHIVE),
        ("edges", edges, write_edge_list, "igraph", IGRAPH_ON_EDGE_LIST),
    ]
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        imported(made(write_edge_list, folder, 100))  # so that the kernels are compiled
        for unit, full_size, write, peer, program in cases:
            costs = []
            for size in (full_size // 10, full_size) if full_size else ():
                path = made(write, folder, size)
                costs.append(ours := imported(path))
                print(f"{size:>10,} {unit:23} boundbook {ours}", flush=True)
                if peers:
                    theirs = measured([sys.executable, "-c", program, str(path)])
                    print(f"{'':34} {peer:9} {theirs}; ours is {ratios(ours, theirs)}", flush=True)
            if costs:
                print(f"Ten times the input: {ratios(costs[1], costs[0])}")


def write_archive(folder: Path, count: int) -> Path:
    """DIMACS files of G(100, 0.5) in a zip."""
    import numpy as np

    from boundbook.catalog.formats import write_graph
    from boundbook.solvers.graph import Graph

    rng, path = np.random.default_rng(0), folder / f"graphs{count}.zip"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for number in range(count):
            with archive.open(f"g{number}.clq", "w") as member:
                write_graph(Graph.from_matrix(rng.random((100, 100)) < 0.5), "dimacs", member)
    return path


def write_edge_list(folder: Path, count: int) -> Path:
    """Random pairs in no order, on a tenth as many vertices."""
    import numpy as np

    from boundbook.catalog.formats.writing import write_table

    path = folder / f"edges{count}.txt"
    with path.open("wb") as stream:
        pairs = np.random.default_rng(0).integers(max(2, count // 10), size=(count, 2))
        write_table(stream, b"%d\t%d\n", pairs)
    return path


def made(write: Callable[[Path, int], Path], folder: Path, size: int) -> Path:
    """In another process, since a child's peak memory starts at its parent's."""
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(write, folder, size).result()


def imported(path: Path) -> Cost:
    return measured([BOUNDBOOK, "--db", str(path.with_suffix(".db")), "import", str(path)])


def measured(command: Sequence[str]) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    assert process.stderr is not None
    complaints = process.stderr.read()
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(complaints.decode())
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak_bytes / 1e6)


def ratios(cost: Cost, base: Cost) -> str:
    seconds, cpu, memory = (a / b for a, b in zip(cost, base, strict=True))
    return f"{seconds:.2f} times the time ({cpu:.2f} of CPU), {memory:.2f} times the memory"


if __name__ == "__main__":
    typer.run(main)
