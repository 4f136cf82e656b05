"""Handing freed memory back to the system."""

import ctypes
import sys
from contextlib import suppress


def return_free_memory() -> None:
    if sys.platform == "linux":
        with suppress(AttributeError):  # only the GNU C library has it
            ctypes.CDLL(None).malloc_trim(0)
