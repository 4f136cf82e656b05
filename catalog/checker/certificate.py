"""From a graph and a certificate to the bound that they establish."""

from collections.abc import Callable
from typing import NamedTuple

from boundbook.catalog.checker.b_colouring import b_colouring_bound
from boundbook.catalog.checker.cliques import (
    clique_bound,
    independent_set_bound,
    weighted_clique_bound,
)
from boundbook.catalog.checker.cluster_editing import editing_bound, unweighted_editing_bound
from boundbook.catalog.checker.reading import INFINITE, Lines, PlainGraph, Refusal, require

FORMAT = [b"boundbook-certificate", b"1"]

RULES: dict[str, tuple[Callable[..., int], set[str]]] = {
    "b-coloring": (b_colouring_bound, set()),
    "clique": (clique_bound, set()),
    "weighted-clique": (weighted_clique_bound, set()),
    "independent-set": (independent_set_bound, set()),
    "cluster-editing": (unweighted_editing_bound, {"p"}),
    "weighted-cluster-editing": (editing_bound, {"p"}),
}
"""For each problem, `rule(graph, lines, **parameters)` and the parameters that it may be given."""

RESTATED = {"vertex-cover": "independent-set", "clique-partitioning": "weighted-cluster-editing"}
"""The value of each of these problems is a total, less the value of the other."""


class Established(NamedTuple):
    """No solution of the problem, with these parameters, has a better value than `bound`."""

    problem: str
    params: dict[str, int]
    bound: int


def check(graph: PlainGraph, certificate: bytes, problem: str | None = None) -> Established:
    """Derive a bound, in the terms of `problem` or else of the certificate, or raise `Refusal`."""
    lines = Lines(certificate)
    try:
        named, params = _read_header(lines)
        bound = RULES[named][0](graph, lines, **params)
        require(lines.words() == [b"end"], "the proof is over, but this line is not `end`")
    except (Refusal, ValueError, LookupError, RecursionError, MemoryError) as error:
        # The others come of a word that is no number, or of a number that names nothing.
        cause = error if isinstance(error, Refusal) else f"it cannot be followed ({error!r:.80})"
        raise Refusal(f"line {lines.count} of the certificate: {cause}") from None
    if problem is None or problem == named:
        return Established(named, params, bound)
    require(RESTATED.get(problem) == named, f"the certificate is for {named}, not for {problem}")
    total = graph.n if problem == "vertex-cover" else positive_weight(graph)
    return Established(problem, params, total - bound)


def _read_header(lines: Lines) -> tuple[str, dict[str, int]]:
    words = lines.words()
    require(words[:2] == FORMAT, "this is not a certificate of version 1")
    problem, *settings = (word.decode() for word in words[2:])
    require(problem in RULES, "the checker has no rule for this problem")
    params = {name: int(value) for name, value in (each.split("=") for each in settings)}
    require(set(params) <= RULES[problem][1], "the problem has no such parameter")
    require(all(0 < value <= INFINITE for value in params.values()), "a parameter is out of range")
    return problem, params


def positive_weight(graph: PlainGraph) -> int:
    if graph.values is None:
        return len(graph.edges)
    return sum(value for value in graph.values.tolist() if 0 < value < INFINITE)
