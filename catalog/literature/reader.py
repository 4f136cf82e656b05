"""From a CSV of published bounds to claims."""

import logging
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from boundbook.catalog.common.errors import BoundbookError, UsageError, unknown
from boundbook.catalog.literature.graph_lookup import GraphLookup
from boundbook.catalog.literature.spreadsheet import BadCell
from boundbook.catalog.literature.table_file import Row, TableFile, plain
from boundbook.catalog.problems.named import definition_of, find_problem
from boundbook.catalog.published.claim import Claim, whole_bounds
from boundbook.solvers.problems import PROBLEMS
from boundbook.solvers.problems.definition import Problem

_log = logging.getLogger("boundbook")

_PARAMETERS = sorted({name for each in PROBLEMS.values() for name in each.parameters.model_fields})
_BOUNDS = ("lower", "upper", "best_known", "optimum")
_TITLES = {
    "graph": ("graph", "instance", "name", "graphname", "instancename"),
    "vertices": ("vertices", "n", "v", "nodes"),
    "edges": ("edges", "m", "e"),
    "lower": ("lower", "lowerbound", "lb"),
    "upper": ("upper", "upperbound", "ub"),
    "best_known": ("bestknown", "best", "bks"),
    "optimum": ("optimum", "opt"),
    "problem": ("problem",),
    "params": ("params",),
    "citation": ("citation", "reference", "source"),
    "method": ("method", "algorithm"),
    "seconds": ("seconds", "times"),
}


def read_claims(
    file: Path,
    problem: str | None = None,
    citation: str | None = None,
    decimal: str | None = None,
    *,
    solver_columns: Sequence[str] = (),
    catalogue: GraphLookup | None = None,
    describe: Callable[[str], Problem] = lambda name: definition_of(find_problem(name)),
) -> list[Claim]:
    """`problem` and `citation` serve the rows that have none. `decimal` is "." or ",".

    Each of `solver_columns` is the title over the values that one method found. The `catalogue`
    gives the sizes of the graphs that it has.
    """
    default = None if problem is None else describe(problem)
    parameters = sorted({*_PARAMETERS, *(default.parameters.model_fields if default else ())})
    methods = {f"column {title}": (plain(title),) for title in solver_columns}
    table = TableFile(file, _TITLES | methods, parameters)
    _check_header(table, solver_columns)
    whole = ["vertices", "edges", *(f"parameter {name}" for name in _PARAMETERS)]
    claims, skipped = [], []
    for row in table.rows([*_BOUNDS, *methods, "seconds"], whole, decimal):
        with table.at(row) as source:
            has_figures = not row.is_footer and any(
                row.exact(column) is not None for column in (*_BOUNDS, *methods)
            )
            if not has_figures:
                skipped.append(row.line)
                continue
            cited = row.cells.get("citation") or (citation or "").strip()
            for column, given in (
                ("problem", row.cells.get("problem") or default),
                ("citation", cited),
            ):
                if not given:
                    raise BadCell(f"no {column}; give it in a column, or with --{column}")
            solved = _problem_of(row, default, describe)
            instance = *_graph(row, catalogue), solved.title, row.params(solved, parameters)
            for bounds, method, seconds in _statements(row, solved, solver_columns):
                claims.append(Claim(*instance, *bounds, cited, method, seconds, source))
    if not claims:
        raise BoundbookError(f"{file}: no row has a bound.")
    if skipped:
        _log.warning(
            f"{file}: skipped {len(skipped)} rows (totals, or no bound), from line {skipped[0]}."
        )
    return claims


def _check_header(table: TableFile, solver_columns: Sequence[str]) -> None:
    for title in solver_columns:
        if f"column {title}" not in table.columns:
            raise UsageError(f"{table.file}: {unknown('column', title, table.unused)}")
    missing = ["graph"] * ("graph" not in table.columns)
    missing += ["a bound"] * (not solver_columns and not table.columns.keys() & set(_BOUNDS))
    if missing:
        raise BoundbookError(
            f"{table.file}: no column for {', '.join(missing)}. The header must have graph and one"
            f" of {', '.join(_BOUNDS)}; or name a solver's values with --solver-column TITLE."
        )


def _problem_of(row: Row, default: Problem | None, describe: Callable[[str], Problem]) -> Problem:
    name = row.cells.get("problem")
    if default is not None and name in (None, default.title):
        return default
    spelled = re.sub("[ _]", "-", str(name).lower())
    if ".py" in spelled:  # a table never makes us load code
        raise BadCell(f"problem: give {name} with --problem, and its name here")
    return describe(spelled if spelled in PROBLEMS else str(name))


def _statements(
    row: Row, problem: Problem, solver_columns: Sequence[str]
) -> Iterator[tuple[tuple[int | None, int | None], str | None, float | None]]:
    lower, upper, best, optimum = (row.exact(column) for column in _BOUNDS)
    maximises = problem.sense == "max"
    lowers = [b for b in (lower, optimum, best if maximises else None) if b is not None]
    uppers = [b for b in (upper, optimum, None if maximises else best) if b is not None]
    if lowers or uppers:
        seconds = row.number("seconds")
        bounds = whole_bounds(max(lowers, default=None), min(uppers, default=None))
        yield bounds, row.cells.get("method"), None if seconds is None else float(seconds)
    for title in solver_columns:
        if (value := row.exact(f"column {title}")) is not None:
            yield whole_bounds(*((value, None) if maximises else (None, value))), title, None


def _graph(row: Row, catalogue: GraphLookup | None) -> tuple[str, int, int]:
    """A count that is missing, or that has each edge twice, is taken from the catalogue."""
    name, n, m = row.cells.get("graph"), row.count("vertices"), row.count("edges")
    if name is None:
        raise BadCell("a claim needs its graph's name")
    namesakes = catalogue.matching(name) if catalogue else []
    fitting = [
        g for g in namesakes if n in (None, g.vertices) and m in (None, g.edges, 2 * g.edges)
    ]
    if len(fitting) > 1 and (n is None or m is None):
        raise BadCell(f"{name!r} could be {fitting[0]} or {fitting[1]}; choose with --collection")
    if fitting and (n is None or m is None or all(m != each.edges for each in fitting)):
        return fitting[0].name, fitting[0].vertices, fitting[0].edges
    if n is None or m is None:
        raise BadCell(
            f"no graph in the catalogue fits {name!r}, so the claim needs its vertices and edges;"
            " fill in both, or import the graph first"
        )
    if n >= 2**31 or 2 * m > n * (n - 1):
        raise BadCell(f"no graph here can have {n} vertices and {m} edges; check both")
    if namesakes and not any(
        g.vertices == n and g.edges in (m, n * (n - 1) // 2 - m) for g in namesakes
    ):
        _log.warning(
            f"line {row.line}: {namesakes[0]} has {namesakes[0].vertices} vertices and"
            f" {namesakes[0].edges} edges, not {n} and {m}, so it is taken for another graph. If it"
            " is the same, leave the counts out."
        )
    return name, n, m
