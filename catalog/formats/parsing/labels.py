"""From labels to vertices.

The order decides a graph's hash, so it can never change: labels made of the digits 0 to 9 come
first, by value and then as text; all others follow, by code point.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import count

import numpy as np

from boundbook.catalog.common import limits
from boundbook.solvers.arrays import Ints, Vertices

QUOTED = "\0"
"""In a text, this tells a label in quotes from the same word without. No file can hold it."""


def label_order(label: str) -> tuple[bool, int, str, str]:
    if label.isascii() and label.isdigit():
        value = label.lstrip("0")
        return False, len(value), value, label
    return True, 0, "", label


class Codes:
    """A number written plainly may stand for itself. Any text has a code below 0."""

    def __init__(self) -> None:
        self.of_text: dict[bytes, int] = defaultdict(count(-1, -1).__next__)

    def encode(self, texts: Iterable[bytes]) -> Ints:
        codes = np.fromiter(map(self.of_text.__getitem__, texts), np.int64)
        limits.check_size(vertices=len(self.of_text))
        return codes

    def vertices(self, parts: list[Ints]) -> tuple[list[str], list[Vertices]]:
        """The labels in order, and the parts with vertices for codes. This empties `parts`."""
        lowest = -len(self.of_text)
        span = max((int(part.max(initial=0)) for part in parts), default=0) - lowest + 1
        is_compact = span <= 2 * sum(part.size for part in parts)
        if is_compact:
            is_used = np.zeros(span, np.bool_)
            for part in parts:
                is_used[part - lowest] = True
            used = np.flatnonzero(is_used) + lowest
        else:
            used = np.sort(np.concatenate([np.empty(0, np.int64), *map(np.ravel, parts)]))
            used = used[np.diff(used, prepend=lowest - 1) > 0]
        limits.check_size(vertices=len(used))
        labels, vertex = self._in_order(used)
        if is_compact:
            vertex, compact = np.zeros(span, np.int32), vertex
            vertex[used - lowest] = compact
        result = []
        while parts:
            part = parts.pop()
            result.append(vertex[part - lowest if is_compact else np.searchsorted(used, part)])
        return labels, result[::-1]

    def _in_order(self, used: Ints) -> tuple[list[str], Vertices]:
        """The labels, and the vertex of each code in use."""
        texts = list(self.of_text)
        spelled = [
            texts[~code].decode().replace(QUOTED, "") if code < 0 else str(code)
            for code in used.tolist()
        ]
        if not texts:
            return spelled, np.arange(len(used), dtype=np.int32)
        labels = sorted(set(spelled), key=label_order)
        index = {label: vertex for vertex, label in enumerate(labels)}
        return labels, np.fromiter(map(index.__getitem__, spelled), np.int32)
