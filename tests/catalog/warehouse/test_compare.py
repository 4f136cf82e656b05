"""Each statistic against an example small enough to work out on paper, and each fairness rule."""

import math

import pytest
from pytest import approx  # noqa: PT013

from boundbook.catalog.common.errors import BoundbookError, UsageError
from boundbook.catalog.warehouse.compare import (
    VIRTUAL_BEST,
    Scoreboard,
    compare,
    compare_each_problem,
)
from boundbook.catalog.warehouse.output.tables import best_cells, render
from boundbook.catalog.warehouse.selection import Selection
from boundbook.solvers.graph import Graph
from tests.support.records import path

ALL = Selection()


def by_config(comparison):
    return {row["config"]: row for row in comparison.summary.to_pylist()}


def column(comparison, name):
    return comparison.summary[name].to_pylist()


def noted(comparison, text):
    return any(text in note for note in comparison.notes)


@pytest.fixture
def names(records):
    return [records.graph(f"g{n}", path(n)) for n in range(10, 17)]


def test_the_statistics_of_a_worked_example(records, warehouse, names):
    """The limit is 10 s. `a` proves in 1 and 3 s and fails once; `b` proves once, in 7 s."""
    one, two, three = names[:3]
    records.run(one, 4, 4, solver="a", seconds=1, steps=[(0.5, 2, 8), (1, 4, 4)])
    records.run(two, 5, 5, solver="a", seconds=3)
    records.run(three, solver="a", seconds=0.1, status="error")
    records.run(one, 4, 4, solver="b", seconds=7, steps=[(1, 3, None), (2, 3, 6), (6, 4, 5)])
    records.run(two, 4, 8, solver="b", seconds=10.2, steps=[(2, 4, 8)])
    records.run(three, 6, 8, solver="b", seconds=10, steps=[(0, 6, 12), (4, 6, 8)])
    comparison = compare(warehouse, ALL)
    a, b, best = by_config(comparison).values()
    assert column(comparison, "config") == ["a", "b", VIRTUAL_BEST]
    assert column(comparison, "proved") == [2, 1, 2]
    assert column(comparison, "best") == [2, 2, 3]
    assert (a["failures"], b["failures"]) == (1, 0)
    assert a["sgm_seconds"] == best["sgm_seconds"] == approx((2 * 4 * 11) ** (1 / 3) - 1)
    assert b["sgm_seconds"] == approx((8 * 11 * 11) ** (1 / 3) - 1)
    assert column(comparison, "par2") == approx([24 / 3, 47 / 3, 24 / 3])
    assert column(comparison, "mean_gap") == approx([1 / 3, 0.75 / 3, 0.25 / 3])
    areas_a = [0.5 + 0.5 * 0.75, 3, 10]
    areas_b = [2 + 4 * 0.5 + 1 * 0.2, 2 + 8 * 0.5, 4 * 0.5 + 6 * 0.25]
    areas = [areas_a, areas_b, list(map(min, areas_a, areas_b))]
    assert column(comparison, "integral") == approx([sum(each) / 3 for each in areas])
    assert (b["wins"], b["ties"], b["losses"], b["p_value"]) == (1, 0, 2, 0.5)
    assert a["wins"] is a["p_value"] is best["wins"] is None
    assert noted(comparison, "charged its time limit: 1")
    shifted = by_config(compare(warehouse, ALL, shift=10))["a"]["sgm_seconds"]
    assert shifted == approx((11 * 13 * 20) ** (1 / 3) - 10)


def test_p_values_are_corrected_for_the_number_of_rivals(records, warehouse, names):
    """Seven wins of seven have p = 2/128; with the smallest difference lost, p = 4/128."""
    for rank, name in enumerate(names):
        records.run(name, 2, 2, solver="base", seconds=9)
        records.run(name, 2, 2, solver="always", seconds=1 + rank)
        records.run(name, 2, 2, solver="nearly", seconds=1 + rank if rank else 9.5)
    rows = by_config(compare(warehouse, ALL, baseline="base"))
    assert (rows["always"]["p_value"], rows["nearly"]["p_value"]) == (2 * 2 / 128, 4 / 128)
    assert (rows["nearly"]["wins"], rows["nearly"]["ties"]) == (6, 1)
    with pytest.raises(UsageError, match="Did you mean 'base'"):
        compare(warehouse, ALL, baseline="bass")


@pytest.mark.slow
def test_only_common_instances_are_compared_and_the_rest_are_counted(records, warehouse, names):
    for name in names[:3]:
        records.run(name, 2, 2, solver="a")
    records.run(names[0], 2, 2, solver="b")
    records.run(names[1], solver="b", status="interrupted")
    records.run(names[2], solver="b", status="running", ended_at=None)
    records.run(names[2], 2, solver="imported", status="feasible", time_limit=None, seconds=None)
    comparison = compare(warehouse, ALL)
    assert column(comparison, "instances") == [1, 1, 1]
    assert noted(comparison, "2 of 3 instances are left out")
    assert noted(comparison, "a ran 3, b ran 1")
    assert noted(comparison, "interrupted or untimed: 3")
    records.run(names[4], 2, 2, solver="c")
    warehouse.refresh()
    with pytest.raises(BoundbookError, match="no instance was run by all"):
        compare(warehouse, ALL)
    assert compare(warehouse, Selection(solvers=["a", "b"])).configs == ["a", "b"]


@pytest.mark.parametrize("status", ["error", "invalid", "lost", "refused", "memory_limit"])
def test_a_failure_is_charged_the_limit(records, warehouse, names, status):
    records.run(names[0], status=status, seconds=None, steps=[(0.1, 2, 2)])
    row = by_config(compare(warehouse, ALL))["auto"]
    figures = [row[key] for key in ("failures", "sgm_seconds", "par2", "integral", "best")]
    assert figures == [1, 10, 20, 10, 0]


def test_a_refuted_proof_wins_nothing(records, warehouse, names):
    records.run(names[0], 3, 3, solver="liar", seconds=0.1)
    records.run(names[0], 4, 4, solver="sound", seconds=5)
    comparison = compare(warehouse, ALL)
    assert column(comparison, "proved") == [0, 1, 1]
    assert noted(comparison, "refutes their bound, or a proved bound their value: 1")


def test_seeds_are_aggregated_first(records, warehouse, names):
    for seed, seconds in enumerate([1, 3]):
        last = records.run(names[0], 2, 2, seed=seed, seconds=seconds)
    records.run(names[0], 2, 4, seed=2, seconds=10)
    records.run(names[1], 2, 2, seconds=8)
    comparison = compare(warehouse, ALL)
    row = by_config(comparison)["auto"]
    assert (row["instances"], row["proved"]) == (2, 2)
    assert row["sgm_seconds"] == approx(math.sqrt(4 * 9) - 1)
    assert row["par2"] == approx((24 / 3 + 8) / 2)
    assert comparison.cells["run_id"][0].as_py() == last
    assert noted(comparison, "seeds differ, from 1 to 3")


def test_the_latest_attempt_under_the_shared_limit_counts(records, warehouse, names):
    records.run(names[0], solver="a", status="lost")
    records.run(names[0], 2, 2, solver="a", seconds=2)
    records.run(names[0], 2, 2, solver="a", seconds=3)
    records.run(names[0], 2, 2, solver="a", seconds=50, time_limit=60)
    records.run(names[0], 2, 2, solver="b", seconds=4)
    comparison = compare(warehouse, ALL)
    assert column(comparison, "par2") == [3, 4, 3]
    assert len(comparison.notes) == 1
    assert comparison.notes[0].endswith(": 3.")


@pytest.mark.parametrize(
    ("difference", "note"),
    [
        ({"time_limit": 60}, "time limits differ, from 10 s to 60 s"),
        ({"memory_limit": 2**30}, "memory limits differ"),
        ({"threads": 2}, "threads differ: 1, 2"),
        ({"host": "two"}, "machines differ: one (p), two (p)"),
        ({"timed_whole": True}, "whole outside program"),
    ],
)
def test_unequal_conditions_are_flagged(records, warehouse, names, difference, note):
    records.run(names[0], 2, 2, solver="a")
    records.run(names[0], 2, 2, solver="b", **difference)
    (only,) = compare(warehouse, ALL).notes
    assert note in only


@pytest.mark.slow
def test_heuristics_are_compared_by_quality_and_time_to_target(records, warehouse, names):
    """The problem minimises, so the target is the lowest cost that either found."""
    for name, solver, steps in (
        (names[0], "a", [(1, None, 20), (3, None, 10)]),
        (names[0], "b", [(1, None, 10)]),
        (names[1], "a", [(7, None, 8)]),
        (names[1], "b", [(1, None, 10)]),
    ):
        ended = {"status": "feasible", "seconds": 9, "problem": "cluster-editing"}
        records.run(name, None, steps[-1][2], solver=solver, steps=steps, **ended)
    comparison = compare(warehouse, ALL)
    a, b, _ = by_config(comparison).values()
    assert comparison.measure == "target_seconds"
    assert (a["best"], b["best"], b["wins"], b["losses"]) == (2, 1, 1, 1)
    assert (a["primal_gap"], b["primal_gap"]) == (0, approx(0.2 / 2))
    assert a["target_seconds"] == approx(math.sqrt(4 * 8) - 1)
    assert b["target_seconds"] == approx(math.sqrt(2 * 11) - 1)
    assert "par2" not in render(comparison.summary, "table")
    assert by_config(compare(warehouse, ALL, measure="seconds"))["b"]["ties"] == 2


@pytest.mark.parametrize(("exact", "measure"), [(True, "seconds"), (False, "target_seconds")])
def test_a_solver_that_says_whether_it_is_exact_is_believed(
    records, warehouse, names, exact, measure
):
    records.run(names[0], 2, None if exact else 9, exact=exact)
    assert compare(warehouse, ALL).measure == measure


@pytest.mark.slow
def test_groups_are_features_or_bins_that_include_their_upper_end(records, warehouse):
    sparse = records.graph("sparse", path(10))
    dense = records.graph("dense", Graph.from_edges(10, []).complement(), collection="d")
    for name, p in ((sparse, 1), (sparse, 3), (dense, 3), (dense, 10)):
        records.run(name, 5, 5, problem="cluster-editing", params={"p": p})

    def groups(*by):
        rows = compare(warehouse, ALL, by=by).summary.to_pylist()
        return [(row["group"], row["instances"]) for row in rows if row["config"] == "auto"]

    assert groups("p/n") == [("(0, 0.1]", 1), ("(0.2, 0.3]", 2), ("(0.9, 1]", 1)]
    assert groups("p/n:0.5") == [("(0, 0.5]", 3), ("(0.5, 1]", 1)]
    assert groups("p") == [("1", 1), ("3", 2), ("10", 1)]
    assert groups("density_class") == [("sparse", 2), ("dense", 2)]
    assert groups("collection", "max_degree > 2") == [("c, false", 2), ("d, true", 2)]
    assert groups("threshold:5") == [("none", 4)]
    with pytest.raises(UsageError, match="--by colour"):
        groups("colour")


@pytest.mark.slow
def test_configs_are_told_apart_and_take_their_experiments_labels(records, warehouse, names):
    records.run(names[0], 2, 2, experiment="e", label="it's old")
    records.run(names[0], 2, 2, revision=2, experiment="e", label="new")
    records.run(names[0], 2, 2, revision=2, threads=2)
    assert compare(warehouse, ALL).configs == [
        "auto [threads=1] [revision 1]",
        "auto [threads=1] [revision 2]",
        "auto [threads=2]",
    ]
    assert compare(warehouse, Selection(experiment="e")).configs == ["it's old", "new"]
    assert compare(warehouse, Selection(experiment="e", solvers=["new"])).configs == ["new"]


@pytest.mark.slow
def test_problems_are_never_mixed(records, warehouse, names):
    records.run(names[0], 2, 2)
    records.run(names[0], status="infeasible", problem="cluster-editing", params={"p": 99})
    with pytest.raises(UsageError, match="--problem"):
        compare(warehouse, ALL)
    rows = compare_each_problem(warehouse, ALL).rows
    assert rows["problem"].to_pylist() == ["clique", "cluster-editing"]
    assert rows["proved"].to_pylist() == rows["best"].to_pylist() == [1, 1]


def test_the_command_sets_the_best_in_bold_and_keeps_notes_off_the_table(records, cli, names):
    assert "boundbook run" in cli("compare", status=1).stderr
    records.run(names[0], 2, 2, solver="a_1", seconds=2)
    records.run(names[0], 2, 2, solver="b", seconds=3, host="two")
    result = cli("compare", "--to", "table.tex")
    assert "machines differ" in result.stderr
    first, second, virtual = (cli.folder / "table.tex").read_text().splitlines()[4:7]
    assert first.startswith(r"a\_1")
    assert r"\textbf{2.000}" in first
    assert r"\textbf{3.000}" not in second
    assert "textbf" not in virtual
    assert [row["seconds"] for row in cli.rows("compare", "--per-instance")] == [2, 3]


def test_no_proofs_are_not_set_in_bold(records, warehouse, names):
    records.run(names[0], 2, None, solver="a")
    rows = compare_each_problem(warehouse, ALL).rows
    assert {column for _, column in best_cells(rows)} & {"proved", "best"} == {"best"}


@pytest.mark.slow
def test_a_scoreboard_serves_fewer_graphs_as_a_new_one_would(records, warehouse, names):
    for index, name in enumerate(names):
        records.run(name, 4, 4, solver="a", seconds=1 + index, time_limit=10 + index // 4)
        if index:
            records.run(name, 3, 5, solver="b", status="error" if index == 5 else "time_limit")
    with warehouse.session() as session:
        board = Scoreboard(warehouse, session, ALL)
        for where in ("vertices < 13", "vertices > 13", None):
            selection = Selection(where=where)
            assert board.show(selection)
            with pytest.raises(UsageError):
                board.compare(by="nonsense")
            for by in (None, "vertices:2"):
                assert board.compare("b", by) == compare(warehouse, selection, "b", by)
        # Only `a` ran this graph, so it would be a comparison of other configs.
        assert not board.show(Selection(graphs=["g10"]))
        assert not board.show(Selection(solvers=["a"]))
        assert board.compare() == compare(warehouse, ALL)


@pytest.mark.parametrize("seeds", [[0, 1, 62], [0, 63, 2**62], [5, 5, 68], [62, 62]])
def test_each_seed_counts_once_however_large(records, warehouse, seeds):
    name = records.graph("g", path(3))
    for seed in seeds:
        records.run(name, 2, 2, seed=seed)
    assert compare(warehouse, Selection()).cells["seeds"].to_pylist() == [len(set(seeds))]
