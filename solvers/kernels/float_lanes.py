"""Sixteen single-precision floats as one value, for compiled code only.

As in `simd`, these are LLVM's generic vectors. `+`, `-` and `*` work lane by lane. Nothing checks
that a row is long enough, so rows come from `padded`.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing import templates
from numba.extending import intrinsic, lower_builtin, models, register_model
from numpy.typing import NDArray

LANES = 16
Singles = NDArray[np.float32]
FloatLanes = Singles

_FLOAT = ir.FloatType()
_VECTOR = ir.VectorType(_FLOAT, LANES)
_INDEX = ir.IntType(32)
_ROW = types.float32[::1]


class _FloatLanesType(types.Type):  # type: ignore[misc]
    pass


_LANES = _FloatLanesType("FloatLanes")
register_model(_FloatLanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def padded(*shape: int) -> Singles:
    """Zeros, whose rows begin on cache lines and are lengthened to whole vectors."""
    shape = (*shape[:-1], -(-shape[-1] // LANES) * LANES)
    cells = np.zeros(math.prod(shape) + LANES, np.float32)
    first = -(cells.ctypes.data // cells.itemsize) % LANES
    return cells[first : first + math.prod(shape)].reshape(shape)


def _address(context: Any, builder: Any, row: Any, start: Any) -> Any:
    data = context.make_array(_ROW)(context, builder, row).data
    return builder.bitcast(builder.gep(data, [start]), _VECTOR.as_pointer())


def _shuffle(builder: Any, vector: Any, sources: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.VectorType(_INDEX, LANES)(sources))


def _load(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
    return builder.load(_address(context, builder, *arguments), align=4, typ=_VECTOR)


def _store(context: Any, builder: Any, _signature: Any, arguments: Any) -> None:
    builder.store(arguments[2], _address(context, builder, *arguments[:2]), align=4)


def _spread(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
    first = builder.insert_element(_VECTOR(None), arguments[0], _INDEX(0))
    return _shuffle(builder, first, [0] * LANES)


def _multiply_add(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
    kind = ir.FunctionType(_VECTOR, [_VECTOR] * 3)
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.fmuladd.v{LANES}f32")
    return builder.call(function, arguments)


def _positive_part(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
    zeros = _VECTOR(None)
    return builder.select(builder.fcmp_ordered(">", arguments[0], zeros), arguments[0], zeros)


def _total(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
    sums = arguments[0]
    for stride in (8, 4, 2, 1):
        sums = builder.fadd(sums, _shuffle(builder, sums, [at ^ stride for at in range(LANES)]))
    return builder.extract_element(sums, _INDEX(0))


load: Callable[[Singles, int], FloatLanes] = intrinsic(
    lambda _typing, _row, _start: (_LANES(_ROW, types.int64), _load)
)
store: Callable[[Singles, int, FloatLanes], None] = intrinsic(
    lambda _typing, _row, _start, _lanes: (types.void(_ROW, types.int64, _LANES), _store)
)
spread: Callable[[float], FloatLanes] = intrinsic(
    lambda _typing, _value: (_LANES(types.float32), _spread)
)
"""The same number in every lane."""
multiply_add: Callable[[FloatLanes, FloatLanes, FloatLanes], FloatLanes] = intrinsic(
    lambda _typing, _first, _second, _added: (_LANES(_LANES, _LANES, _LANES), _multiply_add)
)
positive_part: Callable[[FloatLanes], FloatLanes] = intrinsic(
    lambda _typing, _lanes: (_LANES(_LANES), _positive_part)
)
total: Callable[[FloatLanes], float] = intrinsic(
    lambda _typing, _lanes: (types.float32(_LANES), _total)
)


def _define(symbol: Any, instruction: str) -> None:
    class Template(templates.ConcreteTemplate):  # type: ignore[misc]
        cases = (_LANES(_LANES, _LANES),)

    templates.infer_global(symbol)(Template)
    lower_builtin(symbol, _LANES, _LANES)(
        lambda _context, builder, _signature, arguments: getattr(builder, instruction)(*arguments)
    )


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
