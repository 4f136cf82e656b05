"""The dualised cuts, their multipliers and their life cycle (Pereira, section 3.3).

A cut says that at most `limit` of its members are chosen. A member with the coefficient c is
listed c times. Kernels only append cuts and change their state; when the room runs out, `rebuilt`
drops the discarded ones and indexes the rest by vertex.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from boundbook.solvers.arrays import Bools, Floats, Ints, Vertices
from boundbook.solvers.kernels.jit import hot, inline

DISCARDED, TEMPORARY, PERMANENT = range(3)
COUNT, INDEXED, PER_ITERATION = range(3)
"""The cells of `Pool.sizes`: all cuts, those in the index, and the most that a step adds."""
SPARE_CUTS = 512
MAX_LIFTED = 64
"""A lifted hole has up to this many vertices, each with a coefficient below half of it."""


class Pool(NamedTuple):
    start: Ints
    members: NDArray[np.uint32]
    limit: Ints
    state: NDArray[np.int8]
    multiplier: Floats
    at_best: Floats
    """The multipliers that gave the best bound."""
    activity: Vertices
    holders_start: Ints
    holders: NDArray[np.uint32]
    """With `holders_start`, the index: for each vertex the cuts that hold it, less the newest."""
    costs: Floats
    """The Lagrangian cost of each vertex, and last the constant term as of the latest step."""
    surrogate: Ints
    """The sum of the cuts that are not discarded: each vertex's coefficient, and last the limit."""
    sizes: Ints


def new_pool(cliques: Any, per_iteration: int) -> Pool:
    count = cliques.shape[0]
    zeros = np.zeros(count)
    state = np.full(count, PERMANENT, np.int8)
    return _pool(cliques, np.ones(count, np.int64), state, zeros, zeros, per_iteration)


def rebuilt(pool: Pool) -> Pool:
    kept = np.flatnonzero((pool.state != DISCARDED) | (pool.at_best > 0))
    columns = (pool.limit[kept], pool.state[kept], pool.multiplier[kept], pool.at_best[kept])
    return _pool(matrix(pool, kept), *columns, pool.sizes[PER_ITERATION])


def matrix(pool: Pool, cuts: Ints) -> Any:
    """Some cuts as the rows of a sparse matrix, in which entries may repeat."""
    start = pool.start[: pool.sizes[COUNT] + 1]
    entries = (np.ones(start[-1], np.int8), pool.members[: start[-1]], start)
    return sparse.csr_array(entries, shape=(len(start) - 1, len(pool.costs) - 1))[cuts]


def _pool(
    rows: Any,
    limit: Ints,
    state: NDArray[np.int8],
    multiplier: Floats,
    at_best: Floats,
    per_iteration: int,
) -> Pool:
    count, n = rows.shape
    spare = (0, SPARE_CUTS + per_iteration)
    spare_members = (0, 64 * SPARE_CUTS + per_iteration * n + MAX_LIFTED**2)
    by_vertex = rows.tocsc()
    live = (state != DISCARDED).astype(np.int64)
    return Pool(
        start=np.pad(rows.indptr.astype(np.int64), spare),
        members=np.pad(rows.indices.astype(np.uint32), spare_members),
        limit=np.pad(limit, spare),
        state=np.pad(state, spare),
        multiplier=np.pad(multiplier, spare),
        at_best=np.pad(at_best, spare),
        activity=np.zeros(count + spare[1], np.int32),
        holders_start=by_vertex.indptr.astype(np.int64),
        holders=by_vertex.indices.astype(np.uint32),
        # Summed afresh, so that rounding errors do not pile up over the steps.
        costs=np.append(1 - rows.T @ multiplier, limit @ multiplier),
        surrogate=np.append(rows.T @ live, limit @ live),
        sizes=np.array([count, count, per_iteration], np.int64),
    )


@hot
def has_room(pool: Pool) -> bool:
    """Whether the cuts of one more step are sure to fit."""
    count, more = pool.sizes[COUNT], pool.sizes[PER_ITERATION]
    members = pool.start[count] + more * (len(pool.costs) - 1) + MAX_LIFTED**2
    return bool(count + more <= len(pool.limit) and members <= len(pool.members))


@hot
def measure(pool: Pool, chosen: Bools) -> None:
    """Set each cut's activity: its left-hand side at the chosen vertices."""
    activity = pool.activity
    for cut in range(pool.sizes[INDEXED]):
        activity[np.uint64(cut)] = 0
    for vertex in range(len(chosen)):
        if chosen[vertex]:
            for holder in pool.holders[pool.holders_start[vertex] : pool.holders_start[vertex + 1]]:
                activity[holder] += 1
    for cut in range(pool.sizes[INDEXED], pool.sizes[COUNT]):
        total = 0
        for member in pool.members[_entries(pool, cut)]:
            total += chosen[member]
        activity[cut] = total


@hot
def dualise(pool: Pool, members: Vertices, limit: int, marks: Bools) -> int:
    """Add a cut, and count the permanent cliques that it replaces. Gives -1 if it is known.

    A clique must be maximal. `marks` is all false, before and after.
    """
    for member in members:
        marks[member] = True
    measure(pool, marks)
    for member in members:
        marks[member] = False
    count = pool.sizes[COUNT]
    replaced, inherited = 0, 0.0
    for cut in range(count):
        size = pool.start[cut + 1] - pool.start[cut]
        if pool.activity[cut] < size or pool.state[cut] == DISCARDED or pool.limit[cut] != limit:
            continue
        if size == len(members):
            return -1
    for cut in range(count if limit == 1 else 0):
        size = pool.start[cut + 1] - pool.start[cut]
        if pool.activity[cut] == size and pool.state[cut] == PERMANENT:
            replaced += 1
            inherited = max(inherited, pool.multiplier[cut])
            _set_multiplier(pool, cut, 0.0)
            _discard(pool, cut)
    pool.sizes[COUNT] += 1
    pool.start[count + 1] = pool.start[count] + len(members)
    for place, member in enumerate(members):
        pool.members[pool.start[count] + place] = member
        pool.surrogate[member] += 1
    pool.surrogate[-1] += limit
    pool.limit[count], pool.state[count] = limit, PERMANENT if replaced else TEMPORARY
    _set_multiplier(pool, count, inherited)
    return replaced


@hot
def take_step(pool: Pool, length: float) -> None:
    """Move the multipliers by `length` over the subgradient's squared norm: (15) to (17).

    A cut with a zero multiplier that is not violated takes no part. If it is permanent that is
    its quarantine, and if it is temporary it is discarded.
    """
    norm = 0
    for cut in range(pool.sizes[COUNT]):
        slope = pool.activity[cut] - pool.limit[cut]
        slope *= (pool.state[cut] != DISCARDED) & ((slope > 0) | (pool.multiplier[cut] > 0))
        pool.activity[cut] = slope
        norm += slope * slope
    step = length / max(norm, 1)
    constant = 0.0
    for cut in range(pool.sizes[COUNT]):
        if pool.activity[cut]:
            _set_multiplier(pool, cut, max(0.0, pool.multiplier[cut] + step * pool.activity[cut]))
        if pool.state[cut] == TEMPORARY and pool.multiplier[cut] == 0:
            _discard(pool, cut)
        constant += pool.multiplier[cut] * pool.limit[cut]
    pool.costs[-1] = constant


@inline
def _set_multiplier(pool: Pool, cut: int, multiplier: float) -> None:
    change = multiplier - pool.multiplier[cut]
    pool.multiplier[cut] = multiplier
    for member in pool.members[_entries(pool, cut)]:
        pool.costs[member] -= change


@inline
def _discard(pool: Pool, cut: int) -> None:
    pool.state[cut] = DISCARDED
    pool.surrogate[-1] -= pool.limit[cut]
    for member in pool.members[_entries(pool, cut)]:
        pool.surrogate[member] -= 1


@inline
def _entries(pool: Pool, cut: int) -> slice:
    return slice(pool.start[cut], pool.start[cut + 1])
