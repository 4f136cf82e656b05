"""Reading a graph file from memory, as an import does."""

from boundbook.catalog.formats import read_graphs
from boundbook.catalog.formats.detection.detect import detect
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import ReadOptions, Unreadable


def document_of(content, name):
    return Document.of(content.encode() if isinstance(content, str) else content, name)


def read_all(content, name="graph.txt", format=None, **options):
    document = document_of(content, name)
    if (format := format or detect(document, has_columns="columns" in options)) is None:
        raise Unreadable("is in no known graph format.")
    return list(read_graphs(document, format, ReadOptions(**options)))


def read_one(*arguments, **options):
    (parsed,) = read_all(*arguments, **options)
    return parsed


def doubts_of(parsed):
    """The warnings, but for that on edge weights, which have tests of their own."""
    return [warning for warning in parsed.warnings if "dropped the edge weights" not in warning]


def labels_of(parsed):
    return list(parsed.labels or map(str, range(1, parsed.graph.n + 1)))


def spelled(parsed):
    """Such as `1-2 2-3 4`: the edges by their labels, and then the isolated vertices."""
    labels = labels_of(parsed)
    edges = [f"{labels[u]}-{labels[v]}" for u, v in parsed.graph.edges]
    degrees = zip(labels, parsed.graph.degrees, strict=True)
    return " ".join(edges + [label for label, degree in degrees if not degree])
