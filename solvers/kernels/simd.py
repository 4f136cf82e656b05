"""Sixteen words as one value, for compiled code only.

These are LLVM's generic vectors, which it maps to whatever the processor has: two AVX-512
registers, four of AVX2, eight of NEON. `&`, `|`, `^`, `+`, `-` and `~` work lane by lane.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing import templates
from numba.extending import intrinsic, lower_builtin, models, register_model

from boundbook.solvers.arrays import Words

LANES = 16
Lanes = Words

_WORD = ir.IntType(64)
_VECTOR = ir.VectorType(_WORD, LANES)
_BLOCK = ir.VectorType(_WORD, 64)
_POINTER = types.CPointer(types.uint64)


class _LanesType(types.Type):  # type: ignore[misc]
    pass


_LANES = _LanesType("Lanes")
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _unary(signature: Any, emit: Callable[..., Any]) -> Any:
    return intrinsic(lambda _typing, _only: (signature, _generator(emit)))


def _binary(signature: Any, emit: Callable[..., Any]) -> Any:
    return intrinsic(lambda _typing, _first, _second: (signature, _generator(emit)))


def _generator(emit: Callable[..., Any]) -> Callable[..., Any]:
    return lambda _context, builder, _signature, arguments: emit(builder, *arguments)


def _call(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    kind = ir.FunctionType(result, [argument.type for argument in arguments])
    function = cgutils.get_or_insert_function(
        builder.module, kind, f"llvm.{name}.v{arguments[0].type.count}i64"
    )
    return builder.call(function, arguments)


def _load(builder: Any, pointer: Any, kind: Any = _VECTOR) -> Any:
    return builder.load(builder.bitcast(pointer, kind.as_pointer()), align=8, typ=kind)


def _store(builder: Any, pointer: Any, vector: Any) -> None:
    builder.store(vector, builder.bitcast(pointer, vector.type.as_pointer()), align=8)


def _shuffle(builder: Any, vector: Any, sources: list[int]) -> Any:
    indices = ir.Constant(ir.VectorType(ir.IntType(32), len(sources)), sources)
    return builder.shuffle_vector(vector, vector, indices)


def _spread(builder: Any, word: Any) -> Any:
    first = builder.insert_element(ir.Constant(_VECTOR, None), word, _WORD(0))
    return _shuffle(builder, first, [0] * LANES)


def _at_most(builder: Any, lanes: Any, limit: Any) -> Any:
    flags = builder.icmp_unsigned("<=", lanes, _spread(builder, limit))
    return builder.zext(builder.bitcast(flags, ir.IntType(LANES)), _WORD)


def _only(builder: Any, lanes: Any, mask: Any) -> Any:
    narrow = builder.trunc(mask, ir.IntType(LANES))
    flags = builder.bitcast(narrow, ir.VectorType(ir.IntType(1), LANES))
    return builder.select(flags, lanes, ir.Constant(_VECTOR, None))


def _minimum(builder: Any, first: Any, second: Any) -> Any:
    return _call(builder, "umin", _VECTOR, first, second)


def _transpose(builder: Any, pointer: Any) -> None:
    """Exchange the off-diagonal quarters of ever smaller squares."""
    block = _load(builder, pointer, _BLOCK)
    for side in (32, 16, 8, 4, 2, 1):
        partner = _shuffle(builder, block, [row ^ side for row in range(64)])
        turn = _BLOCK([64 - side if row & side else side for row in range(64)])
        moved = _call(builder, "fshl", _BLOCK, partner, partner, turn)
        left = sum(1 << column for column in range(64) if not column & side)
        taken = _BLOCK([left if row & side else ~left for row in range(64)])
        block = builder.xor(block, builder.and_(builder.xor(block, moved), taken))
    _store(builder, pointer, block)


load: Callable[[Words], Lanes] = _unary(_LANES(_POINTER), _load)
store: Callable[[Words, Lanes], None] = _binary(types.void(_POINTER, _LANES), _store)
spread: Callable[[np.uint64], Lanes] = _unary(_LANES(types.uint64), _spread)
"""The same word in every lane."""
popcounts: Callable[[Lanes], Lanes] = _unary(
    _LANES(_LANES), lambda builder, lanes: _call(builder, "ctpop", _VECTOR, lanes)
)
at_most: Callable[[Lanes, int], np.uint64] = _binary(types.uint64(_LANES, types.int64), _at_most)
"""A bit for each lane that does not exceed the limit."""
only: Callable[[Lanes, np.uint64], Lanes] = _binary(_LANES(_LANES, types.uint64), _only)
"""Zero in the lanes whose bit is not among the lowest sixteen of the mask."""
minimum: Callable[[Lanes, Lanes], Lanes] = _binary(_LANES(_LANES, _LANES), _minimum)
least: Callable[[Lanes], np.uint64] = _unary(
    types.uint64(_LANES), lambda builder, lanes: _call(builder, "vector.reduce.umin", _WORD, lanes)
)
transpose: Callable[[Words], None] = _unary(types.void(_POINTER), _transpose)
"""Transpose 64 words as a square matrix of bits, in place."""


def _define(symbol: Any, instruction: str, operands: int) -> None:
    signature = _LANES(*[_LANES] * operands)

    class Template(templates.ConcreteTemplate):  # type: ignore[misc]
        cases = (signature,)

    templates.infer_global(symbol)(Template)
    lower_builtin(symbol, *signature.args)(_generator(getattr(ir.IRBuilder, instruction)))


_define(operator.and_, "and_", 2)
_define(operator.or_, "or_", 2)
_define(operator.xor, "xor", 2)
_define(operator.add, "add", 2)
_define(operator.sub, "sub", 2)
_define(operator.invert, "not_", 1)
