"""The command `run`, from a stored graph to printed rows."""

import csv
import json

import pytest

from tests.support.graphs import random_graph, store

CLIQUE = ("run", "--problem", "clique", "--graphs", "*")


@pytest.fixture
def graphs(database):
    store(database, a=random_graph(20, 0.5), b=random_graph(30, 0.8))


def test_an_archive_gives_verified_bounds(cli, shared):
    """The main job. No bound contradicts a published one, however short the limit."""
    cli("import", shared / "data" / "dimacs-clique.zip")
    rows = cli.rows(*CLIQUE, "--time-limit", 0.2, "--jobs", 2, "--where", "vertices <= 300")
    with (shared / "published" / "independent-set-relax-and-cut.csv").open() as file:
        published = {row["graph"]: row for row in csv.DictReader(file)}
    assert len(cli.rows("graphs")) == 76
    assert len(rows) > 25
    for row in rows:
        known = published[row["graph"]]
        assert row["verified"]
        assert row["lower"] <= int(known["best_known"]) <= row["upper"] < int(known["n"])


def test_what_is_done_is_not_run_again(cli, graphs):
    first = cli.rows(*CLIQUE)
    assert [(row["graph"], row["status"]) for row in first] == [("a", "optimal"), ("b", "optimal")]
    assert cli.rows(*CLIQUE, "--time-limit", "60.0", "--seed", 0) == first
    (forecast,) = cli.rows(*CLIQUE, "--seed", 0, "--seed", 1, "--seed", 2, "--jobs", 3, "--dry-run")
    assert (forecast["runs"], forecast["done"], forecast["worst_case_seconds"]) == (6, 2, 120)
    again = cli.rows(*CLIQUE, "--rerun")
    assert len({row["run_id"] for row in first + again}) == len(cli.rows("runs")) == 4
    assert cli.rows(*CLIQUE) == again


def test_rerun_says_what_has_changed(cli, graphs, database):
    run, _ = cli.rows(*CLIQUE)
    with database.write() as connection:
        connection.exec_driver_sql("""UPDATE machines SET packages = '{"numba":"0.1"}'""")
    result = cli("rerun", run["run_id"][:8], "--format", "json")
    (again,) = json.loads(result.stdout)
    assert "numba: was 0.1" in result.stderr
    assert again["run_id"] != run["run_id"]
    assert (again["config_id"], again["lower"]) == (run["config_id"], run["lower"])


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (("--problem", "cliqe"), 2, "Did you mean 'clique'"),
        (("--solver", "auot"), 2, "Did you mean 'auto'"),
        (("--set", "nothing=1"), 2, "unknown setting 'nothing'"),
        (("--param", "p=2"), 2, "unknown parameter 'p'"),
        (("--time-limit", "nan"), 2, "time limit"),
        (("--memory-limit", "4"), 2, "give a unit"),
        (("--seed", "-1"), 2, "seed"),
        (("--graphs", "aa*"), 1, "no graph matches"),
    ],
)
def test_a_mistake_is_refused_before_anything_runs(
    cli, graphs, database, arguments, status, message
):
    assert message in cli(*CLIQUE, *arguments, status=status).stderr
    with database.read() as connection:
        assert connection.exec_driver_sql("SELECT count(*) FROM runs").scalar() == 0


def test_more_jobs_than_cores_is_warned_of(cli, graphs):
    assert "worthless" in cli(*CLIQUE, "--jobs", 4000).stderr


def test_the_users_own_modules_hide_nothing(cli, graphs, tmp_path):
    for name in ("solvers.py", "catalog.py", "migrations.py", "dashboard.py"):
        (tmp_path / name).write_text("raise SystemExit('this is not boundbook')")
    assert all(row["verified"] for row in cli.rows(*CLIQUE))


def test_solvers_are_listed_with_their_settings(cli):
    listed = {(row["solver"], row["kind"]) for row in cli.rows("solvers", "--problem", "clique")}
    assert {("auto", "built-in"), ("cliquer", "program")} <= listed
    assert all(row["setting"] for row in cli.rows("solvers", "--settings", "--problem", "clique"))


def test_help_loads_nothing_heavy(cli):
    cli.environment["PYTHONPROFILEIMPORTTIME"] = "1"
    loaded = {line.rpartition("|")[2].strip() for line in cli("--help").stderr.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"numpy", "sqlalchemy", "pydantic", "duckdb", "pyarrow", "streamlit"}


def test_a_name_is_printed_even_where_the_locale_lacks_its_letters(cli, database):
    store(database, Zoë=random_graph(3, 0.5))
    cli.environment["PYTHONIOENCODING"] = "ascii"
    assert r"Zo\xeb" in cli("graphs").stdout


def test_ignored_and_dropped_weights_are_each_mentioned_once(cli, tmp_path):
    (tmp_path / "g.clq").write_text("p edge 3 2\nn 1 7\ne 1 2\ne 2 3\n")
    (tmp_path / "h.csv").write_text("from,to,weight\na,b,5\nb,c,2\n")
    cli("import", "g.clq", "h.csv")
    said = cli("run", "--problem=clique-partitioning", "--graphs=*", "--seed=0..1").stderr
    assert said.count("ignores the vertex weights of g") == 1
    assert said.count("--edge-weights") == 1
