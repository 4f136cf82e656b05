"""A bundle's `index.html`: tables and figures in one file, with no script and nothing to fetch."""

from collections.abc import Iterator

import pyarrow as pa
from markupsafe import Markup

from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.warehouse import Warehouse, charts
from boundbook.catalog.warehouse.charts.files import render
from boundbook.catalog.warehouse.compare import compare, untimed_configs
from boundbook.catalog.warehouse.compare.paper_table import paper_table
from boundbook.catalog.warehouse.listings import list_bounds, list_runs
from boundbook.catalog.warehouse.output.tables import brief_columns, shown_columns, with_brief
from boundbook.catalog.warehouse.selection import Selection

_MOST_ROWS = 2000
_PAGE = Markup("""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Results and certificates</title>
<style>
body {{ font: 15px/1.5 system-ui, sans-serif; color: #2b3038; max-width: 75em; margin: 2em auto; }}
body {{ padding: 0 1em; }}
table {{ border-collapse: collapse; display: block; overflow-x: auto; margin: 1em 0; }}
th, td {{ padding: .15em .7em; border-bottom: 1px solid #e8ebef; text-align: left; }}
.number {{ text-align: right; font-variant-numeric: tabular-nums; }}
svg {{ max-width: 100%; height: auto; margin-right: 2em; }}
</style>
<h1>Results and certificates</h1>
<p>To check every solution and certificate, run <code>python check.py</code> in this folder. It
needs only Python and NumPy. <code>manifest.json</code> says which files belong together.</p>
<p>Each solution is verified. An optimum is <b>certified</b> if a certificate establishes the bound
that meets it. If it is only proved, that bound is reported by the solver, and is not checked.</p>
<p>All figures are in <a href="runs.csv">runs.csv</a>, <a href="bounds.csv">bounds.csv</a> and
<a href="graphs.csv">graphs.csv</a>. <code>boundbook merge</code> reads this bundle.</p>
{}
</html>
""")


def index_page(warehouse: Warehouse) -> str:
    problems = warehouse.query("SELECT DISTINCT problem FROM stored.configs ORDER BY 1")["problem"]
    parts = (part for problem in problems.to_pylist() for part in _section(warehouse, problem))
    return _PAGE.format(Markup("\n").join(parts))


def _section(warehouse: Warehouse, problem: str) -> Iterator[Markup]:
    selection = Selection(problem)
    yield Markup("<h2>{}</h2><h3>Bounds</h3>").format(problem)
    bounds = list_bounds(warehouse, selection)
    shown = [*brief_columns(bounds), "proved", "certified"]
    yield _table(with_brief(bounds, [each for each in dict.fromkeys(shown) if each != "problem"]))
    yield from _comparison(warehouse, selection)
    yield Markup("<h3>Runs</h3>") + _table(list_runs(warehouse, selection))


def _comparison(warehouse: Warehouse, selection: Selection) -> Iterator[Markup]:
    try:
        comparison = compare(warehouse, selection, with_seeds=True)
    except BoundbookError:
        return
    yield Markup("<h3>Solvers</h3>") + _table(comparison.summary)
    yield from (Markup("<p>{}</p>").format(note) for note in comparison.notes)
    yield _table(paper_table(warehouse, comparison))
    if untimed_configs(comparison):
        return
    for kind in ("cactus", "profile") if len(comparison.configs) > 1 else ("cactus",):
        # The renderer escapes every text of a chart.
        yield Markup(render(charts.figure(kind, warehouse, comparison), "svg").decode())


def _table(rows: pa.Table) -> Markup:
    columns = shown_columns(rows.slice(0, _MOST_ROWS))
    kinds = ["number" if column.is_numeric else "text" for column in columns]
    titles = (f"{column.group} {column.title}".strip() for column in columns)
    lines = [Markup().join(map(Markup('<th class="{}">{}</th>').format, kinds, titles))]
    for texts in zip(*(column.cells for column in columns), strict=True):
        cells = [
            Markup("<b>{}</b>{}" if t.is_bold else "{}{}").format(t.plain, t.mark) for t in texts
        ]
        lines.append(Markup().join(map(Markup('<td class="{}">{}</td>').format, kinds, cells)))
    body = Markup("\n").join(Markup("<tr>{}</tr>").format(line) for line in lines)
    cut = f"The first {_MOST_ROWS:,} of {len(rows):,} rows." if len(rows) > _MOST_ROWS else ""
    return Markup("<table>{}</table>{}").format(body, cut)
