"""Graph files: one module per format, with a function `read` and perhaps a function `write`."""

import importlib
from collections.abc import Iterator
from dataclasses import replace
from types import ModuleType
from typing import IO, NamedTuple

from boundbook.catalog.common.errors import UsageError, unknown
from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import Parsed, ReadOptions
from boundbook.catalog.formats.writing import Labels
from boundbook.solvers.graph import Graph


class Format(NamedTuple):
    """An export takes the first suffix."""

    module: str
    suffixes: tuple[str, ...]
    is_written: bool = False


FORMATS = {
    "dimacs": Format("dimacs", (".clq", ".col", ".mis", ".wclq", ".dimacs", ".grf"), True),
    "dimacs-binary": Format("dimacs_binary", (".b",)),
    "pace": Format("pace", (".gr",), True),
    "pace2019": Format("pace2019", (".gr",), True),
    "metis": Format("metis", (".graph", ".metis"), True),
    "matrix-market": Format("matrix_market", (".mtx",), True),
    "graph6": Format("graph6", (".g6", ".graph6"), True),
    "sparse6": Format("graph6", (".s6", ".sparse6")),
    "graphml": Format("graphml", (".graphml",), True),
    "gml": Format("gml", (".gml",)),
    "edgelist": Format("edgelist", (".edges", ".edgelist", ".el", ".csv", ".tsv"), True),
    "counted-edgelist": Format("counted_edgelist", ()),
    "adjacency-matrix": Format("adjacency_matrix", ()),
    "adjacency-list": Format("adjacency_list", (".adjlist",)),
    "pajek": Format("pajek", (".net", ".pajek")),
    "gexf": Format("gexf", (".gexf",)),
    "node-link": Format("node_link", (".json",)),
    "scipy-sparse": Format("scipy_sparse", (".npz",)),
    "jena": Format("jena", (".cm",)),
    "similarity": Format("similarity", ()),
    "cp-lib": Format("cp_lib", (".cplib",), True),
    "mps": Format("programs.mps", (".mps",)),
    "lp": Format("programs.lp", (".lp",)),
}


def format_named(name: str, for_writing: bool = False) -> str:
    """The format that a user means, who may also give its suffix."""
    offered = [key for key, format in FORMATS.items() if format.is_written or not for_writing]
    spelled = name.lower().removeprefix(".").replace("_", "").replace("-", "")
    for key in offered:
        if spelled == key.replace("-", "") or f".{spelled}" in FORMATS[key].suffixes:
            if for_writing and spelled in ("csv", "tsv"):
                break  # the export is not always that
            return key
    raise UsageError(unknown("format", name, offered))


def check_writable(format: str) -> None:
    format_named(format, for_writing=True)


def read_graphs(document: Document, format: str, options: ReadOptions) -> Iterator[Parsed]:
    """The document's graphs. Take none as sound until all have come without an error."""
    for parsed in _module(format).read(document, options):
        warnings = list(parsed.warnings)
        if options.edge_above and not parsed.used_edge_above:
            warnings.append(
                "--edge-above was not applied, since the file is not read as similarities."
            )
        if options.edge_weights and parsed.graph.edge_weights is None:
            warnings.append("--edge-weights was not applied, since the file has no edge weights.")
        if options.columns and format != "edgelist":
            warnings.append(
                "--columns was not applied, since the file is not read as an edge list."
            )
        yield replace(parsed, warnings=warnings)


def write_graph(graph: Graph, format: str, stream: IO[bytes], labels: Labels = None) -> list[str]:
    """Write the vertices in index order, and return what the format could not hold."""
    lost: list[str] = _module(format_named(format, for_writing=True)).write(graph, labels, stream)
    return lost


def _module(format: str) -> ModuleType:
    return importlib.import_module(f"boundbook.catalog.formats.{FORMATS[format].module}")
