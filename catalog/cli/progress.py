"""A campaign's progress on standard error: a bar on a terminal, else a line now and then."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from boundbook.catalog.cli.common import say

_LINE_SECONDS = 15


@contextmanager
def progress_display() -> Iterator[Callable[[int, int], None]]:
    if not sys.stderr.isatty():
        yield _lines()
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    columns = ("Running", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(
        *columns, console=Console(stderr=True), transient=True, refresh_per_second=2
    ) as bar:
        task = bar.add_task("", visible=False)
        yield lambda ended, total: bar.update(task, completed=ended, total=total, visible=True)


def _lines() -> Callable[[int, int], None]:
    said_at, said = time.monotonic(), 0

    def show(ended: int, total: int) -> None:
        nonlocal said_at, said
        if ended != said and (ended == total or time.monotonic() - said_at > _LINE_SECONDS):
            said_at, said = time.monotonic(), ended
            say(f"{ended} of {total} runs have ended.")

    return show
