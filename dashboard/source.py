"""The one open database, which all visitors' pages share."""

import threading
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from boundbook.catalog.warehouse.browse import LiveWarehouse
from boundbook.catalog.warehouse.charts.colours import config_looks
from boundbook.catalog.warehouse.charts.style import GREY, Look

P = ParamSpec("P")
T = TypeVar("T")

LOOK_EVERY_SECONDS = 2

_published: list[LiveWarehouse] = []


def publish(opened: LiveWarehouse) -> None:
    _published[:] = [opened]


def live() -> LiveWarehouse:
    return _published[0]


def remembered(function: Callable[P, T]) -> Callable[P, T]:
    """Keep the latest answer until the database changes.

    An answer can take hundreds of megabytes, so the old one goes before the next is begun, and
    pages that ask at the same time take turns.
    """
    latest: dict[object, T] = {}
    turn = threading.Lock()

    @wraps(function)
    def now(*arguments: P.args, **options: P.kwargs) -> T:
        with turn:
            key = (live().warehouse.version, arguments, *options.items())
            if key not in latest:
                latest.clear()
                latest[key] = function(*arguments, **options)
            return latest[key]

    return now


def look_of(config_id: str) -> Look:
    # A run that is opened by its id can be newer than the snapshot.
    return _looks().get(config_id) or Look(GREY, (1, 0), "circle")


@remembered
def _looks() -> dict[str, Look]:
    return config_looks(live().warehouse)
