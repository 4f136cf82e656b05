import pytest

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.graphs.names import select_names
from boundbook.catalog.runs.experiments.experiment import Experiment
from tests.support.campaigns import AWKWARD

FILE = f"""
time_limit = 5
seeds = [0, 1]

[[import]]
source = "graphs/path.clq"

[[generate]]
family = "queen"
set = {{ rows = 3, columns = [3, 4] }}

[[derive]]
operation = "complement"
graphs = "queen*"

[[run]]
problem = "clique"
graphs = ["path", "*~complement"]
quick = {{ graphs = "path", seeds = 0 }}

[[run.solver]]
name = '{AWKWARD}:edge'
label = "Édge"
set = {{ nap = [0, 0.001] }}
"""


@pytest.fixture
def write(tmp_path):
    (tmp_path / "graphs").mkdir()
    (tmp_path / "graphs" / "path.clq").write_text("p edge 3 2\ne 1 2\ne 2 3\n")

    def write(text=FILE, encoding="utf-8"):
        (tmp_path / "study.toml").write_bytes(text.encode(encoding))
        return tmp_path / "study.toml"

    return write


def test_a_file_runs_once(cli, write):
    (forecast,) = cli.rows("run", write(), "--dry-run", "--jobs", 2)
    assert (forecast["runs"], forecast["done"], forecast["worst_case_seconds"]) == (12, 0, 30)
    assert cli.rows("graphs") == []
    rows = cli.rows("run", write())
    assert len(rows) == 12
    assert cli.rows("run", write(FILE.replace("Édge", "E"))) == rows
    assert cli.rows("run", write(), "--dry-run")[0]["done"] == 12
    query = "SELECT DISTINCT experiment, label FROM stored.experiment_runs ORDER BY label"
    assert cli.rows("sql", query) == [
        {"experiment": "study", "label": f"E(nap={nap})"} for nap in (0, 0.001)
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_the_quick_size_and_local_copies(database, write, tmp_path, encoding):
    text = FILE.replace("graphs/path", "http://127.0.0.1:1/path").replace("\n", "\r\n")
    experiment = Experiment(write(text, encoding), {"time_limit": 1}, True, tmp_path / "graphs")
    plan = experiment.plan(database)
    assert {(r.name.name, r.seed, r.limits.seconds) for r in plan} == {("path", 0, 1)}


def test_a_sweep_follows_each_graphs_size(database, write):
    text = FILE.replace('"clique"', '"cluster-editing"\nparams = { p = ["n/4", "8..n-1:3"] }')
    plan = Experiment(write(text)).plan(database)
    sweeps = {(request.name.vertices, request.params) for request in plan}
    assert sweeps == {(n, f'{{"p":{p}}}') for n, p in [(9, 2), (9, 8), (12, 3), (12, 8), (12, 11)]}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("time_limit", "timelimit", "unknown key 'timelimit'. Did you mean 'time_limit'"),
        ("label", "lable", "run 1, solver 1: unknown key 'lable'. Did you mean 'label'"),
        ("problem", "porblem", "run 1: unknown key 'porblem'. Did you mean 'problem'"),
        ("nap", "np", "run 1: .*unknown setting 'np'. Did you mean 'nap'"),
        (f"{AWKWARD}:edge", "atuo", "run 1: .*Did you mean 'auto'"),
        ('"complement"', '"compliment"', "derive 1: .*Did you mean 'complement'"),
        ("rows", "row", "generate 1: .*Did you mean 'rows'"),
        ("path.clq", "gone.clq", "import 1: .*gone.clq: no such file"),
        ("= 5", '= "soon"', "time_limit: input should be a valid number"),
        ("= 5", "= ", "not valid TOML.*line 2"),
    ],
)
def test_a_mistake_is_refused_before_any_database_is_opened(write, old, new, message):
    with pytest.raises(BoundbookError, match=f"study.toml: {message}"):
        Experiment(write(FILE.replace(old, new)))


def test_an_empty_selection_is_an_error(database, write):
    with pytest.raises(BoundbookError, match="run 1: no graph matches"):
        Experiment(write(FILE.replace('["path"', '["paht"'))).plan(database)


def test_a_copy_may_have_the_local_name_or_the_sources(database, write, tmp_path):
    text = FILE.replace('"graphs/path.clq"', '"http://127.0.0.1:1/path.clq"\nlocal = "mine.clq"')
    assert Experiment(write(text), quick=True, data=tmp_path / "graphs").plan(database)
    (tmp_path / "graphs" / "mine.clq").write_text("p edge 2 1\ne 1 2\n")
    Experiment(write(text), data=tmp_path / "graphs").plan(database)
    assert len(select_names(database, ["mine"])) == 1


def test_only_the_named_files_are_read(database, write, tmp_path):
    (tmp_path / "graphs" / "broken.clq").write_text("p edge 3 2\ne 1 9\n")
    text = FILE.replace('"graphs/path.clq"', '"graphs"\nonly = "p*h"')
    assert Experiment(write(text)).plan(database)
    with pytest.raises(BoundbookError, match=r"import 1: .*\n.*holds no graph that `only` names"):
        Experiment(write(text.replace("p*h", "path.clq"))).plan(database)


def test_the_quick_size_generates_its_own_graphs(database, write):
    text = FILE.replace("[3, 4] }", "[3, 4] }\nquick = { columns = 2 }")
    Experiment(write(text), quick=True).plan(database)
    assert {name.vertices for name in select_names(database, ["queen*"])} == {6}
