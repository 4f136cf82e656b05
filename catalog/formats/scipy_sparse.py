"""A square matrix as `scipy.sparse.save_npz` writes it. Nothing in it is ever unpickled."""

import math
import zipfile
import zlib
from collections.abc import Iterator
from tokenize import TokenError
from typing import IO, Any

import numpy as np
from scipy import sparse

from boundbook.catalog.common import limits
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.matrix_entries import MatrixEntries
from boundbook.catalog.formats.parsing.pair_values import Values
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions, Unreadable

_ENTRIES_AT_ONCE = 1 << 18
# What zipfile, NumPy and SciPy raise between them on a damaged file.
_DAMAGE = (
    *(ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RuntimeError),
    *(OSError, EOFError, SyntaxError, TokenError, zlib.error, zipfile.BadZipFile),
)


def read(document: Document, options: ReadOptions) -> Iterator[Parsed]:
    try:
        _check_sizes(document.rewound())
        matrix = _loaded(document.rewound())
    except _DAMAGE as error:
        raise Unreadable(f"is no sparse matrix of SciPy, or is damaged ({error}).") from None
    entries = MatrixEntries(options)
    pairs = np.column_stack(matrix.coords).astype(np.int32)
    for top in range(0, len(pairs), _ENTRIES_AT_ONCE):
        part = slice(top, top + _ENTRIES_AT_ONCE)
        distinct, which = np.unique(matrix.data[part], return_inverse=True)
        texts = (distinct.astype(np.int8) if distinct.dtype.kind == "b" else distinct).astype("S40")
        entries.add(pairs[part], Values(texts.astype(object)[which].tolist()))
    yield entries.parsed(matrix.shape[0])


def _check_sizes(stream: IO[bytes]) -> None:
    """NumPy takes the memory that a header asks for before it reads the array."""
    allowed = max(limits.ANY_EXPANSION_BYTES, limits.MAX_EXPANSION * stream.seek(0, 2))
    with zipfile.ZipFile(stream) as archive:
        if sum(e.file_size for e in archive.infolist()) > min(allowed, limits.MAX_UNPACKED_BYTES):
            raise limits.TooLarge("unpacks to more than the limit for an archive of its size.")
        for entry in archive.infolist():
            with archive.open(entry) as array:
                is_first_version = np.lib.format.read_magic(array) == (1, 0)
                shape, _, dtype = (
                    np.lib.format.read_array_header_1_0(array)
                    if is_first_version
                    else np.lib.format.read_array_header_2_0(array)
                )
            if dtype.hasobject:
                raise Unreadable("holds pickled objects, which are never read.")
            if math.prod(shape) * max(1, dtype.itemsize) > entry.file_size:
                raise ValueError(f"{entry.filename} is cut short")
            limits.check_size(edges=math.prod(shape) // 2)


def _loaded(stream: IO[bytes]) -> Any:
    matrix = sparse.load_npz(stream)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        size = " by ".join(map(str, matrix.shape))
        raise Unreadable(f"a matrix of {size} is not square, so it is no graph.")
    limits.check_size(vertices=matrix.shape[0])
    if matrix.dtype.kind not in "biuf":
        raise Unreadable(f"the matrix holds {matrix.dtype} values, not real numbers.")
    if matrix.format in ("csr", "csc", "bsr"):
        matrix.check_format(full_check=True)  # SciPy's compiled code trusts the indices
        if (np.diff(matrix.indptr) < 0).any():  # which it checks only if there are entries
            raise ValueError("its rows are out of order")
    matrix = matrix.tocoo()
    matrix.sum_duplicates()
    return matrix
