"""Each number leads to what it counts, and each bound to where it comes from."""

import re

from playwright.sync_api import expect

from tests.dashboard.study import FINDER, PROVER

RACE = {"problem": "weighted-clique", "experiment": "race"}


def test_each_count_of_a_comparison_leads_to_its_instances(tab):
    tab.visit("compare", **RACE)
    for config, count, graphs in [
        ("tabu", "wins", ["g1", "g2"]),
        ("tabu", "losses", ["g3", "g4"]),
        ("tabu(iterations=1000)", "ties", ["g2"]),
        ("auto", "proved", ["g1", "g2", "g3"]),
        ("virtual best", "best", ["g1", "g2", "g3", "g4"]),
        ("tabu", "failures", ["g4"]),
    ]:
        number = tab.cell("comparison", config, count).get_by_role("link")
        expect(number).to_have_text(str(len(graphs)))
        number.click()
        assert tab.column("instances", "graph") == graphs
        expect(tab.table("instances")).to_be_in_viewport()
    tab.cell("instances", "g4", "failures").get_by_role("link").click()
    assert tab.column("runs", "status") == ["error"]


def test_an_instances_row_has_its_result_and_a_heuristics_gap_and_time(tab):
    tab.visit("compare", **RACE, only="instances", only_of="tabu")
    shown = [(row["result"], row["to best"], row["s to best"]) for row in tab.rows("instances")]
    assert shown[1:3] == [("win", "0.0%", "0.100"), ("loss", "33.3%", "–")]
    assert tab.column("instances", "baseline's value") == ["9", "9", "9", "8"]
    tab.page.get_by_role("link", name="Show all").click()
    tab.expect_rows("instances", 12)


def test_a_point_leads_to_all_its_instances_or_to_its_run(tab):
    tab.visit("compare", **RACE, plot="scatter", bounds="seeds", of="races/g3")
    tab.figure("scatter").locator("[aria-label*='and 1 more']").click()
    assert [(row["graph"], row["config"]) for row in tab.rows("instances")] == [
        ("g1", "tabu"),
        ("g2", "tabu"),
    ]
    assert b"compare" not in tab.download("scatter.svg")
    tab.figure("seeds").locator(".mark-symbol [aria-label*='value: 6']").dispatch_event("click")
    tab.expect_heading("g3")
    tab.expect_text(re.compile(r"Lower bound\s*6"))


def test_the_papers_table_is_that_of_the_command(tab, study):
    tab.visit("compare", **RACE, plot="quality-by-setting")
    expect(tab.figure("quality-by-setting")).to_contain_text("iterations")
    tab.page.get_by_role("link", name="For a paper").click()
    tab.tick("Published methods", "theirs")
    options = ["--experiment=race", "--layout=instances", "--published=theirs", "--format=latex"]
    assert tab.download("paper.tex").decode() == study("compare", *options).stdout
    expect(tab.table("paper").locator("thead")).to_contain_text("theirs (published)")
    tab.tick("Columns", "best")
    last = tab.table("paper").locator("tbody tr", has_text="g4")
    expect(last.locator("strong")).to_have_text("10")
    last.locator("strong").click()
    assert tab.column("runs", "config") == ["tabu(iterations=1000)"]


def test_a_bound_leads_to_its_run_across_a_complement(tab, study):
    for side in ("lower", "upper"):
        tab.visit("bounds", problem="independent-set", graphs="karate~complement")
        tab.cell("bounds", "karate~complement", side).get_by_role("link").click()
        tab.expect_text(f"run {study.ids.true}")
    tab.page.go_back()
    tab.link("bounds", "independent-set").click()
    assert tab.column("runs", "problem") == ["clique"] * 2


def test_each_published_bound_leads_to_its_own_citation_in_full(tab):
    for scope, table, side, citation in (
        ("ours", "bounds", "publ. lower", FINDER),
        ("published", "published", "upper", PROVER),
    ):
        tab.visit("bounds", scope=scope, graphs="petersen")
        bound = tab.cell(table, "petersen", side)
        expect(bound).to_contain_text(citation.split(",")[0])
        bound.get_by_role("link").click()
        assert tab.column("claims", "citation") == [citation]
        assert not tab.cut_off(".bb-table td")


def test_failed_is_a_status_to_choose(tab):
    tab.visit()
    expect(tab.card("Failed runs")).to_have_text("3")
    tab.card("Failed runs").click()
    assert sorted(tab.column("runs", "status")) == ["error", "error", "invalid"]
    expect(tab.field("Status")).to_have_value("failed")


def test_a_log_opens_at_its_end_without_colour_codes(tab, study):
    tab.visit("run", id=study.ids.true)
    log = tab.page.locator(".bb-log")
    assert log.inner_text().split("\n") == [*(f"step {n}" for n in range(200)), "the last word"]
    frame, lines = log.bounding_box(), log.locator("pre").bounding_box()
    assert lines["y"] < frame["y"]
    assert abs(lines["y"] + lines["height"] - frame["y"] - frame["height"]) < 2


def test_a_solver_that_gave_no_solution_says_so(tab, study):
    tab.visit("run", id=study.ids.empty_handed)
    tab.expect_text("The solver gave no solution.")
