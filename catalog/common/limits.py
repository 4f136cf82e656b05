"""The largest inputs that the catalogue takes, and how far a run may overrun its time."""

from boundbook.catalog.common.errors import BoundbookError

MAX_VERTICES = 20_000_000
MAX_EDGES = 200_000_000
MAX_LINE_BYTES = 256 << 20
MAX_NESTING = 5
MAX_UNPACKED_BYTES = 8 << 30
MAX_EXPANSION = 200
"""How many times its own size an archive may unpack to, above `ANY_EXPANSION_BYTES`."""
ANY_EXPANSION_BYTES = 512 << 20
_PEAK_BYTES_PER_EDGE = 56


class TooLarge(BoundbookError):
    """An input is beyond a limit. Whoever knows its name adds that to the message."""


def check_size(vertices: int = 0, edges: int = 0) -> None:
    if vertices > MAX_VERTICES:
        raise TooLarge(f"{vertices:,} vertices are above the limit of {MAX_VERTICES:,}.")
    if edges > MAX_EDGES:
        raise TooLarge(f"{edges:,} edges are above the limit of {MAX_EDGES:,}.")


def check_room(vertices: int, edges: int) -> None:
    """For a graph that is about to be made: it must also fit this machine."""
    import psutil

    check_size(vertices, edges)
    needed, free = edges * _PEAK_BYTES_PER_EDGE, psutil.virtual_memory().available
    if needed > free:
        raise TooLarge(
            f"{edges:,} edges need about {needed / 2**30:.1f} GiB of memory,"
            f" above the limit of the {free / 2**30:.1f} GiB that are free."
        )


LATE_SECONDS, LATE_SHARE = 0.3, 0.01
"""A run that takes this much longer than its time limit, and this share of it, is late. The margin
lets a program answer the signal that ends it."""


def is_late(seconds: float, time_limit: float) -> bool:
    return seconds > time_limit * (1 + LATE_SHARE) + LATE_SECONDS
