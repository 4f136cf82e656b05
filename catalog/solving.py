"""`boundbook.solve`: a networkx graph in, a verified answer in its own nodes out."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from boundbook.catalog.common.errors import UsageError
from boundbook.catalog.graphs.interchange import from_networkx
from boundbook.catalog.problems.named import definition_of, needs_edge_weights
from boundbook.catalog.runs.one_graph import plan_for, solve_each
from boundbook.catalog.runs.planning.order import order_of
from boundbook.solvers.graph import Graph
from boundbook.solvers.problems.own import Problem

if TYPE_CHECKING:
    import networkx


@dataclass(frozen=True)
class Result:
    """`lower <= optimum <= upper`. One of the two is the value of the solution."""

    status: str
    lower: int | None
    upper: int | None
    solution: set[Hashable] | list[set[Hashable]] | None
    """A set of nodes, or a partition as a list of sets. None if no solution was verified."""
    seconds: float | None
    message: str | None
    """Why the run failed."""


def solve(
    graph: "networkx.Graph",
    problem: str | Problem,
    solver: str | Callable[..., Any] = "auto",
    *,
    params: Mapping[str, Any] | None = None,
    settings: Mapping[str, Any] | None = None,
    seed: int = 0,
    time_limit: float = 60,
    memory_limit: str | int | None = None,
    threads: int = 1,
    edge_weights: bool | str | None = None,
    weight_scale: float | None = None,
) -> Result:
    """Solve one graph and verify the answer. Nothing is stored.

    The node attribute `weight` is the vertex weight. A problem on edge weights takes the edge
    attribute `weight` if there is one; `edge_weights` names another, or is True or False.
    """
    limits = {"time_limit": time_limit, "memory_limit": memory_limit, "threads": threads}
    batch = order_of(problem, [], None, [solver], params, settings, [int(seed)], **limits).batch
    ours = _converted(graph, batch.problem, edge_weights, weight_scale)
    if len(plan := plan_for(ours, "the graph", batch)) > 1:
        raise UsageError("solve makes one run; boundbook.run sweeps parameters and settings.")
    (solved,) = solve_each(ours, plan)
    found: Any = solved.solution(list(graph))
    if found is not None:
        is_subset = definition_of(batch.problem).shape == "subset"
        found = set(found) if is_subset else [set(part) for part in found]
    outcome = solved.outcome
    figures = outcome.lower, outcome.upper, found, outcome.seconds, outcome.message
    return Result(str(outcome.status), *figures)


def _converted(
    network: Any, problem: str, edge_weights: bool | str | None, scale: float | None
) -> Graph:
    """Weights that the problem ignores need not be whole, nor need nodes differ in print."""
    import networkx

    if not isinstance(network, networkx.Graph):
        raise UsageError(f"solve takes a networkx graph, not a {type(network).__name__}.")
    if edge_weights is None and needs_edge_weights(problem):
        edge_weights = any("weight" in data for *_, data in network.edges(data=True))
    attribute = "weight" if edge_weights is True else edge_weights or None
    if len({*map(str, network)}) < len(network):
        network = networkx.convert_node_labels_to_integers(network)
    if not definition_of(problem).uses_weights and any(
        "weight" in d for d in network.nodes.values()
    ):
        network = network.copy()
        networkx.set_node_attributes(network, 1, "weight")
    return from_networkx(network, attribute, scale)[0]
