"""Handing a certificate to the checker, which knows nothing of our own types."""

from boundbook.catalog.storage.keys import params_json
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.problems.definition import Rejected


def checked_bound(graph: Graph, problem: str, params: str, certificate: bytes) -> int:
    """The bound that a certificate establishes for this instance. Raises `Rejected` if none."""
    from boundbook.catalog import checker

    if problem not in PROBLEMS:
        raise Rejected("only built-in problems have certificates")
    pairs, values = (PROBLEMS[problem].uses_edge_weights and graph.edge_weights) or (None, None)
    plain = checker.PlainGraph(graph.n, graph.edges, graph.weights, pairs, values)
    try:
        established = checker.check(plain, certificate, problem=problem)
    except checker.Refusal as reason:
        raise Rejected(f"its certificate is refused: {reason}") from None
    if established.problem != problem or params_json(established.params) != params:
        raise Rejected("its certificate is for another problem, or for other parameters")
    return int(established.bound)
