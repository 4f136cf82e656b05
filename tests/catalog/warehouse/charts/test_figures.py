"""The figures of a comparison, against examples worked out by hand."""

import math
from xml.etree import ElementTree

import numpy as np
import pytest

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.warehouse import charts
from boundbook.catalog.warehouse.charts import bounds, times
from boundbook.catalog.warehouse.charts.colours import config_looks
from boundbook.catalog.warehouse.charts.files import render
from boundbook.catalog.warehouse.charts.style import look
from boundbook.catalog.warehouse.compare import compare
from boundbook.catalog.warehouse.selection import Selection
from tests.support.records import path

ODD = "<b>\"a_b%c\" & 'd'\\"
SECONDS = {"auto": [1, 4, None, None], ODD: [2, 1, 8, None]}


@pytest.fixture
def draw(records, warehouse):
    """Two configs on one graph with p = 2, 3, 4 and 10. The limit is 10 s."""
    name = records.graph(ODD, path(12))
    for solver, column in SECONDS.items():
        for p, seconds in zip((2, 3, 4, 10), column, strict=True):
            lower = 0 if seconds is None else p
            steps = [(0.25, None, 11), (0.5, 0, p)]
            instance = {"problem": "cluster-editing", "params": {"p": p}}
            records.run(
                name, lower, p, **instance, solver=solver, seconds=seconds or 10, steps=steps
            )
    comparison = compare(warehouse, Selection(), "auto", with_seeds=True)
    return lambda kind: charts.figure(kind, warehouse, comparison)


def drawn(chart, dataset, config, *fields):
    rows = chart.datasets[dataset]
    return [tuple(row[field] for field in fields) for row in rows if row["config"] == config]


@pytest.mark.slow
def test_the_profile_counts_instances_that_nobody_proved(draw):
    """The ratios are 1, 4, ∞, ∞ and 2, 1, 1, ∞."""
    chart = draw("profile")
    assert drawn(chart, "steps", "auto", "factor", "share") == [(1, 0.25), (4, 0.5), (5.2, 0.5)]
    assert drawn(chart, "steps", ODD, "factor", "share") == [(1, 0.5), (2, 0.75), (5.2, 0.75)]


def test_the_cactus_leaves_out_failures(draw):
    steps = drawn(draw("cactus"), "steps", ODD, "seconds", "instances")
    assert steps[1:-1] == [(1, 1), (2, 2), (8, 3)]
    assert (steps[0][1], steps[-1][1]) == (0, 3)


def test_the_scatter_puts_failures_beyond_every_time(draw):
    points = sorted(drawn(draw("scatter"), "points", ODD, "x", "y", "instance"))
    failed = points[-1][0]
    assert failed > 8
    assert [point[:2] for point in points] == [(1, 2), (4, 1), (failed, 8), (failed, failed)]
    assert points[0][2] == f"{ODD} p=2"


def test_bounds_over_time_are_of_the_slowest_instance_and_reach_its_end(draw):
    chart = draw("bounds-over-time")
    assert chart.title["text"] == f"c/{ODD} p=10"
    assert drawn(chart, "bounds", "auto", "at", "bound", "y") == [
        (0.25, "upper bound", 11),
        (0.5, "lower bound", 0),
        (0.5, "upper bound", 10),
        (10, "lower bound", 0),
        (10, "upper bound", 10),
    ]


def test_bounds_by_parameter_are_in_numerical_order(draw):
    gaps = drawn(draw("bounds-by-parameter"), "gaps", ODD, "at", "y", "y2")
    assert gaps == [(2, 2, 2), (3, 3, 3), (4, 4, 4), (10, 0, 10)]


@pytest.mark.slow
@pytest.mark.parametrize("kind", sorted({*charts.KINDS} - {"quality-by-setting"}))
def test_each_figure_is_valid_and_keeps_a_name_as_text(draw, kind):
    chart = draw(kind)
    chart.to_dict(validate=True)
    assert ODD in ElementTree.fromstring(render(chart, "svg")).itertext()


@pytest.mark.parametrize(("suffix", "start"), [("PDF", b"%PDF"), ("png", b"\x89PNG")])
def test_the_suffix_chooses_the_format(draw, tmp_path, suffix, start):
    charts.save(draw("profile"), tmp_path / f"figure.{suffix}")
    assert (tmp_path / f"figure.{suffix}").read_bytes().startswith(start)


@pytest.mark.usefixtures("draw")
def test_the_command_writes_a_figure_or_names_the_choices(cli, tmp_path):
    cli("compare", "--plot", "cactus", "--to", "cactus.svg")
    assert "instances proved, of 4" in (tmp_path / "cactus.svg").read_text()
    assert "'cactus'" in cli("compare", "--plot", "cacti", "--to", "a.svg", status=2).stderr
    assert ".pdf" in cli("compare", "--plot", "cactus", "--to", "a.jpg", status=2).stderr


def test_a_heuristic_is_drawn_by_its_time_to_the_best_value(records, warehouse):
    name = records.graph("g", path(3))
    records.run(name, 2, 2, seconds=5, steps=[(3, 2, None)])
    records.run(name, 2, solver="tabu", status="feasible", seconds=9, steps=[(1, 2, None)])
    chart = charts.figure("cactus", warehouse, compare(warehouse, Selection()))
    assert (1, 1) in drawn(chart, "steps", "tabu", "seconds", "instances")
    assert (3, 1) in drawn(chart, "steps", "auto", "seconds", "instances")


@pytest.mark.slow
def test_a_lone_failure_is_drawn_or_refused_with_advice(records, warehouse):
    records.run(records.graph("g", path(3)), status="error")
    comparison = compare(warehouse, Selection())
    for kind in ("profile", "cactus", "bounds-over-time"):
        assert b"<svg" in render(charts.figure(kind, warehouse, comparison), "svg")
    for kind, advice in (("scatter", "--solver"), ("bounds-by-parameter", "--param")):
        with pytest.raises(BoundbookError, match=advice):
            charts.figure(kind, warehouse, comparison)


def test_many_instances_make_few_points_that_lie_on_the_true_curve():
    rng = np.random.default_rng(0)
    seconds = {config: np.append(rng.lognormal(0, 2, 50_000), [0, math.inf]) for config in "ab"}
    many, looks = times.Times(50_002, str, seconds), {"a": look(0), "b": look(1)}
    steps = drawn(times.cactus_plot(many, looks), "steps", "a", "seconds", "instances")
    assert len(steps) < 700
    assert all(count == (seconds["a"] <= at).sum() for at, count in steps[1:])
    assert len(times.scatter_plot(many, "a", {"b": look(1)}).datasets["points"]) < 4000


def test_a_rejected_runs_bounds_are_not_drawn():
    run = {"status": "invalid", "seconds": 1.0, "lower": None, "upper": None}
    assert not bounds.history("a", [{"seconds": 0.5, "lower": 9, "upper": 9}], run).points


def test_a_new_config_changes_no_colour(records, warehouse):
    """Whatever its name, and `auto` has the first colour even when it comes last."""
    name = records.graph("g", path(3))
    before = {}
    for solver in ("m", "z", "a", "auto"):
        records.run(name, 2, 2, solver=solver)
        warehouse.refresh()
        after = config_looks(warehouse)
        assert before.items() < after.items()
        newest, before = after.keys() - before.keys(), after
    assert after[newest.pop()] == look(0)
    assert len({each.colour for each in after.values()}) == 4
