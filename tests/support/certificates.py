"""Certificates for tests: written by hand, written by a solver, and changed at random."""

import gzip
import math
from collections.abc import Callable
from typing import NamedTuple

from boundbook.catalog.checker import PlainGraph, check
from boundbook.solvers.clock import Clock
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.problems.definition import Witness
from boundbook.solvers.registry import CERTIFYING_SOLVER, load_solver


class Forgery(NamedTuple):
    """A certificate that one condition alone refuses: the one whose message has `refusal` in it."""

    refusal: str
    graph: Graph
    certificate: bytes

    def attempt(self):
        return check(plain(self.graph), self.certificate)


class Attempt(NamedTuple):
    """The same for a call of some other part of the checker."""

    refusal: str
    attempt: Callable[[], object]


def plain(graph):
    return PlainGraph(graph.n, graph.edges, graph.weights, *(graph.edge_weights or (None, None)))


def written(problem, body):
    """`problem` may be followed by parameters, and `body` has a semicolon after each line."""
    return packed(f"boundbook-certificate 1 {problem}\n{body.replace(';', chr(10))}end\n")


def packed(text):
    return gzip.compress(text.encode(), 1, mtime=0)


def certified(problem, graph, params=None, *, limit=math.inf, start=None, **settings):
    """Run `certify`, check all that it reports, and return its context.

    `context.certificates` lists the certificates. `start` is a solution that it is given.
    """
    solver, parameters = (
        load_solver(problem, CERTIFYING_SOLVER),
        PROBLEMS[problem].parameters(**(params or {})),
    )
    certificates = []

    def listener(report, content):
        if report == "certificate":
            certificates.append(content)
        elif report == "bound":
            assert check(plain(graph), certificates[-1], problem) == (
                problem,
                params or {},
                content,
            )
        elif report == "solution":
            PROBLEMS[problem].verify(graph, parameters, Witness(*content))

    with Clock(limit) as clock:
        context = Context(PROBLEMS[problem], graph, clock, listener=listener)
        if start is not None:
            context.offer(start)
        solver.solve(graph, parameters, solver.settings(**settings), context)
    assert check(plain(graph), certificates[-1], problem).bound == context.proved_bound
    context.certificates = certificates
    return context


def mutated(certificate, rng):
    """The certificate with a few numbers or lines changed, dropped, repeated or swapped."""
    header, *lines, end = gzip.decompress(certificate).decode().splitlines()
    rows = [[int(word) for word in line.split()] for line in lines] or [[]]
    for _ in range(rng.choice([1, 1, 1, 2, 3])):
        index, other = rng.randrange(len(rows)), rng.randrange(len(rows))
        row, change = rows[index], rng.randrange(8)
        place = rng.randrange(len(row)) if row else 0
        if change == 0 and len(rows) > 1:
            del rows[index]
        elif change == 1:
            rows.insert(other, list(row))
        elif change == 2:
            rows[index], rows[other] = rows[other], row
        elif change == 3 or not row:
            row.insert(place, rng.choice([*row, *rows[other], 0, 1]))
        elif change == 4:
            del row[place]
        elif change == 5:
            row[place] = rng.choice([0, -row[place], 2 * row[place], rng.randrange(12), 2**62])
        else:
            row[place] += rng.choice([-1, 1])
    return packed("\n".join([header, *(" ".join(map(str, row)) for row in rows), end, ""]))
