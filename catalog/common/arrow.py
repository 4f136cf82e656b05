"""Arrow tables from Python values.

`pyarrow.array` would do, but its first call imports pandas, which takes longer than most commands.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

TYPES = {int: pa.int64(), float: pa.float64(), bool: pa.bool_(), str: pa.large_string()}


def from_rows(columns: Mapping[str, type], rows: Sequence[Sequence[Any]]) -> pa.Table:
    """`columns` gives each column's name and type: int, float, bool or str. None is NULL."""
    values: Iterable[Sequence[Any]] = zip(*rows, strict=True) if rows else [()] * len(columns)
    arrays = [column(kind, each) for kind, each in zip(columns.values(), values, strict=True)]
    return pa.Table.from_arrays(arrays, names=list(columns))


def column(kind: type, values: Sequence[Any]) -> pa.Array:
    valid = None
    try:
        buffers = _buffers(kind, values)
    except TypeError:
        valid = _bits([value is not None for value in values])
        blank = kind()
        buffers = _buffers(kind, [blank if value is None else value for value in values])
    return pa.Array.from_buffers(TYPES[kind], len(values), [valid, *buffers])


def _buffers(kind: type, values: Sequence[Any]) -> list[pa.Buffer]:
    """Raises `TypeError` at a None."""
    if kind is str:
        text = "".join(values)
        sizes = map(len, values if text.isascii() else map(str.encode, values))
        offsets = np.zeros(len(values) + 1, np.int64)
        np.cumsum(np.fromiter(sizes, np.int64, len(values)), out=offsets[1:])
        return [pa.py_buffer(offsets), pa.py_buffer(text.encode())]
    if kind is float:
        return [pa.py_buffer(np.fromiter(map(float, values), np.float64, len(values)))]
    whole = np.fromiter(values, np.int64, len(values))
    return [_bits(whole != 0) if kind is bool else pa.py_buffer(whole)]


def _bits(flags: Any) -> pa.Buffer:
    return pa.py_buffer(np.packbits(np.asarray(flags, np.bool_), bitorder="little"))
