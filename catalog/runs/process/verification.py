"""Verifying one answer. A user's verifier and the certificate checker do so in a worker."""

import json
import time
from typing import NamedTuple

from boundbook.catalog.problems.named import OwnProblem, definition_of
from boundbook.catalog.results.certificates import checked_bound
from boundbook.catalog.storage.codec import unpack_graph
from boundbook.solvers.problems.definition import Rejected, Witness


class Verdict(NamedTuple):
    rejection: str | None = None
    fault: str | None = None
    """Why there is no verdict: the verifier crashed, or did not end."""
    certified_bound: int | None = None
    check_seconds: float = 0.0


class Verification(NamedTuple):
    problem: str
    own_problem: OwnProblem | None
    params: str
    packed_graph: bytes
    """The verifier gets a graph of its own, which no solver can have touched."""
    witness: Witness | None
    called_infeasible: bool
    certificate: bytes | None

    @property
    def needs_a_worker(self) -> bool:
        has_answer = self.witness is not None or self.called_infeasible
        return self.certificate is not None or (self.own_problem is not None and has_answer)

    def verdict(self) -> Verdict:
        if self.witness is None and self.certificate is None and not self.called_infeasible:
            return Verdict()
        if self.own_problem:
            self.own_problem.register()
        problem, graph = definition_of(self.problem, self.params), unpack_graph(self.packed_graph)
        parameters = problem.parameters(**json.loads(self.params))
        try:
            if self.called_infeasible and problem.has_solution(graph, parameters):
                raise Rejected("it calls an instance infeasible that has a solution")
            if self.witness is not None:
                problem.verify(graph, parameters, self.witness)
            if self.certificate is None:
                return Verdict()
            start = time.perf_counter()
            bound = checked_bound(graph, self.problem, self.params, self.certificate)
        except Rejected as reason:
            return Verdict(str(reason) or "rejected without a reason")
        return Verdict(certified_bound=bound, check_seconds=time.perf_counter() - start)
