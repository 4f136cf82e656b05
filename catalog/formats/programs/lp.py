"""Integer programs in the LP format of CPLEX."""

from collections.abc import Iterator

from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions
from boundbook.catalog.formats.programs.model import read_model
from boundbook.catalog.formats.programs.rounds import conflict_graphs


def read(document: Document, options: ReadOptions) -> Iterator[Parsed]:
    return conflict_graphs(read_model(document, ".lp", last_word="End"), options.rounds)
