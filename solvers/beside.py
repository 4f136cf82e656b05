"""Runs heuristics on further threads while the calling thread works on something else."""

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from boundbook.solvers.context import Context


@contextmanager
def beside(turns: Sequence[Callable[[], object]], context: Context) -> Iterator[None]:
    """Repeat each of the turns on a thread of its own, until the block ends or the run is done.

    Leaving the block waits for the turns that have begun, and raises what they raised.
    """
    ended = threading.Event()

    def repeat(turn: Callable[[], object]) -> None:
        while not ended.is_set() and not context.done:
            turn()

    with ThreadPoolExecutor(max(1, len(turns))) as pool:
        threads = [pool.submit(repeat, turn) for turn in turns]
        try:
            yield
        finally:
            ended.set()
    for thread in threads:
        thread.result()
