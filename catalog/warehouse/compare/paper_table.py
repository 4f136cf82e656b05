"""The table of a paper: a row for each instance, and a group of columns for each solver."""

import itertools
import statistics
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import pyarrow as pa

from boundbook.catalog.common.arrow import from_rows
from boundbook.catalog.common.errors import UsageError, unknown
from boundbook.catalog.common.text import instance_name
from boundbook.catalog.warehouse.clauses import among, literal
from boundbook.catalog.warehouse.compare.scoreboard import Comparison
from boundbook.catalog.warehouse.engine import Warehouse
from boundbook.catalog.warehouse.output.layout import Layout
from boundbook.catalog.warehouse.output.tables import with_best, with_brief, with_layout

Row = dict[str, Any]

LEGEND = (
    "A star marks a proof, and *? a disputed one. Hits are the seeds that reach the solver's own"
    " best, in the mean time shown. An exact solver's bounds and time are medians over its seeds."
)
_OF_AN_INSTANCE = {"n": int, "m": int, "best_known": int}
_OF_A_SOLVER = {
    **{"best": int, "mean": float, "worst": int, "hits": int, "seeds": int},
    **{"time_to_best": float, "lower": int, "upper": int, "gap": float, "time": float},
    **{"proved": int, "wins": int},
}
COLUMNS = [*_OF_AN_INSTANCE, *_OF_A_SOLVER]
_OF_A_HEURISTIC = ("best", "mean", "hits", "time_to_best")
_OF_AN_EXACT_SOLVER = ("lower", "upper", "gap", "time")
_TITLES = {"best_known": "known", "time_to_best": "time", "gap": "gap %"}

_INSTANCES = """
    SELECT
        i.id AS instance_id, p.sign, g.vertices AS n, g.edges AS m,
        if(p.sign = 1, greatest(b.lower, b.published_lower), least(b.upper, b.published_upper))
            AS best_known
    FROM stored.instances i
    JOIN internal.problems p USING (problem)
    JOIN stored.graphs g ON g.hash = i.graph_hash
    LEFT JOIN internal.all_bounds b ON b.instance_id = i.id
    WHERE {}
"""
_PUBLISHED = """
    SELECT
        q.instance_id, q.sign,
        internal.figure(max(c.solution), q.sign, q.total) AS value,
        internal.figure(min(c.bound), q.sign, q.total) AS bound,
        max(c.seconds) AS time
    FROM internal.questions q
    JOIN internal.claim_questions c USING (family, flipped, problem, params)
    WHERE c.consistent AND c.method = {} AND {}
    GROUP BY q.instance_id, q.sign, q.total
"""


class _Solver(NamedTuple):
    name: str
    columns: Sequence[str]
    results: dict[str, Row]
    """By instance id."""


def paper_table(
    warehouse: Warehouse,
    comparison: Comparison,
    columns: Sequence[str] = (),
    published: Sequence[str] = (),
) -> pa.Table:
    """The comparison must have its seeds. `published` names methods of the claims."""
    columns = [name.strip().replace("-", "_") for each in columns for name in each.split(",")]
    for name in set(columns) - set(COLUMNS):
        raise UsageError(f"--columns: {unknown('column', name, COLUMNS)}")
    names = _instance_names(comparison.cells)
    facts = warehouse.query(_INSTANCES.format(among("i.id", names))).to_pylist()
    known = {row["instance_id"]: row for row in facts}
    solvers = [*_ours(comparison), *(_published(warehouse, each, names) for each in published)]
    if chosen := [name for name in columns if name in _OF_A_SOLVER]:
        solvers = [solver._replace(columns=chosen) for solver in solvers]
    leading = [name for name in columns if name in _OF_AN_INSTANCE] or list(_OF_AN_INSTANCE)
    instances = [known[instance_id] | {"instance": name} for instance_id, name in names.items()]
    return _assembled(instances, leading, solvers)


def _instance_names(cells: pa.Table) -> dict[str, str]:
    """By id. Namesakes from different collections are given with those."""
    rows = cells.select(["instance_id", "collection", "graph", "params"]).to_pylist()
    uses = Counter(graph for graph, _ in {(row["graph"], row["collection"]) for row in rows})
    return {
        row["instance_id"]: f"{row['collection']}/" * (uses[row["graph"]] > 1)
        + instance_name(row["graph"], row["params"])
        for row in rows
    }


def _ours(comparison: Comparison) -> Iterator[_Solver]:
    assert comparison.seeds is not None
    runs = defaultdict[tuple[str, str], list[Row]](list)
    for run in comparison.seeds.to_pylist():
        runs[run["config"], run["instance_id"]].append(run)
    results = defaultdict[str, dict[str, Row]](dict)
    for cell in comparison.cells.to_pylist():
        config, instance = cell["config"], cell["instance_id"]
        # Not the cell's own bounds, which a late run may have reached after its limit.
        median = next(run for run in runs[config, instance] if run["run_id"] == cell["run_id"])
        results[config][instance] = _over_seeds(runs[config, instance]) | {
            "lower": median["value" if median["sign"] > 0 else "bound"],
            "upper": median["bound" if median["sign"] > 0 else "value"],
            "gap": 100 * cell["gap"],
            "time": cell["seconds"] if cell["timed"] else None,
            "proved": int(cell["solved"]),
            "disputed": cell["disputed"],
        }
    for config in comparison.configs:
        is_heuristic = config in comparison.heuristics
        yield _Solver(
            config, _OF_A_HEURISTIC if is_heuristic else _OF_AN_EXACT_SOLVER, results[config]
        )


def _over_seeds(runs: Sequence[Row]) -> Row:
    values = sorted(
        (r["value"] for r in runs if r["value"] is not None), reverse=runs[0]["sign"] > 0
    )
    if not values:
        return {"hits": 0, "seeds": len(runs)}
    times = [run["found_at"] for run in runs if run["value"] == values[0]]
    return {
        "best": values[0],
        # A mean without the seeds that found nothing would flatter.
        "mean": statistics.fmean(values) if len(values) == len(runs) else None,
        "worst": values[-1] if len(values) == len(runs) else None,
        "hits": len(times),
        "seeds": len(runs),
        "time_to_best": None if None in times else statistics.fmean(times),
    }


def _published(warehouse: Warehouse, method: str, instances: dict[str, str]) -> _Solver:
    query = _PUBLISHED.format(literal(method), among("q.instance_id", instances))
    results = {}
    for row in warehouse.query(query).to_pylist():
        value, bound = row["value"], row["bound"]
        lower, upper = (value, bound) if row["sign"] > 0 else (bound, value)
        result = {"best": value, "lower": lower, "upper": upper, "time": row["time"]}
        results[row["instance_id"]] = result | {"proved": int(value == bound)}
    if not results:
        methods = warehouse.query("SELECT DISTINCT method FROM internal.claim_questions")
        known = filter(None, methods["method"].to_pylist())
        raise UsageError(f"--published: on these instances, {unknown('method', method, known)}")
    has_bounds = any(None not in (row["lower"], row["upper"]) for row in results.values())
    columns = ["lower", "upper"] if has_bounds else ["best"]
    columns += ["time"] * any(row["time"] is not None for row in results.values())
    return _Solver(f"{method} (published)", columns, results)


def _assembled(instances: list[Row], leading: list[str], solvers: list[_Solver]) -> pa.Table:
    kinds: dict[str, type] = {"instance": str, **dict.fromkeys(leading, int)}
    layout = Layout(keys=1, has_total=True)
    layout.titles.update({name: _TITLES.get(name, name) for name in kinds})
    for solver in solvers:
        # Programs get the stars and the bold type as numbers.
        for name in dict.fromkeys([*solver.columns, "proved", "wins"]):
            column = f"{solver.name} {name}"
            kinds[column] = _OF_A_SOLVER[name]
            if name in solver.columns:
                layout.titles[column], layout.groups[column] = _TITLES.get(name, name), solver.name
    bold: list[tuple[int, str]] = []
    for number, row in enumerate(instances):
        results = [solver.results.get(row["instance_id"], {}) for solver in solvers]
        scores = [row["sign"] * r["best"] for r in results if r.get("best") is not None]
        times = [r["time"] for r in results if r.get("proved") and r["time"] is not None]
        for solver, result in zip(solvers, results, strict=True):
            wins = result.get("best") is not None and row["sign"] * result["best"] == max(scores)
            row |= {f"{solver.name} {k}": v for k, v in (result | {"wins": int(wins)}).items()}
            value = f"{solver.name} {_value_column(solver, row['sign'])}"
            bold += [(number, value)] * wins
            if result.get("proved"):
                layout.marks.append((number, value, "*?" if result.get("disputed") else "*"))
                if result["time"] is not None and f"{result['time']:.2f}" == f"{min(times):.2f}":
                    bold.append((number, f"{solver.name} time"))
    total = _total(instances, kinds)
    for solver in solvers:
        _count_in_the_last_row(layout, len(instances), solver, instances[0]["sign"], total)
    rows = from_rows(kinds, [[row.get(name) for name in kinds] for row in [*instances, total]])
    return with_layout(with_best(with_brief(rows, list(layout.titles)), bold), layout)


def _value_column(solver: _Solver, sign: int) -> str:
    """The one that has the solution's value, and so the bold type and the star."""
    candidates = ("best", "lower" if sign > 0 else "upper", *solver.columns)
    return next(name for name in candidates if name in solver.columns)


def _total(instances: list[Row], kinds: dict[str, type]) -> Row:
    """Sums, and the mean of the gaps. A column with a hole has none."""
    total: Row = {"instance": "total"}
    for column in itertools.islice(kinds, 1, None):
        values = [row.get(column) for row in instances]
        if column.endswith(" proved"):
            total[column] = sum(filter(None, values))
        elif None not in values and column not in ("n", "m"):
            figure = sum(filter(None, values))
            figure = figure / len(values) if column.endswith(" gap") else figure
            total[column] = figure if abs(figure) < 2**63 else None
    return total


def _count_in_the_last_row(
    layout: Layout, row: int, solver: _Solver, sign: int, total: Row
) -> None:
    """People are told how often it wins and proves, where a sum of values would say little."""
    value = _value_column(solver, sign)
    if value in ("best", "lower", "upper"):
        layout.texts.append((row, f"{solver.name} {value}", f"{total[f'{solver.name} wins']} best"))
    for bound in {"lower", "upper"} & set(solver.columns) - {value}:
        layout.texts.append((row, f"{solver.name} {bound}", f"{total[f'{solver.name} proved']}*"))
