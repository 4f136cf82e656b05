"""Decides whether k or more colours are possible, with the representatives model in CaDiCaL."""

import itertools
from collections.abc import Generator, Iterator

import numpy as np
from pysat.card import CardEnc, EncType

from boundbook.solvers.arrays import Ints
from boundbook.solvers.b_coloring.local_search.greedy import greedy_b_colouring
from boundbook.solvers.b_coloring.models.representatives import NONE, Representatives, model_size
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.sat import Clauses, SatSolver

MAX_MODEL_SIZE = 6_000_000
MAX_SPREAD_CLAUSES = 1_000_000
MAX_SEQUENTIAL_COUNTER = 20_000


def decide_by_sat(graph: Graph, k: int, candidates: Ints, context: Context) -> Iterator[int]:
    """Yield work until a colouring is offered or the bound is lowered. No bound may exceed k."""
    if (yield from colour_by_sat(graph, k, candidates, context)) is False:
        context.bound(k - 1)


def colour_by_sat(
    graph: Graph, k: int, candidates: Ints, context: Context, turns: int | None = None
) -> Generator[int, None, bool | None]:
    """Whether k or more of the candidates can be the b-vertices. If so, a colouring is offered.

    None if the model is too large, or if the turns or the time run out.
    """
    if model_size(graph, candidates) > MAX_MODEL_SIZE:
        return None
    x = Representatives(graph, candidates)
    # These would make single turns last for seconds.
    sat = SatSolver(context, inprocessing=0, walk=0)
    yield from sat.add(_demands(x, k))
    # Most clauses are about edges, and many a refutation needs none of them.
    if (yield from sat.solve(turns=1)) is False:
        return False
    yield from sat.add(itertools.chain(_clashes(x, k), _all_different(x, k)))
    answer = yield from sat.solve(turns=turns)
    if answer:
        holds = np.array(sat.model()[: x.count]) > 0
        context.offer(greedy_b_colouring(graph, x.colouring(holds)))
    return answer


def _demands(x: Representatives, k: int) -> Iterator[Clauses]:
    """There are k b-vertices, each sees all colours, and no vertex has two colours."""
    b_vertex = (x.is_b_vertex + 1).tolist()
    counter_is_small = len(b_vertex) * (len(b_vertex) - k) < MAX_SEQUENTIAL_COUNTER
    encoding = EncType.seqcounter if counter_is_small else EncType.kmtotalizer
    enough = CardEnc.atleast(b_vertex, k, top_id=x.count, encoding=encoding)
    yield enough.clauses
    # A ladder: `coloured[v]` follows from each of the colours so far.
    top = max(x.count, enough.nv) + 1
    coloured = np.full(x.graph.n, top)
    yield [[-top]]
    for colour, variables in enumerate(x.variable):
        vertices = np.flatnonzero(variables != NONE)
        takes, before = variables[vertices] + 1, coloured[vertices]
        coloured[vertices] = after = top + 1 + np.arange(len(vertices))
        top += len(vertices)
        yield _zip(-takes, -before) + _zip(-takes, after) + _zip(-before, after)
        yield _zip(-1 - x.members(colour), b_vertex[colour])
        rows = x.sightings(colour).matrix
        literals = np.where(rows.data > 0, -1 - rows.indices, 1 + rows.indices).tolist()
        yield [literals[begin:end] for begin, end in itertools.pairwise(rows.indptr.tolist())]


def _clashes(x: Representatives, k: int) -> Iterator[Clauses]:
    """The colouring is proper. A vertex with fewer than k neighbours can be coloured afterwards."""
    for vertex in np.flatnonzero(x.graph.degrees >= k):
        variables = x.variable[:, vertex]
        yield [(variables[variables != NONE] + 1).tolist()]
    for colour in range(len(x.candidates)):
        yield (-1 - x.clashes(colour)).tolist()


def _all_different(x: Representatives, k: int) -> Iterator[Clauses]:
    """Implied, but hard to learn: the k - 1 neighbours of a b-vertex all differ in colour."""
    tight = np.flatnonzero(x.graph.degrees[x.candidates] == k - 1)
    if len(tight) * len(x.candidates) * k * k // 2 > MAX_SPREAD_CLAUSES:
        return
    for index in tight:
        pairs = x.graph.neighbours(x.candidates[index])[np.column_stack(np.triu_indices(k - 1, 1))]
        same = np.concatenate([x.clashes(colour, pairs) for colour in range(len(x.candidates))])
        yield _zip(-1 - same[:, 0], -1 - same[:, 1], -1 - x.is_b_vertex[index])


def _zip(*literals: Ints | int) -> Clauses:
    clauses: Clauses = np.column_stack(np.broadcast_arrays(*literals)).tolist()
    return clauses
