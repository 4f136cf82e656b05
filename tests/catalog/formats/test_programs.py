"""Conflict graphs and clique cuts, against brute force."""

import itertools
import json

import numpy as np
import pytest
from scipy import sparse

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.formats.programs import conflicts
from boundbook.catalog.formats.programs.conflicts import Program, conflict_graph
from tests.support.reading import read_all, read_one, spelled

TRIANGLE = """\\ an odd cycle
Maximize
 obj: x + y + z
Subject To
 a: x + y <= 1
 b: y + z <= 1
 c: x + z <= 1
Binary
 x y z
End
"""
KNAPSACK = """NAME K
ROWS
 N obj
 L cap
COLUMNS
    M 'MARKER' 'INTORG'
    x obj -4 cap 3
    y obj -3 cap 3
    M 'MARKER' 'INTEND'
    s obj 1 cap 1
RHS
    rhs cap 4
BOUNDS
 UP b x 1
 UP b y 1
ENDATA
"""


def random_program(rng, tops, two_sided):
    """Columns with the upper bounds `tops`, and rows in tenths, which floats round."""
    rows = int(rng.integers(1, 4))
    matrix = rng.integers(-5, 6, (rows, len(tops))) * (rng.random((rows, len(tops))) < 0.7)
    matrix[:, 0] = rng.choice([-3, 1, 2], rows)
    level = matrix @ rng.integers(0, np.add(tops, 1))
    kind = rng.integers(3 if two_sided else 2, size=rows)
    lower = np.where(kind == 0, -np.inf, level - rng.integers(2, size=rows))
    upper = np.where(kind == 1, np.inf, level + rng.integers(2, size=rows))
    bounds = np.zeros(len(tops)), np.array(tops, float), np.ones(len(tops), bool)
    program = Program(sparse.csr_array(matrix * 0.1), lower * 0.1, upper * 0.1, *bounds)
    return program, (matrix, lower, upper)


def forbidden_by_brute_force(rows, tops, literals):
    points = np.array(list(itertools.product(*(range(top + 1) for top in tops))))
    holds = points[:, literals // 2] == 1 - literals % 2
    pairs = set()
    for factors, low, high in zip(*rows, strict=True):
        allowed = holds[(low <= points @ factors) & (points @ factors <= high)]
        for u, v in itertools.combinations(range(len(literals)), 2):
            if not (allowed[:, u] & allowed[:, v]).any():
                pairs.add((u, v))
    return pairs


@pytest.mark.parametrize(("others", "two_sided"), [([], True), ([3], False)])
def test_conflicts_agree_with_brute_force(others, two_sided):
    rng = np.random.default_rng(1)
    for _ in range(200):
        binaries = int(rng.integers(1, 7))
        program, rows = random_program(rng, tops := [1] * binaries + others, two_sided)
        literals = np.flatnonzero(rng.random(2 * binaries) < 0.8)
        found = set(map(tuple, conflict_graph(program, literals).edges.tolist()))
        assert found == forbidden_by_brute_force(rows, tops, literals)


def test_rows_too_long_to_enumerate_give_no_false_conflict(monkeypatch):
    monkeypatch.setattr(conflicts, "ENUMERATED_UP_TO", 0)
    rng, literals = np.random.default_rng(2), np.arange(12)
    for _ in range(100):
        program, rows = random_program(rng, [1] * 6, two_sided=True)
        found = set(map(tuple, conflict_graph(program, literals).edges.tolist()))
        assert found <= forbidden_by_brute_force(rows, [1] * 6, literals)


def test_literals_weigh_a_thousand_times_their_value():
    parsed = read_one(KNAPSACK.replace("\n", "\r\n").encode("utf-16"), "model")
    assert spelled(parsed) == "x-y y-~y"
    assert parsed.graph.weights.tolist() == [1000, 333, 667]
    assert parsed.notes == {"round": 0, "lp_bound": -5, "sense": "min", "cuts": 0}


def test_a_cut_closes_the_triangle_and_the_rounds_stop():
    first, second = read_all(TRIANGLE, "model", rounds=5)
    assert spelled(first) == "x-~x x-y x-z y-~y y-z z-~z"
    assert (first.notes["lp_bound"], second.notes["lp_bound"]) == (1.5, 1)
    assert (second.ending, second.notes["stopped"]) == ("_cut_1", "no clique is violated")


def test_cuts_with_negated_literals_never_pass_the_optimum():
    rng, n, improved = np.random.default_rng(3), 8, 0
    points = np.array(list(itertools.product((0, 1), repeat=n)))
    for _ in range(25):
        signs, gains = rng.choice([-1, 1], n), rng.integers(5, 10, n)
        pairs = [pair for pair in itertools.combinations(range(n), 2) if rng.random() < 0.6]
        rows = [
            f"{signs[u]:+} x{u} {signs[v]:+} x{v} <= {(signs[u] + signs[v]) // 2}" for u, v in pairs
        ]
        objective = " ".join(f"{gain:+} x{j}" for j, gain in enumerate(gains * signs))
        names = " ".join(f"x{j}" for j in range(n))
        text = "\n".join(["max", objective, "st", *rows, "binary", names, "end"])
        holds = points == (signs > 0)
        is_feasible = ~np.any([holds[:, u] & holds[:, v] for u, v in pairs], axis=0)
        bounds = [parsed.notes["lp_bound"] for parsed in read_all(text, "a.lp", rounds=9)]
        assert bounds == sorted(bounds, reverse=True)
        assert bounds[-1] >= (points[is_feasible] @ (gains * signs)).max()
        improved += bounds[-1] < bounds[0]
    assert improved > 20


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.lp", TRIANGLE.replace("End\n", ""), "cut short"),
        ("a.mps", KNAPSACK[:120], "cut short"),
        ("a.lp", "not a model at all\nend\n", "no binary|cannot read"),
        ("a.lp", TRIANGLE.replace("Binary\n x y z\n", ""), "no binary"),
        ("a.lp", TRIANGLE.replace("x + y <= 1", "x + y >= 3"), "infeasible"),
        ("a.lp", TRIANGLE.replace("x + y + z", "x + [ x * y ]/2"), "quadratic"),
        ("a.lp", TRIANGLE.replace("x + y <= 1", "x + y <= <= 1"), "cannot read"),
        ("a.lp", TRIANGLE.replace("x + y <= 1", "x + y - 1 <= 0"), "constant on the left"),
        ("a.mps", KNAPSACK.replace("-3 cap", "-3 cup"), "cup"),
    ],
)
def test_a_model_without_a_sure_conflict_graph_is_refused(name, text, cause):
    with pytest.raises(BoundbookError, match=cause):
        read_all(text, name)


@pytest.mark.parametrize(
    ("old", "new", "sense", "warned"),
    [
        ("ROWS", "OBJSENSE MAXIMIZE\nROWS", "max", False),
        ("ROWS", "OBJSENSE\tMax\nROWS", "max", False),
        ("ROWS", "OBJSENSE\n    MAXIMIZE\nROWS", "max", False),
        ("ROWS", "OBJSENSE MINIMIZE\nROWS", "min", False),
        ("NAME K", "*SENSE:Maximize\nNAME K", "min", True),
        ("NAME K", "*SENSE:Minimize\nNAME K", "min", False),
        ("NAME K", "*SENSE:Maximize\nNAME K\nOBJSENSE MAX", "max", False),
    ],
)
def test_the_sense_of_a_model_is_read_however_it_is_written(old, new, sense, warned):
    parsed = read_one(KNAPSACK.replace(old, new))
    assert (parsed.notes["sense"], "PuLP" in str(parsed.warnings)) == (sense, warned)


def test_each_round_is_stored_with_its_bound(cli, shared):
    cli("import", shared / "data/miplib3/p0033.mps.gz", "--rounds", 3)
    bounds = {
        row["name"]: json.loads(row["notes"])["lp_bound"] for row in cli.rows("sql", "FROM graphs")
    }
    assert bounds["p0033"] == pytest.approx(2520.57, abs=0.01)
    assert bounds["p0033"] < bounds["p0033_cut_1"] <= 3089
