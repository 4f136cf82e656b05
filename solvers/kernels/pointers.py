"""Bare pointers into arrays, for compiled code only.

A pointer is indexed like a flat array, but it has no length and no negative indices. It takes one
register where an array takes seven, and a chain of dependent loads pays for no index check.
"""

import math
from collections.abc import Callable
from typing import Any, Protocol, TypeVar

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

from boundbook.solvers.arrays import Words

Scalar = TypeVar("Scalar", bound=np.generic)


def _at(_typing: Any, source: Any, _offset: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        first = arguments[0]
        if isinstance(source, types.Array):
            first = context.make_array(source)(context, builder, first).data
        return builder.gep(first, [arguments[1]], inbounds=True)

    if isinstance(source, types.Array) and source.layout != "C":
        return None
    return types.CPointer(source.dtype)(source, types.int64), generate


class _At(Protocol):
    def __call__(self, source: NDArray[Scalar], offset: int, /) -> NDArray[Scalar]: ...


at: _At = intrinsic(_at)
"""`source.ravel()[offset:]` of an array or a pointer, as a pointer."""


def _prefetch(_typing: Any, pointer: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> None:
        address = builder.bitcast(arguments[0], cgutils.voidptr_t)
        read, keep, data = map(cgutils.int32_t, (0, 3, 1))
        kind = ir.FunctionType(ir.VoidType(), [address.type, *[cgutils.int32_t] * 3])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [address, read, keep, data])

    return types.void(pointer), generate


prefetch: Callable[[NDArray[Any]], None] = intrinsic(_prefetch)
"""Start to bring into the cache what a pointer points at. Any address is safe."""


def aligned_words(count: int) -> Words:
    """Uninitialised words that begin on a cache line, so that no vector load straddles two."""
    words = np.empty(count + 7, np.uint64)
    skipped = -words.__array_interface__["data"][0] % 64 // 8
    return words[skipped : skipped + count]


def aligned_zeros(*shape: int) -> Words:
    words = aligned_words(math.prod(shape))
    words.fill(0)
    return words.reshape(shape)
