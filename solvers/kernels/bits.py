"""Bitsets: arrays of 64-bit words, in which vertex v is bit v % 64 of word v // 64."""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from boundbook.solvers.arrays import Vertices, Words
from boundbook.solvers.graph import Graph
from boundbook.solvers.kernels.jit import hot, inline

ONE = np.uint64(1)
ZERO = np.uint64(0)
_NOT_ZERO = ir.Constant(ir.IntType(1), 1)  # lowest_bit and highest_bit are undefined on zero


def _instruction(emit: Callable[[Any, Any], Any]) -> Callable[[np.uint64], int]:
    """One machine instruction from a word to a count, for compiled code only."""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return emit(builder, arguments[0])

    def typed(_typing: Any, _word: Any) -> Any:
        return types.int64(types.uint64), generate

    instruction: Callable[[np.uint64], int] = intrinsic(typed)
    return instruction


popcount = _instruction(lambda builder, word: builder.ctpop(word))
lowest_bit = _instruction(lambda builder, word: builder.cttz(word, _NOT_ZERO))
leading_zeros = _instruction(lambda builder, word: builder.ctlz(word, _NOT_ZERO))


@inline
def highest_bit(word: np.uint64) -> int:
    return 63 - leading_zeros(word)


@inline
def bit(vertex: int) -> np.uint64:
    """The vertex's bit within its word."""
    return ONE << np.uint64(vertex & 63)


@inline
def contains(bitset: Words, vertex: int) -> bool:
    return bool(bitset[np.uint64(vertex >> 6)] & bit(vertex))


@inline
def add(bitset: Words, vertex: int) -> None:
    bitset[np.uint64(vertex >> 6)] |= bit(vertex)


@inline
def remove(bitset: Words, vertex: int) -> None:
    bitset[np.uint64(vertex >> 6)] &= ~bit(vertex)


@inline
def size(bitset: Words) -> int:
    total = 0
    for index in range(len(bitset)):
        total += popcount(bitset[index])
    return total


def words_for(n: int) -> int:
    return max(1, (n + 63) // 64)


def adjacency_bits(graph: Graph, words: int | None = None) -> Words:
    """A row per vertex with its neighbours, `words` wide or as narrow as can be."""
    rows = np.zeros((graph.n, words or words_for(graph.n)), np.uint64)
    _set_edges(rows, graph.edges)
    return rows


@hot
def _set_edges(rows: Words, edges: Vertices) -> None:
    for index in range(len(edges)):
        add(rows[edges[index, 0]], edges[index, 1])
        add(rows[edges[index, 1]], edges[index, 0])
