"""Numbers from text: vertex weights exactly, and similarities in floating point."""

import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import ROUND_HALF_UP, Context, Decimal

import numpy as np

from boundbook.catalog.formats.parsing.reading import Unreadable, quoted
from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.graph import MAX_TOTAL_WEIGHT

_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,4})?", re.ASCII)
_INFINITE = re.compile(r"[+-]?inf(inity)?", re.ASCII | re.IGNORECASE)
_GROUPED = re.compile(r"[1-9]\d{0,2},\d{3}")
_PLAIN = bytes.maketrans(b",dD", b".ee")
EXACT = Context(prec=100)


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text) or _INFINITE.fullmatch(text))


def plainly_spelled(text: bytes) -> bytes:
    """A number as Python reads it, from one with a decimal comma or Fortran's exponent."""
    return text.replace("\N{MINUS SIGN}".encode(), b"-").translate(_PLAIN)


def numbers(texts: Sequence[bytes], lines: Ints | int) -> Floats:
    """Values with a decimal point or comma, or infinite. `lines` says where they stand."""
    joined = plainly_spelled(b"\0".join(texts))
    plain = joined.split(b"\0") if texts else []
    with suppress(ValueError):
        values = np.fromiter(map(float, plain), np.float64, len(plain))
        if b"_" not in joined and not np.isnan(values).any():
            return values
    index = next(index for index, text in enumerate(plain) if not is_number(text.decode()))
    line = lines if isinstance(lines, int) else int(lines[index])
    raise Unreadable(f"the value {quoted(texts[index].decode())} is not a number.", line or None)


def whole_weight(text: str, scale: float | None = None, line: int | None = None) -> int:
    """The weight that `text` spells, times `scale`; only a scaled weight may be rounded."""
    text = text.strip()
    if len(text) > 80 or not _NUMBER.fullmatch(text):
        raise Unreadable(f"the vertex weight {quoted(text)} is not a number.", line)
    check_comma(text, "vertex", line)
    value = Decimal(text.replace(",", "."))
    if value < 0:
        raise Unreadable(f"the vertex weight {text} is negative; weights start at 0.", line)
    if scale is not None:
        value = EXACT.multiply(value, Decimal(repr(scale))).to_integral_value(ROUND_HALF_UP)
    if value > MAX_TOTAL_WEIGHT:
        raise Unreadable(f"the vertex weight {text} is above the limit of 2^63 - 1.", line)
    if value != int(value):
        raise Unreadable(
            f"the vertex weight {text} is fractional; give --weight-scale, such as 1000,"
            " to multiply all weights and round them.",
            line,
        )
    return int(value)


def check_comma(text: str, owner: str, line: int | None) -> None:
    if _GROUPED.fullmatch(text):
        raise Unreadable(
            f"the comma in the {owner} weight {text} could mark decimals or thousands;"
            " write a point, or leave it out.",
            line,
        )


def checked_weights(weights: Sequence[int] | Ints) -> Ints:
    values = np.asarray(weights, np.int64)
    may_overflow = int(values.max(initial=0)) * len(values) > MAX_TOTAL_WEIGHT
    if may_overflow and sum(values.tolist()) > MAX_TOTAL_WEIGHT:
        raise Unreadable("the vertex weights add up to more than the limit of 2^63 - 1.")
    return values
