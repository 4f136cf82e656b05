"""A comparison's two tables."""

import pyarrow as pa
from markupsafe import Markup

from boundbook.catalog.warehouse.charts.style import Looks
from boundbook.catalog.warehouse.compare import Comparison
from boundbook.catalog.warehouse.output.tables import best_cells, brief_columns
from boundbook.dashboard.ui import cells, text
from boundbook.dashboard.ui.table import Column, Row, table

_SHARES = ("mean_gap", "primal_gap", "gap")
_MEANINGS = {
    "proved": ("proved", "Instances on which the bounds met"),
    "best": ("best", "Instances on which it found the best solution that any config found"),
    "sgm_seconds": ("seconds", "Shifted geometric mean; a failure is charged the limit"),
    "par2": ("PAR2", "Mean seconds, with a failure charged twice the limit"),
    "mean_gap": ("gap", "Mean gap between the bounds at the end"),
    "integral": ("integral", "Mean primal-dual integral, in seconds"),
    "primal_gap": ("to best", "Mean gap to the best solution that any config found"),
    "target_seconds": ("s to best", "Seconds until it had the best solution that any config found"),
    "wins": ("wins", "Against the baseline"),
    "p_value": ("p time", "Wilcoxon signed-rank test against the baseline, with Holm's correction"),
    "quality_p_value": ("p quality", "The same test on the values of the solutions"),
}


def summary(comparison: Comparison, looks: Looks) -> None:
    """The columns that the command prints, with the same values in bold."""
    rows = comparison.summary
    best: list[list[str]] = [[] for _ in range(len(rows))]
    for number, column in best_cells(rows):
        best[number].append(column)
    marked = rows.append_column("best_in", pa.array(best, pa.list_(pa.string())))
    columns = [_config(looks) if name == "config" else _score(name) for name in brief_columns(rows)]
    table("comparison", marked, columns, size=40, download=lambda: rows)


def instance_by_instance(comparison: Comparison, looks: Looks) -> None:
    columns: list[Column | str] = [cells.GRAPH, cells.PARAMS, _config(looks), "seeds"]
    columns += [Column("solved", "proved"), "lower", "upper", _score("gap"), "seconds"]
    columns += [_score("target_seconds"), cells.RUN]
    table("instances", comparison.cells, columns, title="Instance by instance", size=30)


def _score(name: str) -> Column:
    def cell(row: Row) -> object:
        value = text.percent(row[name]) if name in _SHARES else text.spell(row[name])
        is_best = name in row.get("best_in", ())
        return Markup("<strong>{}</strong>").format(value) if is_best else value

    title, meaning = _MEANINGS.get(name, (name, ""))
    return Column(name, Markup('<span title="{}">{}</span>').format(meaning, title), cell)


def _config(looks: Looks) -> Column:
    def cell(row: Row) -> Markup:
        if row["config"] not in looks:
            return Markup("<em>{}</em>").format(row["config"])
        return cells.swatch(looks[row["config"]]) + str(row["config"])

    return Column("config", cell=cell)
