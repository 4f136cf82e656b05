"""The numbers that a file gives its pairs: similarities to compare, or edge weights to keep."""

import re
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal
from functools import cached_property
from itertools import compress

import numpy as np

from boundbook.catalog.formats.parsing.reading import ReadOptions, Unreadable
from boundbook.catalog.formats.parsing.rows import Rows
from boundbook.catalog.formats.parsing.values import (
    EXACT,
    check_comma,
    is_number,
    numbers,
    plainly_spelled,
)
from boundbook.solvers.arrays import Bools, Floats, Ints
from boundbook.solvers.edge_weights import FORCED, MAX_TOTAL_EDGE_WEIGHT

_GROUPED_BY_POINT = re.compile(rb"[+-]?[1-9]\d{0,2}\.\d{3}")
_SAFE_IN_FLOATS = 2.0**40


class Values:
    """A value for each pair, as the file spells it. `lines` says where they stand."""

    def __init__(self, texts: Sequence[bytes], lines: Ints | int = 0) -> None:
        self.texts, self.lines = texts, lines

    def __getitem__(self, chosen: Bools) -> "Values":
        lines = self.lines if isinstance(self.lines, int) else self.lines[chosen]
        return Values(list(compress(self.texts, chosen)), lines)

    @cached_property
    def floats(self) -> Floats:
        return numbers(self.texts, self.lines)

    def are_weights(self) -> bool:
        """Whether any is a number but 0 or 1, which only say whether a pair is an edge."""
        return any(map(_is_weight, set(self.texts)))

    def weights(self, options: ReadOptions) -> Ints:
        """Each value less the threshold, times the scale. Only a scaled value may be rounded."""
        is_finite = np.isfinite(self.floats)
        scale, threshold = options.weight_scale or 1, options.edge_above or 0
        with np.errstate(all="ignore"):
            scaled = (self.floats - threshold) * scale
            rounded = np.rint(scaled)
            is_sure = (np.abs(self.floats) + abs(threshold)) * max(scale, 1) < _SAFE_IN_FLOATS
            is_sure &= np.abs(scaled - rounded) <= (0.49 if options.weight_scale else 0)
        if b"," in b"".join(self.texts):
            is_sure[:] = False
            self._check_points()
        weights = np.where(is_sure, rounded, 0).astype(np.int64)
        for index in np.flatnonzero(~is_sure).tolist():
            text = plainly_spelled(self.texts[index]).decode()
            if is_finite[index] or "inf" not in text.lower():
                weights[index] = self._exact_weight(index, Decimal(text), options)
            else:
                weights[index] = FORCED if self.floats[index] > 0 else -FORCED
        return weights

    def _line(self, index: int) -> int | None:
        return (self.lines if isinstance(self.lines, int) else int(self.lines[index])) or None

    def _check_points(self) -> None:
        """Beside decimal commas, a point may mark thousands."""
        for index, text in enumerate(self.texts):
            if _GROUPED_BY_POINT.fullmatch(text):
                raise Unreadable(
                    f"the point in the edge weight {text.decode()} could mark thousands, since"
                    " other weights have a decimal comma; leave it out, or write a comma.",
                    self._line(index),
                )

    def _exact_weight(self, index: int, value: Decimal, options: ReadOptions) -> int:
        text = self.texts[index].decode()[:40]
        line = self._line(index)
        check_comma(text.lstrip("+-"), "edge", line)
        value = EXACT.subtract(value, Decimal(repr(options.edge_above or 0)))
        if options.weight_scale is not None:
            value = EXACT.multiply(value, Decimal(repr(options.weight_scale)))
            value = value.to_integral_value(ROUND_HALF_UP)
        if value.copy_abs() > MAX_TOTAL_EDGE_WEIGHT:
            raise Unreadable(
                f"the edge weight {text} is beyond the limit of 2^62;"
                " write inf or -inf for a pair that is forced or forbidden.",
                line,
            )
        if value != int(value):
            less = ", less --edge-above," if options.edge_above else ""
            raise Unreadable(
                f"the edge weight {text}{less} is fractional; give --weight-scale, such as 1000,"
                " to multiply all weights and round them.",
                line,
            )
        return int(value)


class WordValues(Values):
    """Words of a block. They become text only on demand, since most imports drop them."""

    def __init__(self, rows: Rows, words: Ints, lines: Ints | None = None) -> None:
        self._rows, self._words = rows, words
        self.lines = rows.line if lines is None else lines

    @cached_property
    def texts(self) -> Sequence[bytes]:  # type: ignore[override]
        return self._rows.texts(self._words)

    def are_weights(self) -> bool:
        text, start, end, value = self._rows.words
        if (value[self._words] > 1).any():
            return True
        others = self._words[value[self._words] < 0]
        if not len(others):
            return False
        first = text[start[others[0]] : end[others[0]]]
        if _is_weight(first):
            return True
        are_alike = (end[others] - start[others] == len(first)).all() and all(
            (np.frombuffer(text, np.uint8)[start[others] + place] == byte).all()
            for place, byte in enumerate(first)
        )
        return not are_alike and super().are_weights()


def _is_weight(text: bytes) -> bool:
    plain = plainly_spelled(text).decode()
    return is_number(plain) and float(plain) not in (0, 1)
