import re

from boundbook.catalog.derive import generate
from boundbook.catalog.ingest import ImportOptions, import_sources

PATTERNS = {
    "hamming": r"hamming(?P<bits>\d+)-(?P<distance>\d+)",
    "johnson": r"johnson(?P<bits>\d+)-(?P<weight>\d+)-(?P<distance>\d+)",
    "c-fat": r"c-fat(?P<n>\d+)-(?P<c>\d+)",
    "mycielski": r"myciel(?P<order>\d+)",
    "queen": r"queen(?P<rows>\d+)_(?P<columns>\d+)",
}


def test_families_equal_the_dimacs_graphs_of_the_same_name(database, shared):
    archives = [str(shared / "data" / a) for a in ("dimacs-clique.zip", "dimacs-color.tar.bz2")]
    summary = import_sources(database, archives, ImportOptions())
    assert (summary.refusals, summary.stored) == ([], 76 + 84)
    compared = set()
    for name in summary.names:
        for family, pattern in PATTERNS.items():
            if match := re.fullmatch(pattern, name.name):
                (made,) = generate(database, family, match.groupdict())
                assert (made.name, made.graph_hash) == (name.name, name.graph_hash)
                compared.add(family)
    assert compared == set(PATTERNS)
