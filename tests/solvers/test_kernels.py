import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

from boundbook.solvers.clock import Clock
from boundbook.solvers.cluster_editing.set_partitioning import exact_cover
from boundbook.solvers.kernels import atomic, bits, random
from boundbook.solvers.kernels.cache import source_digest
from boundbook.solvers.kernels.degeneracy import cores
from boundbook.solvers.kernels.jit import hot
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.rare_kernels import call_rare_kernels
from tests.support.graphs import random_graph, small_graphs, to_networkx


@hot
def count_bits(word):
    return bits.popcount(word), bits.lowest_bit(word), bits.highest_bit(word)


@hot
def spin(stop, cells):
    while not atomic.stopped(stop):
        atomic.fetch_add(cells, 0, 1)
    return atomic.fetch_max(cells, 1, 5)


@hot
def draw(state, counts):
    for _ in range(6000):
        counts[random.below(state, len(counts))] += 1
    return random.uniform(state)


def test_bit_instructions():
    assert count_bits(np.uint64(2**63 + 12)) == (3, 2, 63)


@pytest.mark.parametrize("n", [1, 63, 64, 65, 129])
def test_adjacency_bits_are_the_matrix(n):
    graph = random_graph(n, 0.5)
    unpacked = np.unpackbits(bits.adjacency_bits(graph).view(np.uint8), 1, n, "little")
    assert (unpacked == graph.matrix()).all()


@pytest.mark.slow
def test_a_kernel_sees_the_deadline():
    """The loop has no other way out, and compiling it does not use up its time."""
    cells = np.zeros(2, np.int64)
    with Clock(0.5) as clock:
        assert spin(clock.stop, cells) == 0
    assert cells[0] > 0
    assert cells[1] == 5


def test_random_numbers_cover_their_range():
    counts = np.zeros(6, np.int64)
    assert 0 <= draw(random.new_state(np.random.default_rng(0)), counts) < 1
    assert counts.min() > 850


@given(small_graphs(12))
def test_cores_agree_with_networkx(graph):
    order, core = cores(graph)
    assert dict(enumerate(core.tolist())) == nx.core_number(to_networkx(graph))
    for index, vertex in enumerate(order):
        assert np.isin(graph.neighbours(vertex), order[index:]).sum() <= core[vertex]


def test_the_cache_key_follows_imports(tmp_path, monkeypatch):
    """Changing a function two imports away makes a kernel compile again."""
    digests = set()
    for version in ("1", "2"):
        package = tmp_path / version / "solvers"
        package.mkdir(parents=True)
        (package / "top.py").write_text("from boundbook.solvers import (\n    middle,\n)\n")
        (package / "middle.py").write_text("if True: import os, boundbook.solvers.leaf\n")
        (package / "leaf.py").write_text(f"VALUE = {version}\n")
        monkeypatch.setattr("boundbook.solvers.kernels.cache._ROOT", package.parent)
        digests.add(source_digest(package / "top.py"))
    assert len(digests) == 2


@pytest.mark.slow
def test_a_kernel_on_disk_runs_without_the_compilers_tables():
    """Registering them would take longer than the rest of a short command."""
    program = (
        "import sys; from boundbook.solvers.graph import Graph;"
        "from boundbook.solvers.kernels.degeneracy import cores;"
        "print(cores(Graph.from_edges(4, [(0, 1), (0, 2), (1, 2), (2, 3)]))[1].tolist(),"
        " 'numba.np.linalg' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)  # compiles it, if need be
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert printed == "[2, 2, 2, 1] False\n"


@pytest.mark.slow
def test_the_rare_kernels_can_be_compiled_ahead():
    for problem in PROBLEMS.values():
        call_rare_kernels(problem)
    assert exact_cover.advance.signatures
