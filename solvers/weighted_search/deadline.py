"""Aborts the preparation of a search, which is slow on a large graph, when time is up."""

from boundbook.solvers.arrays import Ints


class OutOfTime(Exception):
    """The deadline fell before the search could begin. A sink's `with` block absorbs this."""


def check_deadline(stop: Ints) -> None:
    """To be called after every kernel that watches `stop`, as its result may be half made."""
    if stop[0]:
        raise OutOfTime
