"""Text that is safe to show or to store, whatever a user or a file put into it."""

import json


def printable(text: str) -> str:
    """Control characters and stray bytes become escapes, which cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def storable(text: str) -> str:
    """PostgreSQL takes no NUL in text, and no database takes half of a surrogate pair."""
    return text.replace("\0", "\N{REPLACEMENT CHARACTER}").encode(errors="replace").decode()


def counted(number: int, thing: str) -> str:
    return f"{number} {thing}{'' if number == 1 else 's'}"


def instance_name(graph: str, params: str) -> str:
    return " ".join([graph, *(f"{key}={value}" for key, value in json.loads(params).items())])
