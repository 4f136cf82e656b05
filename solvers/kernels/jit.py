"""The three ways to compile a function. All release the GIL and stop the run's clock to compile.

| decorator | may allocate | called from |
|---|---|---|
| `kernel` | yes | Python or compiled code |
| `hot` | no | Python or compiled code |
| `inline` | no | compiled code, into which it is inlined |

`hot` and `inline` code counts no references, which is what makes passing arrays and named tuples
of arrays to small functions free. It may take views, but it cannot return one or assign one
slice to another.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from boundbook.solvers.clock import PAUSES
from boundbook.solvers.kernels.cache import keep_on_disk
from boundbook.solvers.kernels.fragments import fragment

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    return _compile(function, allocates=True)


def hot(function: F) -> F:
    return _compile(function, allocates=False)


def inline(function: F) -> F:
    return function if numba.config.DISABLE_JIT else cast(F, fragment(function))


def _compile(function: F, allocates: bool) -> F:
    dispatcher = numba.njit(
        nogil=True, error_model="numpy", no_cfunc_wrapper=True, _nrt=allocates, forceinline=False
    )(function)
    if not numba.config.DISABLE_JIT:
        keep_on_disk(dispatcher)
    return cast(F, dispatcher)


class _StopTheClock(event.Listener):  # type: ignore[misc]
    def on_start(self, _event: object) -> None:
        PAUSES.begin()

    def on_end(self, _event: object) -> None:
        PAUSES.end()


class _CountCompilations(event.Listener):  # type: ignore[misc]
    def on_start(self, _event: object) -> None:
        PAUSES.compilations += 1
        PAUSES.on_change()

    def on_end(self, _event: object) -> None:
        pass


# The lock is held both to compile and to load from the cache.
event.register("numba:compiler_lock", _StopTheClock())
event.register("numba:compile", _CountCompilations())
