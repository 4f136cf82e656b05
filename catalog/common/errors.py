"""Errors that a user can mend. Each message names the place, the cause and the way out."""

import difflib
from collections.abc import Iterable


class BoundbookError(Exception):
    """An input was refused. The command line prints the message and exits with status 1."""


class UsageError(BoundbookError):
    """The call itself is wrong. The command line exits with status 2."""


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    """The message for a name that does not exist, with the nearest one that does."""
    choices = sorted(known)
    if not choices:
        return f"unknown {kind} {name!r}; there are none."
    nearest = difflib.get_close_matches(name, choices, n=1, cutoff=0.5)
    guess = f" Did you mean {nearest[0]!r}?" if nearest else ""
    listing = f" Choose from: {', '.join(choices)}." if len(choices) <= 24 else ""
    return f"unknown {kind} {name!r}.{guess}{listing}"
