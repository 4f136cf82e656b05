"""The weights in the dictionaries that networkx writes after each edge, as `{'weight': 3}`."""

import re
from collections.abc import Iterator

from boundbook.catalog.formats.parsing.document import Document

_WEIGHT = rb"""['"]weight['"]: *(?:np\.\w+\()?([^\s,)}]+)"""
_NOT_ONE = re.compile(rb"""weight['"]: *+(?:np\.\w+\()?+(?!1(\.0)?[,)}])""")
_DICTIONARY = re.compile(rb"(?m)(?<=[ \t,;|])\{(?:(?:.*?[ ,])??%s)?.*\} *$" % _WEIGHT)


def has_weights(document: Document) -> bool:
    """Whether an edge list with such dictionaries has a weight other than 1."""
    has_dictionaries = re.search(r"""[ \t,;|]\{['"}]""", document.opening)
    return bool(has_dictionaries) and any(_NOT_ONE.search(block) for _, block in document.blocks())


def with_weight_column(document: Document) -> Document:
    """The document with each weight in place of its dictionary. networkx's default is 1."""
    return _Rewritten(document.name, document.head, document.rewound)


class _Rewritten(Document):
    def blocks(self) -> Iterator[tuple[int, bytes]]:
        for line, block in super().blocks():
            yield line, _DICTIONARY.sub(lambda match: match[1] or b"1", block)
