"""Cells of an int64 array that several threads share, for compiled code only."""

from collections.abc import Callable
from typing import Any

from numba import types
from numba.extending import intrinsic

from boundbook.solvers.arrays import Ints
from boundbook.solvers.kernels.jit import inline


def _cell(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.gep(array.data, [arguments[1]])


def _load(_typing: Any, cells: Any, _index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        cell = _cell(context, builder, signature, arguments)
        return builder.load_atomic(cell, "monotonic", 8)

    return types.int64(cells, types.int64), generate


def _update(operation: str) -> Callable[[Ints, int, int], int]:
    """`update(cells, index, value)` changes a cell and returns what it held."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        cell = _cell(context, builder, signature, arguments)
        return builder.atomic_rmw(operation, cell, arguments[2], "seq_cst")

    def typed(_typing: Any, cells: Any, _index: Any, _value: Any) -> Any:
        return types.int64(cells, types.int64, types.int64), generate

    update: Callable[[Ints, int, int], int] = intrinsic(typed)
    return update


load: Callable[[Ints, int], int] = intrinsic(_load)
fetch_add = _update("add")
fetch_max = _update("max")


@inline
def stopped(stop: Ints) -> bool:
    """Whether `Context.stop` is raised. One load, so it can be asked at every node."""
    return load(stop, 0) != 0
