"""The table for a paper, old results beside ours, and regressions."""

import shutil
import subprocess

import networkx as nx
import pytest

import boundbook
from boundbook.catalog.graphs.names import select_names
from boundbook.catalog.literature.graph_lookup import GraphLookup
from boundbook.catalog.literature.old_results import read_results, store_results
from boundbook.catalog.warehouse import charts
from boundbook.catalog.warehouse.charts.files import render as render_chart
from boundbook.catalog.warehouse.compare import compare, comparison_table
from boundbook.catalog.warehouse.output.tables import render
from boundbook.catalog.warehouse.selection import Selection
from boundbook.solvers.problems import PROBLEMS
from tests.support.needs import need
from tests.support.records import path


@pytest.fixture
def study(records):
    small, large = records.graph("small", path(9)), records.graph("large", path(20))
    records.run(small, 5, 5, exact=True, seconds=2.0)
    records.run(large, 7, 10, exact=True, seconds=10.0)
    for name, values in ((small, (5, 5, 2)), (large, (8, 6, 7))):
        for seed, value in enumerate(values):
            found = {"steps": [(seed + 1.0, value, None)], "seconds": 9.0}
            records.run(name, value, None, solver="tabu", exact=False, seed=seed, **found)


def table(warehouse, *choices):
    return comparison_table(warehouse, Selection(), "instances", *choices).rows


@pytest.mark.slow
def test_a_worked_example(study, warehouse):
    assert [line.split() for line in render(table(warehouse), "table").splitlines()] == [
        line.split()
        for line in """auto tabu
        instance n  m  known lower  upper gap %  time  best   mean  hits time
        -------- -- -- ----- ------ ----- -----  ----- ------ ----- ---- ----
        large    20 19 8     7      10    30.00  10.00 8      7.00  1    1.00
        small    9  8  5     5*     5     0.00   2.00  5      4.00  2    1.50
        -------- -- -- ----- ------ ----- -----  ----- ------ ----- ---- ----
        total    -  -  13    1 best 1*    15.00  12.00 2 best 11.00 3    2.50""".splitlines()
    ]
    latex = render(table(warehouse), "latex")
    assert r"\multicolumn{4}{c}{tabu}" in latex
    assert r"\textbf{5}$^{*}$" in latex
    assert r"\textbf{7}" not in latex


def test_columns_are_chosen_and_programs_get_numbers(study, database):
    frame = boundbook.compare(database, layout="instances", columns=["n", "worst"])
    assert frame.iloc[1].to_dict() == {
        **{"instance": "small", "n": 9, "auto worst": 5, "auto proved": 1, "auto wins": 1},
        **{"tabu worst": 2, "tabu proved": 0, "tabu wins": 1},
    }


@pytest.mark.slow
def test_a_large_table_fits_its_pages(records, warehouse, tmp_path):
    for size in range(3, 63):
        name = records.graph(f"ω_{'Wide' * (size % 7 * 3)}%{size}", path(size))
        for solver in ("a", "a_solver_with_a_long_name(tenure=7, α=0.5, cuts=false)", "c#", "d"):
            records.run(name, 1234567, 2345678, solver=solver, exact=len(solver) == 1)
    body = render(table(warehouse), "latex")
    start = r"\documentclass{article}\usepackage{booktabs}\begin{document}"
    (tmp_path / "paper.tex").write_text(f"{start}\n{body}\\end{{document}}")
    command = [need(shutil.which("pdflatex"), "pdflatex"), "-interaction=nonstopmode", "paper"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace", check=True)
    assert "Overfull" not in log.stdout
    assert "U+" not in body


def test_a_papers_own_columns_stand_beside_ours(study, cli, tmp_path):
    (tmp_path / "paper.csv").write_text("Instance;GRASP;ILS\nlarge.clq;9;8\nsmall.clq;4;\n")
    given = ("--problem=clique", "--citation=Ng", "--solver-column=GRASP", "--solver-column=ILS")
    cli("claims", "import", "paper.csv", *given)
    large, *_ = cli.rows("compare", "--layout=instances", "--published=GRASP")
    assert (large["best_known"], large["GRASP (published) best"], large["tabu wins"]) == (9, 9, 0)


OLD = """Instance;Algorithm;Run;Objective;Time (s)
data/SMALL.clq.gz;auto;1;6;1,5
large.txt;auto;1;9;0,25
large.txt;auto;2;8,0;
"""


def test_old_results_are_compared_but_bound_nothing(study, cli, tmp_path):
    (tmp_path / "old.csv").write_text(OLD, encoding="utf-16")
    for _ in range(2):
        assert (
            "line 2: is ruled out" in cli("results", "import", "old.csv", "--problem=clique").stderr
        )
    old = cli.rows("runs", "--solver=auto [imported]")
    assert [(r["lower"], r["seconds"], r["verified"], r["refuted"]) for r in old] == [
        (6, 1.5, False, True),
        (9, 0.25, False, False),
        (8, None, False, False),
    ]
    assert [row["lower"] for row in cli.rows("bounds")] == [8, 5]
    compared = cli("compare")
    assert "auto [imported]" in compared.stdout
    assert "unverified" in compared.stderr


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("large.txt;auto;2", "lage;auto;2", "line 4: unknown graph 'lage'. Did you mean 'large'"),
        ("auto;2", "auto;1", "line 4: the same instance, solver and seed"),
        ("8,0", "8,5", "line 4: the value 8.5 is not whole"),
        ("Objective", "Colour", "no column for the value"),
    ],
)
def test_a_bad_table_of_results_is_refused(study, database, tmp_path, old, new, message):
    (tmp_path / "old.csv").write_text(OLD.replace(old, new))
    with pytest.raises(boundbook.BoundbookError, match=message):
        read_results(tmp_path / "old.csv", PROBLEMS["clique"], GraphLookup(database), {})


def test_an_imported_bound_is_no_bound(study, database, warehouse, tmp_path):
    (tmp_path / "old.csv").write_text("graph,solver,value,bound\nlarge,mip,9,9.4\nsmall,mip,5,5\n")
    results = read_results(tmp_path / "old.csv", PROBLEMS["clique"], GraphLookup(database), {})
    store_results(database, PROBLEMS["clique"], results, None)
    assert warehouse.query("SELECT max(upper) AS upper FROM best_bounds")["upper"][0].as_py() == 10
    summary = compare(warehouse, Selection(solvers=["auto", "mip"])).summary.to_pylist()
    assert (summary[1]["proved"], summary[1]["wins"], summary[1]["ties"]) == (2, 1, 1)


def test_results_without_times_are_compared_and_get_no_invented_ones(study, cli, tmp_path):
    rows = "graph,solver,value\nlarge,a,8*\nsmall,a,4\nlarge,b,7\nsmall,b,4\n"
    (tmp_path / "old.csv").write_text(rows)
    cli("results", "import", "old.csv", "--problem=clique", "--experiment=old")
    a, b, _ = cli.rows("compare", "--experiment=old")
    assert (a["best"], b["best"], b["losses"], b["ties"]) == (2, 1, 1, 1)
    assert {a[column] for column in ("sgm_seconds", "par2", "integral", "target_seconds")} == {None}
    cells = cli.rows("compare", "--per-instance", "--solver=a", "--solver=auto")
    assert [cell["seconds"] for cell in cells] == [None, 10, None, 2]
    assert "without them" in cli("compare", "--plot=cactus", "--to=c.svg", status=1).stderr


def test_a_late_run_shows_the_bounds_that_it_had_in_time(records, warehouse):
    steps = [(1.0, 3, 8), (15.0, 5, 5)]
    records.run(records.graph("g", path(9)), 5, 5, exact=True, seconds=15.0, steps=steps)
    row = table(warehouse).to_pylist()[0]
    assert (row["auto lower"], row["auto upper"], row["auto proved"]) == (3, 8, 0)


def test_namesakes_are_given_with_their_collections(database, records, warehouse):
    for n, collection, name in ((3, "a", "g"), (4, "b", "g"), (5, "b", "h")):
        boundbook.add_graph(database, nx.path_graph(n), name, collection)
    for name in select_names(database, ["*"]):
        records.run(name, 2, 2)
    assert table(warehouse)["instance"].to_pylist() == ["a/g", "b/g", "h", "total"]


def test_regressions(records, warehouse, cli):
    for size in range(3, 13):
        name = records.graph(f"g{size}", path(size))
        for solver, seconds in (("base", 2.0), ("faster", 1.0), ("jitter", 2.001), ("slower", 4.0)):
            records.run(name, 2, 2, solver=solver, seconds=seconds, exact=True)
        records.run(name, 2, 2 + (size == 3), solver="weaker", seconds=0.1, exact=True)
    slower, weaker = compare(warehouse, Selection()).regressions
    assert slower.startswith("slower is slower than base")
    assert weaker == "weaker loses 1 proof that base has."
    cli("compare", "--fail-on-regression", status=1)
    cli("compare", "--fail-on-regression", "--solver=base", "--solver=faster")
    cli("compare", "--fail-on-regression", "--solver=base", status=1)


@pytest.mark.slow
def test_the_plots_of_seeds_and_of_a_setting(study, records, database, warehouse):
    for tenure in (1, 5):
        for name in ("small", "large"):
            graph = records.graph(name, path(9 if name == "small" else 20))
            records.run(graph, tenure, None, solver=f"t{tenure}", exact=False)
    with database.write() as connection:
        connection.exec_driver_sql(
            "UPDATE configs SET solver = 't', settings = '{\"tenure\":' || substr(label, 2) || '}'"
            " WHERE label IN ('t1', 't5')"
        )
    comparison = compare(warehouse, Selection(), with_seeds=True)
    seeds, quality = (charts.figure(kind, warehouse, comparison) for kind in charts.KINDS[-2:])
    assert [p["value"] for p in seeds.datasets["points"] if p["config"] == "tabu"] == [8, 6, 7]
    gaps = {point["setting"]: point["gap"] for point in quality.datasets["points"]}
    assert gaps == pytest.approx({1: (4 / 5 + 7 / 8) / 2, 5: 3 / 16})
    assert b"tenure" in render_chart(quality, "svg")
    assert b"tabu" in render_chart(seeds, "svg")
