"""Paths as users type them."""

import os
from pathlib import Path


def typed_path(text: str) -> Path:
    """`~` and `~user` stand for a home folder. Any other `~name` is the name of a file."""
    return Path(os.path.expanduser(text))  # noqa: PTH111 (pathlib's raises for an unknown user)
