"""For each condition on a certificate's frame, a graph's file, a solution or a bundle, an input
that only this condition refuses."""

import tempfile
from functools import partial
from pathlib import Path
from unittest import mock

from boundbook.catalog.checker import check, command, reading
from boundbook.catalog.checker.solutions import solution_value
from boundbook.solvers.edge_weights import FORBIDDEN
from boundbook.solvers.graph import Graph
from tests.support.certificates import Attempt, Forgery, packed, plain, written

PATH = Graph.from_edges(3, [(0, 1), (1, 2)])
LONG_PATH = Graph.from_edges(4, [(0, 1), (1, 2), (2, 3)])
COLOURING = written("b-coloring", "0 1 0;")
NO_EDITS = written("cluster-editing p=2", "0 0 0;")


def graph_file(refusal, text):
    return Attempt(refusal, partial(reading.read_dimacs, text.split(";")))


def solution(refusal, problem, numbers, graph=PATH, **params):
    return Attempt(refusal, partial(solution_value, plain(graph), problem, params, numbers))


def bundled_run(refusal, proof=COLOURING, **changes):
    def attempt():
        run = {"graph": "graph", "problem": "b-coloring", "params": {}, "value": 2}
        run |= {"solution": "colours", "bound": 2, "certificate": "proof", **changes}
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "graph").write_text("p edge 3 2\ne 1 2\ne 2 3\n")
            (folder / "colours").write_text("1 2 1")
            (folder / "proof").write_bytes(proof)
            command._check_run(folder, run)

    return Attempt(refusal, attempt)


def _too_long():
    with mock.patch.object(reading, "MAX_TEXT_BYTES", 40):
        check(plain(PATH), COLOURING)


FORGERIES = [
    Forgery("version 1", PATH, packed("boundbook-certificate 2 b-coloring\n0 1 0\nend\n")),
    Forgery("no rule", PATH, written("heavy-cliques", "")),
    Forgery("no such parameter", PATH, written("b-coloring p=2", "0 1 0;")),
    Forgery("parameter is out of range", PATH, written("cluster-editing p=0", "0 0 0;")),
    Forgery("not `end`", PATH, written("b-coloring", "0 1 0;7;")),
    Forgery("ends too early", PATH, packed("boundbook-certificate 1 b-coloring\n0 1 0\nend")),
    Forgery("too few or too many", PATH, written("b-coloring", "0 1 0 1;")),
    Forgery("a number is out of range", PATH, written("b-coloring", "0 -1 0;")),
    Attempt("the certificate is too long", _too_long),
    Attempt("not for vertex-cover", partial(check, plain(PATH), COLOURING, "vertex-cover")),
    graph_file("does not start with", "q edge 2 0"),
    graph_file("cut short", "p edge 3 3;e 1 2;e 2 3"),
    graph_file("odd line", "p edge 2 1;x 1 2"),
    graph_file("out of range", "p edge 2 1;e 0 1"),
    graph_file("two weights", "p edge 2 1;e 1 2 3;e 2 1 4"),
    graph_file("some have none", "p edge 3 2;e 1 2 3;e 2 3"),
    solution("is repeated", "clique", [1, 1]),
    solution("one part for each vertex", "cluster-editing", [1, 1, 1, 1]),
    solution("is not p", "cluster-editing", [1, 1, 1], p=2),
    solution("not covered", "vertex-cover", [1]),
    solution("vertices are adjacent", "independent-set", [1, 2]),
    solution("are not adjacent", "weighted-clique", [1, 3]),
    solution("too light", "heavy-cliques", [1, 2], threshold=3),
    solution("not maximal", "heavy-cliques", [1]),
    solution("share a colour", "b-coloring", [1, 1, 2, 1], LONG_PATH),
    solution("no b-vertex", "b-coloring", [1, 2, 3]),
    solution(
        "infinite weight",
        "clique-partitioning",
        [1, 1],
        Graph.from_weighted_pairs(2, [(0, 1)], [FORBIDDEN]),
    ),
    bundled_run("value is 2, not 3", value=3),
    bundled_run("has no solution", solution=None),
    bundled_run("has no certificate", certificate=None),
    bundled_run("other parameters", NO_EDITS, problem="cluster-editing", value=3, bound=0),
    bundled_run("certificate gives 2", bound=1),
]
