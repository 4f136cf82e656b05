"""One graph in one step, from the command line and from Python."""

import networkx as nx
import pytest

import boundbook
from boundbook.catalog.runs.planning.order import order_of

PEOPLE = "from,to\nAna,Bo\nBo,Cy Ng\nAna,Cy Ng\nCy Ng,Di\nDi,Ed\n"


def test_the_command_prints_labels_and_creates_nothing(cli, tmp_path):
    (tmp_path / "people.csv").write_text(PEOPLE)
    assert 'clique (3): Ana Bo "Cy Ng"' in cli("solve", "people.csv", "--problem=clique").stdout
    rows = cli.rows("solve", "people.csv", "--problem=cluster-editing", "--param=p=1,2")
    assert [(row["status"], row["upper"]) for row in rows] == [("optimal", 5), ("optimal", 1)]
    assert rows[1]["solution"] == [["Ana", "Bo", "Cy Ng"], ["Di", "Ed"]]
    assert "boundbook solve" in cli("run", "people.csv", status=2).stderr
    assert [each.name for each in tmp_path.iterdir()] == ["people.csv"]


def test_the_command_keeps_the_weights_that_the_problem_needs(cli, tmp_path):
    (tmp_path / "g.csv").write_text("from,to,weight\na,b,5\nb,c,3\na,c,-4\n")
    (row,) = cli.rows("solve", "g.csv", "--problem=clique-partitioning")
    assert (row["lower"], row["upper"], row["solution"]) == (5, 5, [["a", "b"], ["c"]])


@pytest.mark.slow
def test_the_solution_holds_the_graphs_own_nodes():
    graph = nx.Graph([((0, 0), 1), (1, "1"), ("1", (0, 0)), (1, 2.5)])
    graph.nodes[1]["weight"] = 0.3
    result = boundbook.solve(graph, "clique")
    assert (result.status, result.lower, result.upper) == ("optimal", 3, 3)
    assert graph.subgraph(result.solution).number_of_edges() == 3
    assert nx.community.is_partition(graph, boundbook.solve(graph, "cluster-editing").solution)
    cover = boundbook.solve(graph, "vertex-cover")
    assert (cover.lower, len(cover.solution)) == (2, 2)
    assert all(cover.solution & {*edge} for edge in graph.edges)


@pytest.mark.slow
def test_a_wrong_answer_is_not_handed_on():
    result = boundbook.solve(nx.path_graph(3), "clique", lambda graph: [0, 2])
    assert (result.status, result.lower, result.solution) == ("invalid", None, None)


@pytest.mark.slow
def test_a_notebooks_function_is_run_again_only_when_it_has_changed(database):
    def run(size):
        cell = {"__name__": "__main__"}
        exec(
            f"SIZE = {size}\ndef helper(): return SIZE\ndef mine(graph): return range(helper())",
            cell,
        )
        row = boundbook.run(database, "clique", "*", cell["mine"]).iloc[0]
        return row["run_id"], row["solver"], row["version"], row["lower"]

    boundbook.add_graph(database, nx.complete_graph(4), "k4")
    first = run(2)
    assert first[1:] == ("mine", 1, 2)
    assert run(3)[1:] == ("mine", 2, 3)
    assert run(2) == first


def test_settings_are_swept_unless_a_comma_is_part_of_the_value():
    def solver(graph, tenure: int = 1, weights: str = "", fast: bool = True):
        pass

    given = {"tenure": "1,5..6", "weights": "0.5,0.5", "fast": [True, False]}
    configs = order_of("clique", [], solvers=[solver], settings=given).batch.configs
    assert [tuple(each.settings.values()) for each in configs] == [
        (tenure, "0.5,0.5", fast) for tenure in (1, 5, 6) for fast in (True, False)
    ]


def test_after_compile_a_run_compiles_nothing(cli):
    cli("compile", "--problem=heavy-cliques")
    cli("generate", "gnp", "--set=n=70", "--set=p=0.6", "--set=seed=1")
    assert "Compiling" not in cli("run", "--problem=heavy-cliques", "--graphs=*").stderr
