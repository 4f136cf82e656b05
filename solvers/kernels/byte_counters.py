"""Sixty-four one-byte counters at a time, for compiled code only.

Bit i of a word stands for the counter at `offset + i`, and all 64 must lie within the array.
LLVM turns each operation into whatever vector instructions the processor has.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

Bytes = NDArray[np.uint8]
_BYTE, _WORD = ir.IntType(8), ir.IntType(64)
_LANES, _MASK = ir.VectorType(_BYTE, 64), ir.VectorType(ir.IntType(1), 64)


def _pointer(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.bitcast(builder.gep(array.data, [arguments[1]]), _LANES.as_pointer())


def _shift(_typing: Any, counters: Any, _offset: Any, _up: Any, _down: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer = _pointer(context, builder, signature, arguments)
        up, down = (builder.zext(builder.bitcast(word, _MASK), _LANES) for word in arguments[2:])
        shifted = builder.sub(builder.add(builder.load(pointer, align=1), up), down)
        builder.store(shifted, pointer, align=1)
        return context.get_dummy_value()

    return types.none(counters, types.int64, types.uint64, types.uint64), generate


def _least(_typing: Any, counters: Any, _offset: Any, _among: Any) -> Any:
    result = types.Tuple((types.int64, types.uint64))

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        lanes = builder.load(_pointer(context, builder, signature, arguments), align=1)
        among = builder.bitcast(arguments[2], _MASK)
        lanes = builder.select(among, lanes, ir.Constant(_LANES, [255] * 64))
        minimum = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(_BYTE, [_LANES]), "llvm.vector.reduce.umin.v64i8"
        )
        least = builder.call(minimum, [lanes])
        first = builder.insert_element(lanes, least, ir.Constant(_WORD, 0))
        zeros = ir.Constant(ir.VectorType(ir.IntType(32), 64), None)
        equal = builder.icmp_unsigned("==", lanes, builder.shuffle_vector(first, first, zeros))
        where = builder.bitcast(builder.and_(equal, among), _WORD)
        return context.make_tuple(builder, result, [builder.zext(least, _WORD), where])

    return result(counters, types.int64, types.uint64), generate


shift: Callable[[Bytes, int, np.uint64, np.uint64], None] = intrinsic(_shift)
"""`shift(counters, offset, up, down)` adds 1 where `up` says and takes 1 where `down` says."""
least: Callable[[Bytes, int, np.uint64], tuple[int, np.uint64]] = intrinsic(_least)
"""`least(counters, offset, among)` gives the least value, or 255 of none, and where it stands."""
