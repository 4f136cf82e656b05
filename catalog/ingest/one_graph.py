"""Reading a file's one graph, without a database."""

import logging
from itertools import islice

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.formats import read_graphs
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import DROPPED_EDGE_WEIGHTS, Parsed
from boundbook.catalog.ingest.choice import format_of, is_wanted
from boundbook.catalog.ingest.content import READ_ERRORS
from boundbook.catalog.ingest.options import ImportOptions
from boundbook.catalog.ingest.source import Source
from boundbook.solvers.graph import Graph

log = logging.getLogger("boundbook")


def read_one(
    source: str, options: ImportOptions, weights_if_any: bool = False
) -> tuple[Graph, list[str]]:
    """The graph and the labels of a source that holds exactly one graph. Warnings are logged.

    With `weights_if_any`, edge weights are kept if the file has them, and else not missed.
    """
    opened = Source(source)
    found: list[tuple[str, Parsed]] = []
    for member, content in opened.members(options.checksum, ()):
        try:
            if isinstance(content, Exception):
                raise content
            if content and is_wanted(member, options):
                format = format_of(member, content, options)
                graphs = _first_two(content, format, options, weights_if_any) if format else []
                found += [(opened.place(member), parsed) for parsed in graphs]
        except (*READ_ERRORS, MemoryError) as error:
            raise BoundbookError(opened.refusal(member, error)) from None
        if len(found) > 1:
            raise BoundbookError(
                f"{opened.shown}: holds more than one graph; `boundbook import` stores them all."
            )
    if not found:
        raise BoundbookError(f"{opened.shown}: holds no file in a known graph format.")
    place, parsed = found[0]
    for warning in parsed.warnings:
        log.warning(f"Warning: {place}: {warning}")
    return parsed.graph, list(parsed.labels or map(str, range(1, parsed.graph.n + 1)))


def _first_two(
    document: Document, format: str, options: ImportOptions, weights_if_any: bool
) -> list[Parsed]:
    graphs = list(islice(read_graphs(document, format, options), 2))
    if weights_if_any and DROPPED_EDGE_WEIGHTS in graphs[0].notes:
        weighted = options.model_copy(update={"edge_weights": True})
        return _first_two(document, format, weighted, weights_if_any=False)
    return graphs
