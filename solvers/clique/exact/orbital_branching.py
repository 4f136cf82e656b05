"""The root needs only one branch in each orbit. docs/solvers/clique.md has the proof."""

from boundbook.solvers.arrays import Ints, Words
from boundbook.solvers.kernels.bits import bit
from boundbook.solvers.kernels.jit import inline


@inline
def keep_one_branch_an_orbit(next_in_orbit: Ints, n: int, branches: Words, settled: Words) -> int:
    """Keep the last branch of each orbit, and return how many those are.

    The rest of such an orbit is in neither set, until `add_orbit` settles it with its branch.
    """
    kept = 0
    for vertex in range(n - 1, -1, -1):
        if branches[vertex >> 6] & bit(vertex):
            kept += 1
            other = next_in_orbit[vertex]
            while other != vertex:
                branches[other >> 6] &= ~bit(other)
                settled[other >> 6] &= ~bit(other)
                other = next_in_orbit[other]
    return kept


@inline
def add_orbit(next_in_orbit: Ints, vertex: int, settled: Words) -> None:
    other = next_in_orbit[vertex]
    while other != vertex:
        settled[other >> 6] |= bit(other)
        other = next_in_orbit[other]
