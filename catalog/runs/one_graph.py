"""Solving one graph with no database. The answer is verified like any other."""

import logging
import threading
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

import numpy as np

from boundbook.catalog.common.status import FAILED, Status
from boundbook.catalog.graphs.names import Name
from boundbook.catalog.problems.named import definition_of, own_problem
from boundbook.catalog.runs.config import make_config
from boundbook.catalog.runs.implementation import BuiltIn
from boundbook.catalog.runs.planning.lookup import find_solver
from boundbook.catalog.runs.planning.plan import Batch, Request, make_plan
from boundbook.catalog.runs.planning.weight_notes import Weighted, warn_for
from boundbook.catalog.runs.process.attempt import run_in_this_process
from boundbook.catalog.runs.process.supervisor import Supervisor
from boundbook.catalog.runs.task import Outcome, Task
from boundbook.catalog.storage.codec import pack_graph, unpack_ints
from boundbook.solvers.graph import Graph
from boundbook.solvers.registry import CERTIFYING_SOLVER

T = TypeVar("T")


class Solved(NamedTuple):
    request: Request
    outcome: Outcome

    def solution(self, vertices: Sequence[T]) -> list[T] | list[list[T]] | None:
        """A subset of `vertices`, or their parts with the largest first."""
        if not self.outcome.verified or self.outcome.solution is None:
            return None
        numbers = unpack_ints(self.outcome.solution)
        if definition_of(self.request.config.problem).shape == "subset":
            return [vertices[vertex] for vertex in np.sort(numbers).tolist()]
        parts: dict[int, list[T]] = {}
        for vertex, part in zip(vertices, numbers.tolist(), strict=True):
            parts.setdefault(part, []).append(vertex)
        return sorted(parts.values(), key=len, reverse=True)

    def row(self, labels: Sequence[str]) -> dict[str, Any]:
        """Named as in the view `runs`."""
        request, outcome, certificate = self.request, self.outcome, self.outcome.certificate
        return {
            "graph": request.name.name,
            "problem": definition_of(request.config.problem).title,
            "params": request.params,
            "solver": request.config.implementation.name,
            "config": request.config.label,
            "seed": request.seed,
            "status": str(outcome.status),
            **{key: getattr(outcome, key) for key in ("lower", "upper", "seconds", "verified")},
            "certified": bool(certificate and outcome.lower == outcome.upper == certificate.bound),
            "certified_bound": certificate.bound if certificate else None,
            "threads": request.limits.threads,
            "time_limit": request.limits.seconds,
            "cpu_seconds": outcome.cpu_seconds,
            "message": outcome.message,
            "solution": self.solution(labels),
        }


def plan_for(graph: Graph, name: str, batch: Batch) -> list[Request]:
    has_weights = bool((graph.weights != 1).any())
    warn_for(batch.problem, [Weighted(name, has_weights, graph.edge_weights is not None)])
    return make_plan(batch.requests([Name(0, "", name, "", graph.n, graph.m)]))


def solve_each(
    graph: Graph, plan: Sequence[Request], start: bytes | None = None
) -> Iterator[Solved]:
    """A worker process is started only for other people's code, or to hold a memory limit."""
    packed = pack_graph(graph)
    with closing(Supervisor()) as supervisor:
        for request in plan:
            config, limits = request.config, request.limits
            work = packed, request.params, config, request.seed, limits
            task = Task("", *work, own_problem(config.problem), start)
            if isinstance(config.implementation, BuiltIn) and limits.memory is None:
                outcome = run_in_this_process(task)
            else:
                outcome = supervisor.run(task, threading.Event())
            if outcome.status in FAILED:
                lines = [f"{request}: {outcome.status}: {outcome.message}"]
                for line in lines + outcome.log.splitlines()[-10:]:
                    logging.getLogger("boundbook").warning("%s", line)
            yield Solved(request, outcome)


def certified(graph: Graph, request: Request) -> Solved:
    """Solve, and then certify from that solution. Each of the two has the time limit."""
    problem = request.config.problem
    certifying = make_config(problem, find_solver(problem, CERTIFYING_SOLVER), {})
    (solved,) = solve_each(graph, [request])
    first = solved.outcome
    if first.certificate or first.status in (*FAILED, Status.INFEASIBLE):
        return solved
    start = first.solution if first.verified else None
    ((_, second),) = solve_each(graph, [replace(request, config=certifying)], start)
    if second.certificate is None:
        return solved
    definition = definition_of(problem)
    value, _ = definition.lower_and_upper(second.lower, second.upper)
    _, reported = definition.lower_and_upper(first.lower, first.upper)
    better = definition.better
    # The first solver's bound stays if it is the tighter one, and the solution does not refute it.
    is_tighter = reported is not None and better(second.certificate.bound, reported)
    if reported is not None and value is not None and is_tighter and not better(value, reported):
        second.lower, second.upper = definition.lower_and_upper(value, reported)
        second.status = Status.OPTIMAL if value == reported else second.status
    second.seconds = (first.seconds or 0) + (second.seconds or 0)
    return Solved(request, second)
