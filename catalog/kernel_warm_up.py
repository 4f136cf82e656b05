"""Compiling the kernels ahead. Numba compiles at a first call, so we make those calls.

Every solver is run for a moment on graphs of each kind that it treats in a way of its own.
"""

import io
import typing
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.formats import FORMATS, read_graphs, write_graph
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import ReadOptions
from boundbook.catalog.graphs.features import features
from boundbook.solvers.clock import Clock
from boundbook.solvers.context import Context, Refused
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.adjacency import fill_neighbours
from boundbook.solvers.options import Options
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.problems.definition import Problem
from boundbook.solvers.rare_kernels import call_rare_kernels
from boundbook.solvers.registry import DEFAULT_SOLVER, load_solver, solver_names

_SMALL = [(8, 0.5), (40, 0.5)]
_LARGER = [(90, 0.08), (150, 0.3), (160, 0.95), (300, 0.7), (700, 0.5), (3000, 0.002)]
"""Vertices and density."""
_SECONDS, _SECONDS_OF_AUTO = 0.1, 1.0


def compile_kernels(problems: Sequence[str]) -> Iterator[str]:
    """Names each part before it is compiled."""
    yield "reading and storing graphs"
    _compile_catalogue()
    for problem in (PROBLEMS[name] for name in problems):
        same = problem.same_question
        if same and same.subtracted_from and same.problem in problems:
            continue  # it has that problem's solvers
        call_rare_kernels(problem)
        for name in solver_names(problem.name):
            yield f"{problem.name}: {name}"
            _compile_solver(problem, name)


def _compile_catalogue() -> None:
    graph = _random_graph(700, 0.5, has_edge_weights=False)
    features(graph)
    start, neighbours = graph.adjacency
    fill_neighbours(graph.edges, start.copy(), np.empty_like(neighbours))
    for name in (name for name, format in FORMATS.items() if format.is_written):
        text = io.BytesIO()
        with suppress(BoundbookError):
            write_graph(graph, name, text)
            list(read_graphs(Document.of(text.getvalue()), name, ReadOptions()))


def _compile_solver(problem: Problem, name: str) -> None:
    solver = load_solver(problem.name, name)

    def run(size: tuple[int, float], settings: Options, seconds: float, threads: int = 1) -> None:
        graph = _random_graph(*size, problem.uses_edge_weights)
        for parameters in _parameters(problem, graph):
            with Clock(seconds) as clock, suppress(Refused):
                solver.solve(
                    graph, parameters, settings, Context(problem, graph, clock, 0, threads)
                )

    defaults = solver.settings()
    for size in _SMALL + _LARGER:
        run(size, defaults, _SECONDS_OF_AUTO if name == DEFAULT_SOLVER else _SECONDS)
    run(_LARGER[3], defaults, _SECONDS, threads=2)
    for settings in _other_settings(solver.settings):
        for size in _SMALL:
            run(size, settings, _SECONDS)


def _parameters(problem: Problem, graph: Graph) -> list[Options]:
    values: list[dict[str, int]] = [{}]
    if "p" in problem.parameters.model_fields:
        values += [{"p": p} for p in (3, graph.n // 3, graph.n - 3) if graph.n <= 150]
    if "threshold" in problem.parameters.model_fields:
        values.append({"threshold": 400})
    return [problem.parameters(**each) for each in values]


def _other_settings(model: type[Options]) -> Iterator[Options]:
    """Each switch and each choice, changed one at a time."""
    for name, field in model.model_fields.items():
        choices: Sequence[Any] = (False, True) if field.annotation is bool else ()
        if typing.get_origin(field.annotation) is typing.Literal:
            choices = typing.get_args(field.annotation)
        for value in (value for value in choices if value != field.default):
            with suppress(ValueError):
                yield model(**{name: value})


def _random_graph(n: int, density: float, has_edge_weights: bool) -> Graph:
    rng = np.random.default_rng(n)
    graph = Graph.from_matrix(rng.random((n, n)) < density, rng.integers(1, 200, n))
    if not has_edge_weights or n > 300:
        return graph
    pairs = np.argwhere(np.triu(np.ones((n, n), np.bool_), 1))
    values = graph.weight_matrix()[pairs[:, 0], pairs[:, 1]] * rng.integers(1, 20, len(pairs))
    return Graph.from_weighted_pairs(n, pairs, values)
