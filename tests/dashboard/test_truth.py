"""No page claims more than is known."""

import re

from playwright.sync_api import expect

from tests.dashboard.study import FINDER, LONG_LABEL


def test_a_refuted_run_is_marked_on_every_page_and_leads_to_its_refuter(tab, study):
    refuted, true = study.ids.refuted, study.ids.true
    mark = f"refuted by {true[:8]}"
    tab.visit()
    tab.card("Refuted runs").click()
    tab.expect_rows("runs", 1)
    assert tab.rows("runs")[0]["status"] == mark
    expect(tab.table("runs").locator("s")).to_have_text("2")
    assert re.search(r"refuted by \w+ & 2 & \\textendash", tab.download("runs.tex").decode())
    tab.visit("runs", status="optimal", graphs="karate")
    assert tab.column("runs", "run") == [true[:8]]
    tab.visit("graph", collection="known", name="karate")
    assert tab.column("runs", "status") == [mark, "optimal"]
    tab.visit("", runs_sort="config", runs_page=2)
    assert mark in tab.column("runs", "status")

    tab.visit("compare", problem="clique", graphs="karate", config=["auto", "boaster"])
    assert tab.column("instances", "proved") == ["yes", mark]
    assert tab.bounds_drawn("bounds-over-time") == {("lower", 5), ("upper", 5), ("lower", 2)}

    tab.visit("run", id=refuted)
    assert "optimal" not in tab.page.locator(".bb-figures").inner_text()
    assert tab.bounds_drawn("bounds") == {("lower", 2)}
    tab.expect_text("shows that its upper bound is false")
    tab.page.get_by_role("status").get_by_role("link", name=true[:8]).click()
    tab.expect_text(f"run {true}")


def test_a_proof_that_the_literature_disputes_is_marked(tab, study):
    tab.visit("bounds", graphs="doubtful")
    assert tab.column("bounds", "proof") == ["disputed"]
    tab.visit("runs", status="disputed")
    assert tab.column("runs", "status") == ["optimal disputed"]
    tab.link("runs", study.ids.disputed[:8]).click()
    tab.page.get_by_role("status").get_by_role("link", name=FINDER).click()
    tab.expect_rows("claims", 1)
    assert tab.column("claims", "lower") == ["3"]


def test_open_means_that_a_gap_remains_whatever_the_standing(tab, study):
    printed = [(row["graph"], row["problem"]) for row in study.rows("bounds", "--open")]
    tab.visit("bounds")
    expect(tab.card("Open")).to_have_text(str(len(printed)))
    tab.card("Open").click()
    shown = {(row["graph"], row["problem"]): row for row in tab.rows("bounds")}
    assert list(shown) == printed
    petersen = shown["petersen", "clique"]
    assert (petersen["gap"], petersen["standing"]) == ("open", "matched")
    assert petersen["relative to"] == "Finder 2001; Prover 2002"
    tab.visit("bounds", standing="open")
    tab.expect_rows("bounds", len(printed))


def test_certified_is_told_from_proved(tab, study):
    tab.visit("bounds", graphs="sure")
    assert tab.column("bounds", "proof") == ["certified", "proved 3 is certified"]
    tab.card("Certified").click()
    assert tab.column("bounds", "graph") == ["sure"]
    tab.link("bounds", "certified").click()
    tab.expect_text(re.compile(r"optimal\s*certified.*that the solution is optimal", re.DOTALL))
    tab.visit("run", id=study.ids.half_certified)
    tab.expect_text(re.compile(r"checked bound\s*3\s*it shows\s*that bound alone"))
    assert "certified" not in tab.page.locator(".bb-figures").inner_text()


def test_a_chosen_config_means_that_config(tab):
    tab.visit("compare", problem="weighted-clique")
    tab.tick("Configs", "auto", "tabu")
    assert tab.column("comparison", "config") == ["auto", "tabu", "virtual best"]
    tab.choose("Experiment", "renamed")
    tab.settle()
    assert tab.options("Configs") == ["exact", LONG_LABEL]
    tab.tick("Configs", "exact")
    assert tab.column("comparison", "config") == ["exact"]
    tab.visit("runs", experiment="renamed", config="exact")
    assert tab.column("runs", "config") == ["exact"] * 4


def test_an_empty_comparison_names_the_filter_that_emptied_it(tab):
    asked = {"problem": "weighted-clique", "experiment": "race", "collection": "races"}
    for label, change in {
        "Experiment": {"experiment": "forgotten"},
        "Collection": {"collection": "known"},
        "Graph": {"graphs": "karate"},
        "Configs": {"config": "boaster"},
        "Problem": {"problem": "b-coloring"},
    }.items():
        tab.visit("compare", **asked | change)
        tab.expect_text(f"The filter {label} ")
        assert not tab.table("comparison").count()
    expect(tab.field("Problem")).to_have_value("b-coloring")


def test_instances_without_a_bound_are_counted(tab):
    tab.visit()
    clique = next(row for row in tab.rows("problems") if row["problem"] == "clique")
    counted = ("instances", "proved", "certified", "with a gap", "without a bound")
    assert [clique[name] for name in counted] == ["6", "4", "1", "1", "1"]
    tab.card("Without a bound").click()
    assert tab.column("runs", "graph") == ["barren"] * 3


def test_runs_are_found_under_any_name_of_their_graph(tab):
    for query in ({"graphs": "zachary"}, {"collection": "second"}, {"graphs": "known/karate"}):
        tab.visit("runs", **query)
        assert tab.column("runs", "graph") == ["karate"] * 2
