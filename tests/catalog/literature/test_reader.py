"""A CSV of claims gives the same bounds however it was saved, or says where it is wrong."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.literature.reader import read_claims

CLEAN = """graph,vertices,edges,p,lower,upper,citation
007,1200,15000,6,1119.35,1133,Bulhões
b,55,288,,,112,Bulhões
"""
EXPECTED = [
    ("007", 1200, 15000, "cluster-editing", '{"p":6}', 1120, 1133, "Bulhões"),
    ("b", 55, 288, "cluster-editing", "{}", None, 112, "Bulhões"),
]
EUROPEAN = """Table 5;;;;
;;;;
Instance;|V|;|E|;P;Lower bound;UB;Reference;Nodes;
007;1.200;15.000;6;1.119,35;1.133;Bulhões;9;
;;;;
b;55;288;-;n/a;112,00;Bulhões;9;
Mean;;;;;;;9;
"""


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    file = tmp_path_factory.mktemp("claims") / "claims.csv"

    def read(content, problem="cluster-editing", **options):
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        return [claim[:8] for claim in read_claims(file, problem, **options)]

    return read


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " , "),
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.replace("1119.35", '"1,119.35"').replace("15000", '"15,000"'),
        CLEAN.replace("1119.35", '"1119,35"').replace("15000", "15\u00a0000"),
        CLEAN.replace("1133", "1132.9999999").replace(",6,", ",6.0,"),
        CLEAN + CLEAN.partition("\n")[0],
        CLEAN + "Total,1255,15288,,1119.35,1245,\n",
        EUROPEAN,
    ],
)
def test_every_way_of_saving_gives_the_same_claims(read, content):
    assert read(content) == EXPECTED


def test_a_best_known_value_is_the_side_that_a_solution_gives(read):
    text = "graph,n,m,problem,best known,optimum\na,9,9,Clique,3,\nb,9,9,,3,\nc,9,9,,,4\n"
    assert [row[5:7] for row in read(text, citation="x")] == [(3, None), (None, 3), (4, 4)]


def test_64_bit_bounds_keep_every_digit(read):
    text = f"graph,n,m,lower\na,9,9,{2**63 - 1}\n"
    assert read(text, "weighted-clique", citation="x")[0][5] == 2**63 - 1


def test_a_number_that_reads_two_ways_is_not_guessed(read):
    text = "graph;n;m;upper;citation\na;9;9;1.234;x\n"
    with pytest.raises(BoundbookError, match=r"line 2: upper: '1.234' could .* --decimal"):
        read(text)
    assert [read(text, decimal=mark)[0][6] for mark in ".,"] == [1, 1234]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("112", "112*", r"line 3: upper: '112\*' is not a number"),
        ("112", "1.23457E+11", "line 3: .* lost digits"),
        ("112", "9" * 20, "line 3: .* 64 bits"),
        ("1119.35", "1119,35", "line 2: more cells than titles"),
        ("55,288", "5,288", "line 3: no graph here can have 5 vertices"),
        ("55,288", "55,", "line 3: .*needs its vertices and edges"),
        (",6,", ",0,", "line 2: .*p=0"),
        (",6,", ",6.5,", "line 2: p: '6.5' is not a count"),
        ("112,Bulhões", "112,", "line 3: no citation"),
        ("1133,Bulhões", '1133,"Bulhões', "a quote in line 2 is not closed"),
        ("edges", "arcs", "line 2: .*needs its vertices and edges"),
        ("lower", "upper", "two columns are called"),
        (CLEAN, "", "no column for graph"),
        ("graph", "PK\x03\x04", "save the sheet as CSV"),
    ],
)
def test_a_mistake_is_refused_with_its_place(read, old, new, message):
    with pytest.raises(BoundbookError, match=message):
        read(CLEAN.replace(old, new))


@given(st.integers(0, len(CLEAN)), st.binary(max_size=6) | st.text('0,;.e-"\n').map(str.encode))
def test_damage_gives_claims_or_a_refusal(read, at, noise):
    try:
        claims = read(CLEAN.encode()[:at] + noise + CLEAN.encode()[at:])
    except BoundbookError as error:
        assert "claims.csv" in str(error)  # noqa: PT017
    else:
        assert all(claim[5:7] != (None, None) for claim in claims)
