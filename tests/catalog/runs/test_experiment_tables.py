import csv
import io
import json

import pytest

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.runs.experiments.experiment import Experiment
from boundbook.catalog.runs.experiments.tables import ExperimentTables
from tests.support.campaigns import AWKWARD
from tests.support.records import Records

FILE = f"""
[[generate]]
family = "queen"
set = {{ rows = 3, columns = [3, 4] }}

[[run]]
problem = "clique"
graphs = "queen*"
solver = {{ name = '{AWKWARD}:edge', label = "=ours" }}

[[table]]
name = "order"
sql = "SELECT *, 2 * lower AS twice FROM results; -- a step, named like a keyword"

[[table]]
name = "sizes"
title = "100% of n_1 & <more>"
sql = 'SELECT graph, vertices, twice FROM "order" ORDER BY place DESC'

[[table]]
name = "totals"
title = "Totals"
sql = "SELECT config AS graph, count(*) AS runs FROM results GROUP BY ALL"
"""
SIZES = [
    {"table": "sizes", "graph": "queen3_4", "vertices": 12, "twice": 4},
    {"table": "sizes", "graph": "queen3_3", "vertices": 9, "twice": 4},
]


@pytest.fixture
def study(tmp_path):
    (tmp_path / "study.toml").write_text(FILE)
    return tmp_path / "study.toml"


@pytest.fixture
def render(database, study):
    """The tables over made-up runs of another label, beside one that the file does not ask for."""

    def render(format, *asked, text=FILE):
        study.write_text(text)
        experiment = Experiment(study)
        plan, records = experiment.plan(database), Records(database)
        run_ids = {request.key: records.run(request.name, 2) for request in plan}
        records.run(plan[0].name, 3, experiment="study")
        tables = ExperimentTables(study, experiment.file.tables, asked)
        return tables.render(database, plan, run_ids, format)

    return render


def test_tables_cover_the_runs_that_the_command_asks_for(cli, study):
    assert cli.rows("run", study, "--table", "sizes") == SIZES
    so_far = cli("run", study, "--seed", 0, "--seed", 1, "--dry-run", "--table", "totals")
    assert "the 2 of 4 runs that are done" in so_far.stderr
    assert so_far.stdout.split()[-2:] == ["=ours", "2"]


def test_a_wrong_query_stops_the_command_before_any_run(cli, study):
    study.write_text(FILE.replace("count(*)", "count(sceonds)"))
    message = cli("run", study, "--table", "sizes", status=1).stderr
    assert "study.toml: table totals:" in message
    assert "sceonds" in message
    assert cli.rows("graphs") == []


@pytest.mark.slow
def test_json_and_csv_are_one_set_of_rows(render):
    totals = {"table": "totals", "graph": "=ours", "runs": 2}
    assert json.loads(render("json", "all")) == [*SIZES, totals]
    assert list(csv.reader(io.StringIO(render("csv", "all")))) == [
        ["table", "graph", "vertices", "twice", "runs"],
        ["sizes", "queen3_4", "12", "4", ""],
        ["sizes", "queen3_3", "9", "4", ""],
        ["totals", "'=ours", "", "", "2"],
    ]


@pytest.mark.parametrize(
    ("format", "start"),
    [
        ("table", "100% of n_1 & <more> [sizes]\n\ngraph "),
        ("markdown", "### 100% of n_1 &amp; &lt;more&gt;\n\n| graph "),
        (
            "latex",
            "\\begin{table}\n\\centering\n"
            "\\caption{100\\% of n\\_1 \\& \\textless{}more\\textgreater{}}\n\\begin{tabular}",
        ),
    ],
)
def test_a_title_stays_text(render, format, start):
    assert render(format, "all").startswith(start)


@pytest.mark.parametrize(
    ("old", "new", "asked", "message"),
    [
        ("", "", "size", "unknown table 'size'. Did you mean 'sizes'"),
        ('"totals"', '"sizes"', "all", "table sizes: the name is taken"),
        ('"totals"', '"runs"', "all", "table runs: the name is taken"),
        ('"totals"', '"Table 4"', "all", "table 3, name: must be in lower case"),
        ("AS runs", "AS 'table'", "all", "table totals: the column name 'table' is taken"),
        ("SELECT config", "DROP VIEW runs; SELECT config", "all", "table totals: .*only be read"),
        ("title =", "# title =", "all", r"has no \[\[table\]\] with a title"),
    ],
)
def test_a_mistake_names_its_table(render, old, new, asked, message):
    with pytest.raises(BoundbookError, match=f"study.toml: {message}"):
        render("table", asked, text=FILE.replace(old, new))
