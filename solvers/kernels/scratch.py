"""Arrays on cache lines of their own, so that writing them slows no other thread."""

import math
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

_MARGIN = 32
"""Elements on either side: two cache lines, at four bytes each."""

Element = TypeVar("Element", bound=np.generic)


def scratch(shape: int | tuple[int, ...], element: type[Element]) -> NDArray[Element]:
    """Zeros. Pages that are never touched take no memory."""
    size = shape if isinstance(shape, int) else math.prod(shape)
    return np.zeros(size + 2 * _MARGIN, element)[_MARGIN:-_MARGIN].reshape(shape)


def scratch_copy(state: Any) -> Any:
    """A deep copy of named tuples of arrays."""
    if isinstance(state, tuple):
        return type(state)(*map(scratch_copy, state))
    if not isinstance(state, np.ndarray):
        return state
    copy = scratch(state.shape, state.dtype.type)
    copy[...] = state
    return copy
