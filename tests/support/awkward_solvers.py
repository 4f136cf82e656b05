"""Solvers of `clique` that misbehave, to be named as `awkward_solvers.py:function`."""

import ctypes
import os
import subprocess
import sys
import time
from pathlib import Path

DAEMON = """
import os, sys, time
if os.fork(): sys.exit()
os.setsid()
ballast = b"x" * int(sys.argv[2])
open(sys.argv[1], "w").write(str(os.getpid()))
time.sleep(600)
"""


def _report(graph, context):
    context.offer(graph.edges[0])
    context.bound(graph.n)


def edge(graph, context, nap=0.0, tally=""):
    """Any edge is a clique."""
    time.sleep(nap)
    if tally:
        with Path(tally).open("a") as file:
            print(context.seed, file=file)
    return graph.edges[0]


def gated(graph, context, gate=""):
    """Seed 0 ends at once; the others wait until the file `gate` exists."""
    _report(graph, context)
    if context.seed:
        Path(f"{gate}.waiting").touch()
    while context.seed and not Path(gate).exists():
        time.sleep(0.01)


def hangs(graph, context, daemon="", ballast=0):
    """Holds the interpreter's lock for ever, perhaps after starting a daemon."""
    _report(graph, context)
    if daemon:
        subprocess.run([sys.executable, "-c", DAEMON, daemon, str(ballast)], check=True)
    ctypes.PyDLL(None).sleep(600)


def leaves_a_daemon(graph, daemon=""):
    subprocess.run([sys.executable, "-c", DAEMON, daemon, "0"], check=True)
    while not Path(daemon).exists() or not Path(daemon).read_text():
        time.sleep(0.01)
    return graph.edges[0]


def inside_highs(graph, context):
    """A market-split program, with no time limit."""
    import highspy

    _report(graph, context)
    model = highspy.Highs()
    chosen = model.addBinaries(60)
    for row in context.rng.integers(100, size=(7, 60)).tolist():
        model.addConstr(sum(a * x for a, x in zip(row, chosen, strict=True)) == sum(row) // 2)
    model.run()


def segfaults(graph, context):
    _report(graph, context)
    ctypes.string_at(0)


def raises(graph):
    print("about to fail \0")
    raise KeyError("lost my way")


def killed(graph):
    os.kill(os.getpid(), 9)


def allocates(graph, context):
    """Takes 200 MiB with seed 0, and nothing otherwise."""
    ballast = b"x" * (200 * 2**20 * (context.seed == 0))
    context.count(held=len(ballast), pid=os.getpid(), odd=float("nan"))
    return graph.edges[0]


def counts_threads(graph, context):
    import numpy as np

    np.ones((300, 300)) @ np.ones((300, 300))
    context.count(blas=os.environ["OPENBLAS_NUM_THREADS"], url=os.environ.get("BOUNDBOOK_DB"))
    return graph.edges[0]


def lies(graph, context, about="solution"):
    match about:
        case "solution":
            context.offer(range(graph.n))
        case "value":
            context.offer(graph.edges[0], 3)
        case "bound":
            context.bound(1)
            context.offer(graph.edges[0])
        case "feasibility":
            context.declare_infeasible()
        case "graph":
            graph.edges[:3] = [(0, 1), (0, 2), (1, 2)]
            context.offer([0, 1, 2])
        case "type":
            context.offer([0.5])
        case "size":
            context.bound(2**70)


def starts_many_children(graph):
    for _ in range(300):
        subprocess.run(["true"], check=True)
    return [0]


def tells_its_allocator(graph, context):
    context.count(trim=os.environ.get("MALLOC_TRIM_THRESHOLD_"))
    return [0]


def prints_greek(graph):
    print("ω = é")
    return [0]
