"""What is shown can be read, on the page and in a download."""

import re

import pytest
from playwright.sync_api import expect

from tests.dashboard.study import LONG_LABEL


@pytest.fixture
def narrow_tab(tab):
    wide = tab.page.viewport_size
    tab.page.set_viewport_size({"width": 960, "height": 900})
    yield tab
    tab.page.set_viewport_size(wide)


def test_latex_has_the_pages_columns_and_order_and_sets_greek(tab):
    tab.visit("bounds", collection="known", problem="clique", bounds_sort="-graph")
    shown, latex = tab.rows("bounds"), tab.download("bounds.tex").decode()
    heads = re.findall(r"\\toprule\n(.*) \\\\", latex)
    titles = dict.fromkeys(title for head in heads for title in head.split(" & "))
    assert list(titles) == [title.removesuffix(" ▾") for title in shown[0] if "ours" not in title]
    assert re.findall(r"^(\w+) & clique", latex, re.MULTILINE)[:2] == ["petersen", "karate"]
    assert not re.search("[0-9a-f]{12}", latex)
    tab.visit("bounds", scope="claims", graphs="petersen")
    assert rb"$\omega$" in tab.download("claims.tex")


def test_a_number_of_vertices_is_shown_whole(tab):
    tab.visit("catalogue", min_vertices=1000, max_vertices=12345678)
    assert tab.column("graphs", "graph") == ["barren"]
    expect(tab.field("Vertices from")).to_have_value("1000")
    assert not tab.cut_off("input")


def test_a_drawing_stays_in_its_column_of_a_narrow_window(narrow_tab):
    narrow_tab.visit("graph", collection="known", name="karate")
    drawing = narrow_tab.figure("network").locator("svg.marks").bounding_box()
    assert drawing["x"] + drawing["width"] <= narrow_tab.table("source").bounding_box()["x"]


def test_a_long_label_is_whole_in_cells_and_legends(narrow_tab):
    narrow_tab.visit("compare", experiment="renamed")
    assert LONG_LABEL in narrow_tab.column("comparison", "config")
    assert not narrow_tab.cut_off(".bb-table td")
    figure = narrow_tab.figure("profile")
    label = figure.locator(".role-legend-label", has_text="tabu")
    assert label.text_content().replace(" ", "") == LONG_LABEL.replace(" ", "")
    text, frame = label.bounding_box(), figure.bounding_box()
    assert text["x"] + text["width"] <= frame["x"] + frame["width"]
    assert figure.locator(".mark-line").first.bounding_box()["width"] > frame["width"] / 2


def test_vertices_sort_as_numbers(tab, study):
    tab.visit("run", id=study.ids.true, solution_sort="-vertex")
    assert tab.column("solution", "vertex ▾") == ["13", "3", "2", "1", "0"]


def test_the_matrix_of_a_graph_without_edges_is_downloaded(tab):
    tab.visit("graph", collection="c", name="barren", drawing="matrix")
    assert tab.download("matrix.pdf").startswith(b"%PDF")
    assert tab.download("matrix.png").startswith(b"\x89PNG")


def test_edge_weights_are_counted_and_drawn(tab):
    tab.visit("catalogue", graphs="signed")
    (row,) = tab.rows("graphs")
    tab.link("graphs", "signed").click()
    tab.expect_text(re.compile(rf"Weighted pairs\s*{row['weighted pairs']}\s*Positive weight"))
    tab.expect_text("A heavier edge is thicker")
    bounds = {each["problem"]: each["upper"] for each in tab.rows("bounds")}
    assert int(bounds["weighted-cluster-editing"]) == int(row["positive weight"]) - 3
    tab.page.get_by_role("link", name="Matrix").click()
    expect(tab.figure("matrix")).to_contain_text("negative weight")
