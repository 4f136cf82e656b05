"""Text stays text in every format, and exports hold what the views hold."""

import csv
import io
import json
import shutil
import subprocess

import duckdb
import pyarrow as pa
import pyarrow.parquet
import pytest
from markdown_it import MarkdownIt

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.warehouse.definitions import PUBLIC_VIEWS
from boundbook.catalog.warehouse.output.export import save_rows, save_views
from boundbook.catalog.warehouse.output.tables import render, with_best
from tests.support.needs import need
from tests.support.records import path

NAMES = [
    "=cmd|x",
    "a_b%c",
    "<b>",
    "![](x)",
    "[red]x[/red]",
    "*a* _b_ `c` ~~d~~ $e$ &amp;",
    r"\input{nowhere} # ^ {",
    "Bulhões--Łódź",
    '"a", b',
]
ROWS = with_best(pa.table({"a_name": NAMES, "value": range(-1, len(NAMES) - 1)}), [(1, "value")])


def test_csv_starts_no_formula_and_keeps_numbers_and_line_ends():
    texts = ["=1", "+a", "-a", "@a", " =1", "\t=1", "-5", "a\rb", "a\nb", 'a,"b']
    rendered = render(pa.table({"=x": texts, "n": [-(2**63)] * 10}), "csv")
    header, *rows = csv.reader(io.StringIO(rendered, newline=""))
    assert header == ["'=x", "n"]
    assert [row[0] for row in rows] == [f"'{text}" for text in texts[:6]] + texts[6:]
    assert {row[1] for row in rows} == {str(-(2**63))}


def test_a_markdown_parser_finds_only_the_text():
    tokens = MarkdownIt("js-default", {"html": True}).parse(render(ROWS, "markdown"))
    cells = [token.children for token in tokens if token.type == "inline"]
    assert [[(part.type, part.content) for part in cell] for cell in cells[2::2]] == [
        [("text", name)] for name in NAMES
    ]
    assert "strong_open" in [part.type for part in cells[5]]


def test_a_terminal_gets_no_control_character():
    text = render(pa.table({"name": ["a\x1b[2J\nb\u202e", "漢", *NAMES]}), "table")
    assert text.splitlines()[2:] == [r"a\x1b[2J\nb\u202e", "漢", *NAMES]


def test_json_is_strict_whatever_a_query_gives(warehouse):
    sql = "SELECT 'nan'::DOUBLE AS a, 1.5 AS a, [2::HUGEINT] AS b, DATE '2020-01-02' AS c"
    assert json.loads(render(warehouse.query(sql), "json")) == [
        {"a": None, "a_": 1.5, "b": [2], "c": "2020-01-02"}
    ]


def test_latex_compiles(tmp_path):
    program = need(shutil.which("pdflatex"), "pdflatex")
    every_character = pa.table({"c": [chr(code) for code in (*range(0x250), 0x6F22, 0x1F600)]})
    tables = render(ROWS, "latex") + "\n" + render(every_character, "latex")
    assert r"\textbf{0}" in tables
    opening = r"\documentclass{article}\usepackage{booktabs}\begin{document}"
    (tmp_path / "t.tex").write_text(f"{opening}\n{tables}\\end{{document}}\n", encoding="utf-8")
    command = [program, "-halt-on-error", "-interaction=nonstopmode", "t.tex"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
    assert result.returncode == 0, result.stdout[-1000:]


@pytest.mark.slow
def test_exports_hold_what_the_views_hold(records, warehouse, tmp_path):
    records.run(records.graph("=g", path(3)), 2, 2**62 + 1, steps=[(0.1, 2, None)], experiment="e")
    for suffix in ("parquet", "csv"):
        save_views(warehouse, "runs", tmp_path / f"runs.{suffix}")
    assert pyarrow.parquet.read_table(tmp_path / "runs.parquet") == warehouse.query("FROM runs")
    (row,) = csv.DictReader((tmp_path / "runs.csv").read_text().splitlines())
    assert (row["graph"], row["upper"], row["verified"]) == ("'=g", str(2**62 + 1), "true")
    for _ in range(2):
        save_views(warehouse, None, tmp_path / "runs.duckdb")
    with duckdb.connect(tmp_path / "runs.duckdb") as saved:
        for view in PUBLIC_VIEWS:
            sql = f"FROM {view} ORDER BY ALL"
            assert saved.sql(sql).to_arrow_table() == warehouse.query(sql)


def test_an_export_never_replaces_a_database(records, tmp_path):
    target = tmp_path / "mine.csv"
    shutil.copy(str(records.database), target)
    with pytest.raises(BoundbookError, match="is a database"):
        save_rows(ROWS, target)
