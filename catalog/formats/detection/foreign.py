"""Formats that are not read, so that a refusal can call them by name."""

import re
from typing import NamedTuple

from boundbook.catalog.formats.parsing.document import Document
from boundbook.catalog.formats.parsing.reading import NotAGraph, Unreadable
from boundbook.catalog.formats.parsing.table import Table, are_distinct, column, is_count
from boundbook.catalog.formats.parsing.values import is_number


class Foreign(NamedTuple):
    name: str
    suffixes: str
    signature: str = "(?!)"  # how the text starts


_REMARKS = r"(?:(?:#|//|%).*\n\s*+|/\*[\s\S]*?\*/\s*+)*+"
GRAPH_FORMATS = (
    Foreign(
        "Graphviz's DOT", "dot gv", _REMARKS + r'(strict\s+)?(di)?graph\b(\s+(\w+|".*"))?\s*\{'
    ),
    Foreign("LEDA's format", "gw lgr leda", _REMARKS + r"LEDA\.GRAPH"),
    Foreign("LGL", "lgl"),
    Foreign("the format of Graphs.jl", "lg lgz", r"\d+,\d+,[ud],"),
    Foreign("Harwell-Boeing", "hb rua rsa psa pua", r".*\n[ \d]+\n[RCPI][SUHZR][AE] +\d+ +\d+"),
    Foreign("SteinLib's STP, as in PACE 2018", "stp", r"33D32945|SECTION +(Graph|Comment)"),
    Foreign("the output of nauty's showg", "", r"Graph \d+, order \d+\."),
    Foreign("nauty's dreadnaut input", "dre", r"(\$=\d+\s+)?n ?= ?\d+\s+(\$=\d+\s+)?g\s"),
    Foreign("Cytoscape's SIF", "sif"),
    Foreign("Cytoscape's JSON", "cyjs", r'\{[\s\S]*?"elements"\s*:\s*\{\s*"nodes"'),
    Foreign("networkx's adjacency JSON", "", r'\{[\s\S]*?"adjacency"\s*:\s*\[\s*\['),
    Foreign("networkx's multiline adjacency list", "", _REMARKS + r"(\S+ \d+\n)+\S+ \{.*\}\n"),
    Foreign("the Trivial Graph Format, TGF", "tgf", r"(?:\d+(?: +[^\d\s].*)?\n)++#\n\d+ +\d"),
    Foreign("UCINET's DL", "dl", r"dl[\s,]+(n|nr|format)\s*=?\s*\w+\s"),
    Foreign("GUESS's GDF", "gdf", r"nodedef>"),
    Foreign("Netdraw's VNA", "vna", r"\*(node|tie) data"),
    Foreign("Tulip's TLP", "tlp", r"\(tlp\s"),
    Foreign("TSPLIB", "tsp hcp", r"NAME\s*:[\s\S]*?\n(DIMENSION|TYPE)\s*:"),
    Foreign("XGMML", "xgmml", r"<[\s\S]*?<graph\s[^>]*XGMML"),
    Foreign("GXL", "gxl", r"<[\s\S]*?<gxl[\s>]"),
    Foreign("Ligra's format", "", r"(Weighted)?AdjacencyGraph\n"),
    Foreign("Mermaid", "mmd", r"(graph|flowchart) +(TD|TB|LR|RL|BT)\b"),
    Foreign("the LAD format", "lad"),
    Foreign("a hypergraph of hMETIS", "hgr"),
)
# These may hold anything, so in a folder they are passed over.
_CONTAINERS = {
    "an Excel workbook": rb"\xd0\xcf\x11\xe0|PK\x03\x04.*(xl/|\[Content_Types\])",
    "an OpenDocument file": rb"PK\x03\x04.*opendocument",
    "an archive of NumPy's dense arrays": rb"PK\x03\x04.*\.npy",
    "NumPy's .npy": rb"\x93NUMPY",
    "a Python pickle": rb"\x80[\x02-\x05]",
    "a MATLAB file": rb"MATLAB \d",
    "HDF5": rb"\x89HDF",
    "Parquet": rb"PAR1\x15",
    "Feather": rb"ARROW1\0",
    "R's own data format": rb"RD[XA][23]\n|X\n\0\0",
    "graph-tool's format": rb"\xe2\x9b\xbe gt",
    "XML other than GraphML and GEXF": rb"\s*<[?!]\w",
    "JSON other than node-link data": rb'\s*(\{\s*("[^"\n]*"\s*:|\})|\[\s*[\[{]("|\s*\n|[^\n]*,))',
}
_WAY_OUT = "which is not read; save the graph as GraphML, or as an edge list in CSV."


def refuse_by_content(document: Document) -> None:
    opening = document.opening.lstrip()
    for format in GRAPH_FORMATS:
        if re.match(format.signature, opening, re.I):
            raise Unreadable(f"is {format.name}, {_WAY_OUT}")
    for name, signature in _CONTAINERS.items():
        if re.match(signature, document.head, re.S):
            raise NotAGraph(f"is {name}, {_WAY_OUT}")


def refuse_lgl(table: Table) -> None:
    """LGL names a vertex in what looks like a comment, and then a neighbour and a weight a line."""
    opening = table.document.opening
    heads = re.findall(r"(?m)^#(.*)", opening)
    if not opening.startswith("# ") or not all(re.fullmatch(r" \S+", head) for head in heads):
        return
    names, firsts = {head.strip() for head in heads}, column(table.rows, 0)
    is_weighted = all(len(row) == 2 and is_number(row[1]) for row in table.rows)
    if is_weighted and all(map(is_count, firsts)) and not all(map(is_count, names)):
        return  # the comments are remarks
    is_star = len(heads) == 1 and are_distinct(firsts)
    if {len(row) for row in table.rows} == {1} or (is_weighted and (is_star or heads[1:])):
        raise Unreadable(f"seems to be LGL, {_WAY_OUT[:-1]}; or choose --as edgelist.")


def refuse_by_suffix(document: Document) -> None:
    """For a file that has no signature, and whose rows could pass for edges."""
    _, dot, suffix = document.name.lower().removesuffix(".txt").rpartition(".")
    for format in GRAPH_FORMATS:
        if dot and suffix in format.suffixes.split():
            raise Unreadable(f"is named like {format.name}, {_WAY_OUT}")
