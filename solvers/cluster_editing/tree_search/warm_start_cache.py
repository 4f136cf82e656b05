"""What a tree keeps for its open nodes, in a bounded amount of memory."""

from collections import OrderedDict
from typing import Generic, TypeVar

MAX_BYTES = 200 * 2**20

Key = TypeVar("Key")
Value = TypeVar("Value")


class WarmStartCache(Generic[Key, Value]):
    """A cache that evicts its oldest values first, since a depth-first search needs them last."""

    def __init__(self) -> None:
        self._kept: OrderedDict[Key, tuple[Value, int]] = OrderedDict()
        self._bytes = 0

    def keep(self, key: Key, value: Value, size: int) -> None:
        self.take(key)
        self._kept[key] = value, size
        self._bytes += size
        while self._bytes > MAX_BYTES:
            self.take(next(iter(self._kept)))

    def take(self, key: Key) -> Value | None:
        """Remove the value and return it, or None if it is forgotten."""
        value, size = self._kept.pop(key, (None, 0))
        self._bytes -= size
        return value
