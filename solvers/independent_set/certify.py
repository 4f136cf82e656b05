"""The largest independent set, with a certificate for the upper bound."""

import numpy as np

from boundbook.solvers.certificate import CertificateWriter
from boundbook.solvers.certifying import share_of_time, solve_and_prove
from boundbook.solvers.components import component_labels, components
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.independent_set.certificate.pieces import Piece
from boundbook.solvers.independent_set.certificate.reductions import Reductions
from boundbook.solvers.options import Options
from boundbook.solvers.problems.independent_set import INDEPENDENT_SET
from boundbook.solvers.solver import solver


@solver(revision=1, exact=False)
def certify(graph: Graph, settings: Options, context: Context) -> None:
    """Takes a set from `auto`, and writes a certificate: reductions, then for each component a
    partition into cliques or a clique tree of the complement."""
    whole = Piece(graph, np.arange(graph.n), context)
    _report([whole], context)

    def prove(allowance: float) -> None:
        whole.lower = context.value or 0
        whole.regroup()
        _report([whole], context)
        if not context.done:
            _prove_by_components(Reductions(graph, context), allowance, context)

    solve_and_prove(INDEPENDENT_SET, graph, context, prove)


def _prove_by_components(reductions: Reductions, allowance: float, context: Context) -> None:
    if context.expired:
        return
    labels, kernel = reductions.kernel()
    pieces = []
    for vertices, component in components(kernel, component_labels(kernel)) if kernel.n else []:
        if context.expired:
            return
        pieces.append(Piece(component, labels[vertices], context))
        pieces[-1].regroup()
    _report(pieces, context, reductions)
    still_open = [piece for piece in pieces if piece.is_open]
    gap = _total(pieces, reductions) - (context.value or 0)
    for piece in still_open:
        # The best solution has at least this many vertices here, since the others hold no more.
        piece.lower = max(piece.lower, piece.proof.bound - gap)
        gap -= piece.proof.bound
        share = 1 if piece is still_open[-1] else 1 / 2
        with share_of_time(context, share) as clock:
            piece.branch(share * allowance, clock)
        gap += piece.proof.bound
        allowance -= piece.proof.check_seconds
    _report(pieces, context, reductions)


def _total(pieces: list[Piece], reductions: Reductions | None) -> int:
    return sum(piece.proof.bound for piece in pieces) + (reductions.offset if reductions else 0)


def _report(pieces: list[Piece], context: Context, reductions: Reductions | None = None) -> None:
    bound = _total(pieces, reductions)
    if context.proved_bound is None or bound < context.proved_bound:
        writer = CertificateWriter(INDEPENDENT_SET.name)
        writer.include(reductions.packed if reductions else b"")
        writer.include(b"".join(piece.proof.packed for piece in pieces))
        context.certify(writer.finish(), bound)
