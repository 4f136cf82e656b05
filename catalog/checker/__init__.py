"""Checks certificates and solutions. It imports only Python, NumPy and itself, and never searches.

`single_file` joins its modules into the `check.py` of a bundle, so no two may define the same name.
Every condition is a call of `require`, which lets the tests take each one out in turn.
"""

from boundbook.catalog.checker.certificate import Established, check
from boundbook.catalog.checker.reading import PlainGraph, Refusal

__all__ = ["Established", "PlainGraph", "Refusal", "check"]
