"""Subgraphs of at most 64 vertices, renumbered so that every set of them is a single word.

Nearly all nodes of a search tree lie near its leaves, where so few vertices are left.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from boundbook.solvers.arrays import Ints, Vertices, Words
from boundbook.solvers.kernels.bits import ONE, ZERO, bit, lowest_bit, popcount
from boundbook.solvers.kernels.jit import hot, inline
from boundbook.solvers.kernels.scratch import scratch
from boundbook.solvers.weighted_search.exact.neighbourhood import Neighbourhood


class Narrow(NamedTuple):
    """A subgraph of at most 64 vertices, with one word for each row."""

    rows: Words
    weights: Ints
    vertex: Vertices


def new_narrow() -> Narrow:
    return Narrow(scratch(64, np.uint64), scratch(64, np.int64), scratch(64, np.int32))


def extract_by_loop(word: np.uint64, mask: np.uint64) -> np.uint64:
    """The bits of `word` that lie under `mask`, moved together to the low end."""
    packed, place = ZERO, ZERO
    while mask:
        packed |= ((word >> np.uint64(lowest_bit(mask))) & ONE) << place
        mask &= mask - ONE
        place += ONE
    return packed


def _extract(_typing: Any, _word: Any, _mask: Any) -> Any:
    """`extract_by_loop`, as one instruction where the processor has it."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        _triple, _cpu, features = context.codegen().magic_tuple()
        if "+bmi2" not in features.split(","):
            return context.compile_internal(builder, extract_by_loop, signature, arguments)
        shape = ir.FunctionType(ir.IntType(64), [ir.IntType(64)] * 2)
        pext = builder.module.declare_intrinsic("llvm.x86.bmi.pext.64", fnty=shape)
        return builder.call(pext, arguments)

    return types.uint64(types.uint64, types.uint64), generate


extract: Callable[[np.uint64, np.uint64], np.uint64] = intrinsic(_extract)


@inline
def compressed_row(row: Words, chosen: Words, words: int) -> np.uint64:
    """A wide row in the numbering of the narrow subgraph on `chosen`."""
    packed, place = extract(row[0], chosen[0]), popcount(chosen[0])
    for word in range(1, words):
        packed |= extract(row[word], chosen[word]) << np.uint64(place & 63)
        place += popcount(chosen[word])
    return packed


@hot
def compress_subgraph(local: Neighbourhood, chosen: Words, words: int, narrow: Narrow) -> np.uint64:
    """Make `narrow` the subgraph on `chosen`, in the same order, and return all its vertices."""
    size, everything = 0, ZERO
    for word in range(words):
        rest = chosen[word]
        while rest:
            column = np.uint64(64 * word + lowest_bit(rest))
            rest &= rest - ONE
            narrow.rows[size] = compressed_row(local.rows[column], chosen, words)
            narrow.weights[size] = local.weights[column]
            narrow.vertex[size] = local.vertex[column]
            everything |= bit(size)
            size += 1
    return everything
