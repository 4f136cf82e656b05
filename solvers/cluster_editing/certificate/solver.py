"""The solver `certify`."""

import numpy as np

from boundbook.solvers.arrays import Ints
from boundbook.solvers.certificate import CertificateWriter
from boundbook.solvers.cluster_editing.certificate.incumbent import Incumbent
from boundbook.solvers.cluster_editing.certificate.node import MAX_TOTAL_WEIGHT
from boundbook.solvers.cluster_editing.certificate.part import Part
from boundbook.solvers.cluster_editing.certificate.pieces import Pieces
from boundbook.solvers.cluster_editing.certificate.tree import Proof
from boundbook.solvers.cluster_editing.instance import Instance, refuse_above, settle_if_trivial
from boundbook.solvers.cluster_editing.without_p.totals import initial_totals
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.options import Options
from boundbook.solvers.solver import solver


@solver(revision=1, exact=True)
def certify(graph: Graph, p: int | None, settings: Options, context: Context) -> None:
    """Branch-and-bound over the star LP and the semidefinite bound, with a certificate."""
    instance, has_start = Instance(graph.without_edge_weights(), p), context.solution is not None
    heuristics = solutions_only(instance, context)
    if not settle_if_trivial(instance, heuristics) and p is None and not has_start:
        initial_totals(instance.graph, heuristics)
    if heuristics.infeasible:
        context.declare_infeasible()
    else:
        write_certificate(instance, context, anneal=not has_start)


def solutions_only(instance: Instance, context: Context) -> Context:
    """A context for methods whose bounds have no certificate, and so must not be passed on."""
    return context.nested(instance.problem, instance.graph, context.offer)


def write_certificate(instance: Instance, context: Context, anneal: bool) -> None:
    """Prove a bound for each part, and report their sum."""
    proofs = _proofs(instance, context, anneal) if context.value else []
    proofs = [(vertices, proof) for vertices, proof in proofs if proof.bound > 0]
    part_of = np.zeros(instance.n, np.int64)
    for number, (vertices, _) in enumerate(proofs, 1):
        part_of[vertices] = number
    writer = CertificateWriter(instance.problem.name, p=instance.p)
    writer.line(part_of)
    for _, proof in proofs:
        for step in proof.steps:
            writer.text(step)
    context.certify(writer.finish(), sum(int(proof.bound) for _, proof in proofs))


def _proofs(instance: Instance, context: Context, anneal: bool) -> list[tuple[Ints, Proof]]:
    """All roots come before any branching, so that one hard part does not starve the others."""
    refuse_above(MAX_TOTAL_WEIGHT, instance.total_weight, "as its total weight", "scale it down")
    pieces, parts = Pieces(instance, context), []
    for vertices, piece, inner in pieces:
        incumbent = Incumbent(piece, inner)
        if anneal:
            incumbent.anneal()
        part = Part(piece, incumbent)
        part.solve_root()
        parts.append((vertices, part))
    for _, part in parts:
        part.solve_rest()
    pieces.report()
    context.count(nodes=sum(tree.nodes for _, part in parts for tree in part.trees))
    return [(vertices, part.proof()) for vertices, part in parts]
