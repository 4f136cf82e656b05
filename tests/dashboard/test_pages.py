"""Every page in a real browser, with real runs of six problems and a user's own behind it.

They run on SQLite with local workers, and on PostgreSQL with workers on Dask.
"""

import csv
import io
import json
import re
import signal
from collections import Counter
from contextlib import ExitStack
from pathlib import Path

import networkx as nx
import pytest
from playwright.sync_api import expect

from boundbook.catalog.derive import derive
from boundbook.catalog.graphs.interchange import from_networkx
from boundbook.catalog.graphs.store import add_graph
from boundbook.catalog.storage.opening import open_database
from boundbook.catalog.storage.schema import metadata
from boundbook.solvers.graph import Graph
from tests.catalog.problems.examples import OWN
from tests.support.browser import Tab, served
from tests.support.command import Command
from tests.support.dask import dask_cluster
from tests.support.graphs import random_graph

SOLVERS = Path(__file__).with_name("small_solvers.py")
AWKWARD = ["=cmd|x", "a_b%c", "<b>", "![](x)", 'it\'s "q" &amp; :red[$x$]\\']
CLAIMS = """graph,vertices,edges,problem,lower,upper,citation
karate,34,78,clique,5,5,<b>Matched</b> ![](x)
petersen,10,15,clique,2,3,Closed by us
karate,34,78,b-coloring,1,30,Improved by us
"""
RUNS = [
    ("clique", "*", {}, {"auto": "auto", "exhaustive": "<b>a'll\"\\", "first_clique": "![](x)"}),
    ("weighted-clique", "karate", {}, {"exhaustive": "all"}),
    ("heavy-cliques", "karate", {}, {"every_clique": "all"}),
    ("independent-set", "karate", {}, {"independent": "first", "broken": "broken"}),
    ("cluster-editing", "karate", {"p": "2,4,10"}, {"slices": "slices"}),
    ("b-coloring", "karate", {}, {"b_colouring": "recolour"}),
]
on_one_storage = pytest.mark.parametrize("lab", ["sqlite"], indirect=True)
"""For a test of how something is shown, on a page that other tests visit on both."""


def experiment_file():
    lines = ['name = "<b>trial"']
    for problem, graphs, params, solvers in RUNS:
        lines += ["[[run]]", f'problem = "{problem}"', f'graphs = "{graphs}"']
        lines += [f'params.{name} = "{value}"' for name, value in params.items()]
        for name, label in solvers.items():
            solver = name if name == "auto" else f"{SOLVERS}:{name}"
            lines += ["[[run.solver]]", f"name = {json.dumps(solver)}"]
            lines += [f"label = {json.dumps(label)}"]
    lines += ["[[run]]", 'problem = "own.py:DOMINATION"', 'graphs = "karate"']
    return "\n".join([*lines, "[[run.solver]]", 'name = "own.py:everything"'])


@pytest.fixture(scope="module", params=["sqlite", "postgresql-dask"])
def lab(request, tmp_path_factory):
    """The command, on a filled database. `workers` says where to run, and `runs` what was run."""
    cli = Command(tmp_path_factory.mktemp("lab"))
    cli.location, cli.workers = str(cli.folder / "boundbook.db"), ["--jobs=1"]
    with ExitStack() as stack:
        if request.param != "sqlite":
            cli.location = request.getfixturevalue("postgresql").new_database()
            worker = stack.enter_context(dask_cluster(cli.folder / "elsewhere"))
            worker()
            cli.workers = ["--scheduler", worker.address]
        cli.environment["BOUNDBOOK_DB"] = cli.location
        fill(cli)
        yield cli


def fill(cli):
    with open_database(cli.location) as database:
        with database.write() as connection:
            for name, graph in (
                ("karate", nx.karate_club_graph()),
                ("petersen", nx.petersen_graph()),
            ):
                graph, labels = from_networkx(graph)
                parent = add_graph(connection, graph, name, "known", labels)
            add_graph(connection, Graph.from_edges(0, []), "nothing", "known")
            for size, name in enumerate(AWKWARD, 5):
                labels = [f"{name}{vertex}" for vertex in range(size)]
                add_graph(connection, random_graph(size, 0.7), name, "<i>odd", labels)
        derive(database, "shuffle", derive(database, "complement", [parent], {}), {"seed": 1})
    (cli.folder / "claims.csv").write_text(CLAIMS)
    (cli.folder / "trial.toml").write_text(experiment_file())
    cli("claims", "import", "claims.csv")
    (cli.folder / "own.py").write_text(OWN)
    cli.runs = cli.rows("run", "trial.toml", *cli.workers, status=1)
    (cli.folder / "executed").unlink()


@pytest.fixture(scope="module")
def shared_tab(lab, browser):
    with served(lab, database="") as server, browser.new_page() as page:
        yield Tab(page, server.url)


def run_of(lab, problem, graph="karate", config=""):
    return next(
        run
        for run in lab.runs
        if (run["problem"], run["graph"]) == (problem, graph) and config in run["config"]
    )


def csv_rows(content):
    return list(csv.DictReader(io.StringIO(content.decode())))


def test_the_overview_counts_and_leads_to_a_comparison(tab, lab):
    tab.open()
    counts = {row["problem"]: int(row["runs"]) for row in tab.rows("problems")}
    assert counts == Counter(run["problem"] for run in lab.runs)
    tab.expect_text(re.compile(r"Failed runs\s*1"))
    tab.table("experiments").get_by_role("link", name="<b>trial").first.click()
    tab.expect_heading("Compare")
    assert tab.query()["experiment"] == ["<b>trial"]


@on_one_storage
def test_a_filtered_and_sorted_view_can_be_shared_and_downloaded(tab):
    tab.visit("catalogue")
    tab.expect_rows("graphs", 10)
    tab.choose("Collection", "known")
    tab.expect_rows("graphs", 5)
    tab.page.get_by_role("spinbutton", name="Vertices from").fill("10")
    tab.page.keyboard.press("Enter")
    tab.expect_rows("graphs", 4)
    tab.table("graphs").get_by_role("link", name="edges").click()
    tab.expect_text("edges ▴")
    shown = tab.rows("graphs")
    assert [row["edges ▴"] for row in shown] == ["15", "30", "30", "78"]

    tab.open("catalogue", **tab.query())
    assert tab.rows("graphs") == shown
    saved = csv_rows(tab.download("graphs.csv"))
    assert [row["name"] for row in saved] == [row["graph"] for row in shown]


@on_one_storage
def test_a_graph_has_a_drawing_a_lineage_and_a_way_back(tab):
    tab.visit("catalogue", graphs="*complement")
    tab.table("graphs").get_by_role("link", name="petersen~complement").click()
    tab.expect_heading("petersen~complement")
    assert tab.marks("network", "mark-symbol") == 10
    assert tab.marks("network", "mark-rule") == 30
    lineage = [row["operation"] for row in tab.rows("lineage")]
    assert lineage == ["original", "complement", "shuffle seed=1"]
    tab.page.get_by_role("link", name="Matrix").click()
    assert tab.download("matrix.png").startswith(b"\x89PNG")
    tab.page.go_back()
    tab.figure("network")


def test_runs_are_paged_without_losing_any(tab, lab):
    tab.visit()
    seen = []
    while True:
        tab.expect_text(f"{len(seen) + 1}–")
        seen += [row["run"] for row in tab.rows("runs")]
        if len(seen) >= len(lab.runs):
            break
        tab.table("runs").get_by_role("link", name="next").click()
    assert sorted(seen) == sorted(run["run_id"][:8] for run in lab.runs)


def test_a_run_shows_its_bounds_config_log_and_marked_clique(tab, lab):
    run = run_of(lab, "clique", config="exhaustive")
    tab.visit("runs", problem="clique", graphs="KARA")
    tab.expect_rows("runs", 3)
    tab.page.get_by_role("link", name=run["run_id"][:8]).click()
    tab.expect_heading("karate")
    tab.expect_text(re.compile(r"optimal\s*Lower bound\s*5\s*Upper bound\s*5"))
    tab.expect_text("searched <b>everything</b> ![](x)")
    expect(tab.table("config")).to_contain_text("small_solvers.py:exhaustive")
    expect(tab.table("counters")).to_contain_text("<i>pairs</i>")
    assert (
        tab.figure("bounds").locator("[aria-label*='upper bound'][aria-label*='value: 34']").count()
    )
    assert tab.figure("network").locator("[aria-label*='role: in the clique']").count() == 5
    clique = [int(row["vertex"]) for row in tab.rows("solution")]
    assert nx.karate_club_graph().subgraph(clique).number_of_edges() == 10
    assert tab.download("bounds.pdf").startswith(b"%PDF")


@pytest.mark.parametrize(
    ("problem", "drawing", "legend"),
    [
        ("weighted-clique", "network", "in the clique"),
        ("heavy-cliques", "network", "in the heaviest clique"),
        ("independent-set", "network", "in the independent set"),
        ("cluster-editing", "matrix", "edge deleted"),
        ("b-coloring", "network", "b-vertex"),
    ],
)
def test_each_problems_solution_is_drawn_and_listed(tab, lab, problem, drawing, legend):
    run_id = run_of(lab, problem)["run_id"]
    tab.visit("run", id=run_id)
    tab.expect_text(run_id)
    expect(tab.figure(drawing)).to_contain_text(legend)
    assert tab.rows("solution")


def test_a_failed_run_says_why(tab, lab):
    tab.visit("run", id=run_of(lab, "independent-set", config="broken")["run_id"])
    tab.expect_text("ValueError: <b>no</b> ![](x)")
    tab.expect_text("The solver gave no solution.")


def test_the_comparison_is_that_of_the_command(tab, lab):
    printed = lab.rows("compare", "--problem", "clique", "--experiment", "<b>trial")
    tab.visit("compare", problem="clique", experiment="<b>trial")
    tab.expect_rows("comparison", 4)
    shown = [
        (row["config"], int(row["proved"]), int(row["best"])) for row in tab.rows("comparison")
    ]
    assert shown == [(row["config"], row["proved"], row["best"]) for row in printed]
    assert rb"\textless{}b" in tab.download("comparison.tex")
    expect(tab.figure("profile")).to_contain_text("<b>a'll\"\\")
    tab.figure("bounds-over-time")
    tab.page.get_by_role("link", name="Cactus").click()
    assert b"&lt;b&gt;a" in tab.download("cactus.svg")
    tab.page.get_by_role("link", name="Scatter").click()
    tab.choose("Baseline", "<b>a'll\"\\")
    expect(tab.figure("scatter")).to_contain_text("seconds of <b>a'll\"\\")
    tab.choose("Group by", "collection")
    tab.expect_rows("comparison", 8)

    tab.choose("Problem", "cluster-editing")
    tab.expect_rows("instances", 3)
    tab.page.get_by_role("link", name="By parameter").click()
    expect(tab.figure("bounds-by-parameter")).to_contain_text("edge edits")
    tab.table("instances").locator("a[href^='./run?']").first.click()
    tab.expect_text("cluster-editing p=2")


@on_one_storage
def test_a_config_keeps_its_colour_across_pages_labels_and_filters(tab, lab):
    def swatch(table, label):
        cell = tab.table(table).get_by_role("cell", name=label).first
        return cell.locator(".bb-swatch").get_attribute("style").split()[-1].rstrip(";")

    config = run_of(lab, "clique", config="first_clique")["config"]
    tab.visit("runs", problem="clique")
    colour = swatch("runs", config)
    assert len({colour, swatch("runs", "auto"), swatch("runs", "exhaustive")}) == 3
    tab.visit("compare", problem="clique", experiment="<b>trial", config="![](x)")
    assert swatch("comparison", "![](x)") == colour
    assert tab.figure("profile").locator(".mark-line path").get_attribute("stroke") == colour


def test_bounds_stand_beside_the_literature(tab):
    tab.visit("bounds", collection="known")
    tab.expect_text("<b>Matched</b> ![](x)")
    standings = {(row["graph"], row["problem"]): row["standing"] for row in tab.rows("bounds")}
    assert standings["karate", "clique"] == "matched"
    assert standings["karate", "b-coloring"] == "improved"
    assert standings["karate", "cluster-editing"] == ""
    assert standings["petersen", "clique"] == "newly closed"
    tab.choose("Standing", "improved")
    tab.expect_rows("bounds", 1)
    tab.table("bounds").get_by_role("link", name="b-coloring").click()
    tab.expect_rows("runs", 1)
    tab.visit("bounds", scope="published", problem="cluster-editing", graphs="exact*", gap="open")
    assert tab.column("published", "gap") == ["open"] * 27


@on_one_storage
@pytest.mark.parametrize("name", AWKWARD)
def test_a_name_stays_text(tab, name):
    """In a filter, a link, a title and a table, where it makes no element of its own."""
    tab.visit("catalogue", graphs=name)
    tab.expect_rows("graphs", 1)
    tab.table("graphs").get_by_role("link", name=name).click()
    tab.expect_heading(name)
    assert tab.figure("network").locator(".role-mark [aria-label]").count()
    assert not tab.page.get_by_test_id("stMain").locator("b, i, img").count()


@on_one_storage
def test_a_downloaded_name_is_no_formula(tab):
    tab.visit("runs", graphs="=cmd")
    tab.expect_rows("runs", 3)
    saved = csv_rows(tab.download("runs.csv"))
    assert {row["graph"] for row in saved} == {"'=cmd|x"}


def test_nothing_in_a_url_reaches_a_file_or_changes_the_database(tab, lab):
    def stored():
        with open_database(lab.location, read_only=True) as database, database.read() as reading:
            return [set(reading.execute(each.select())) for each in metadata.tables.values()]

    note = lab.folder / "note.txt"
    note.write_text("private words")
    reading = f"(SELECT content FROM read_text('{note}'))"
    before = stored()
    cases = [
        ("compare", {"by": reading}, "There is no grouping"),
        ("compare", {"graphs": f"' OR {reading} <> '"}, "The filter Graph leaves nothing"),
        ("compare", {"config": reading}, "The filter Configs finds nothing"),
        ("runs", {"status": f"' || {reading} || '", "runs_page": "x"}, "0 rows"),
        ("bounds", {"bounds_sort": reading, "bounds_page": "-3"}, "karate"),
        ("catalogue", {"origin": "true", "graphs": "\0*[("}, "0 rows"),
        ("catalogue", {"min_vertices": "nan"}, "needs a number"),
        ("compare", {"problem": "own.py:DOMINATION"}, "The filter Problem leaves nothing"),
        ("bounds", {"scope": "claims", "citation": reading, "instance": reading}, "0 rows"),
        ("run", {"id": note}, "No run's id starts with"),
        ("graph", {"collection": "..", "name": note}, "There is no graph"),
    ]
    for page, query, answer in cases:
        tab.visit(page, **query)
        tab.expect_text(answer)
        assert "private words" not in tab.page.content()
    tab.visit("runs")
    offered = tab.page.locator("a[download='runs.csv']").evaluate("link => link.href")
    for address in (offered.replace("runs.csv", "note.txt"), f"{tab.url}/download/x/runs.csv"):
        assert tab.page.request.get(address).status == 404
    assert stored() == before
    assert not (lab.folder / "executed").exists()


def test_a_users_own_problem_is_shown_without_executing_its_file(tab, lab):
    tab.visit("compare", problem="domination")
    tab.expect_rows("comparison", 1)
    tab.visit("bounds")
    tab.choose("Problem", "domination")
    tab.cell("bounds", "karate", "upper").get_by_role("link", name="34").click()
    tab.expect_text("of 34 rows")
    assert tab.figure("network").locator("[aria-label*='role: in the']").count() == 34
    assert not (lab.folder / "executed").exists()


def test_a_campaign_is_followed_as_it_runs_is_stopped_killed_and_finished(tab, lab):
    """This test is the last, as it adds runs."""
    tab.visit()
    tab.expect_text("No campaign is running.")
    release = lab.folder / "release"
    order = ["run", "--problem=clique", "--graphs=karate", "--time-limit=600", "--experiment=live"]
    order += [f"--solver={SOLVERS}:waiting", f"--set=until={release}", *lab.workers]
    order += [f"--seed={seed}" for seed in range(5)]
    latest = tab.table("campaigns").locator("tbody tr").first
    with lab.start(*order) as campaign:
        try:
            expect(latest).to_contain_text("running, 2 of 5")
            tab.visit("runs", status="running")
            tab.table("runs").locator("a[href^='./run?']").click()
            tab.expect_text(re.compile(r"running\s*Lower bound\s*1\s*Upper bound\s*9"))
            Path(f"{release}.improve").touch()
            tab.expect_text(re.compile(r"Lower bound\s*2.*found an edge", re.DOTALL))
        finally:
            campaign.send_signal(signal.SIGINT)
            campaign.communicate()
    tab.expect_text("interrupted")
    tab.visit("compare", experiment="live")
    tab.expect_text("stopped, 2 of 5")

    tab.visit("runs", experiment="live", status="running")
    with lab.start(*order) as campaign:
        try:
            tab.table("runs").locator("a[href^='./run?']").click()
            tab.expect_heading("karate")
        finally:
            campaign.kill()
    tab.expect_text(re.compile(r"its command vanished.*Status\s*lost", re.DOTALL))
    tab.visit("runs", status="running")
    tab.expect_text("0 rows")
    tab.visit()
    shown = tab.rows("campaigns")[0]
    printed = lab.rows("status")[-1]
    assert shown["state"] == f"{printed['state']}, {printed['done']} of 5"
    assert (shown["running"], shown["failed"]) == ("0", str(printed["failed"]))

    release.touch()
    lab(*order)
    expect(latest).to_contain_text("finished, 5 of 5")
