"""The steps of a comparison. Each makes a temporary table that the next one reads."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import pyarrow as pa

from boundbook.catalog.common.arrow import from_rows
from boundbook.catalog.common.errors import UsageError, unknown
from boundbook.catalog.warehouse.compare import fairness
from boundbook.catalog.warehouse.compare.entrants import (
    keep_entrants,
    keep_selected,
    nothing_in_common,
)
from boundbook.catalog.warehouse.compare.grouping import keep_groups
from boundbook.catalog.warehouse.compare.summary import regressions, summary_table, tested
from boundbook.catalog.warehouse.engine import Session, Warehouse
from boundbook.catalog.warehouse.output.tables import with_brief
from boundbook.catalog.warehouse.selection import Selection

Measure = Literal["seconds", "target_seconds"]
MEASURES: dict[str, Measure] = {"proof": "seconds", "target": "target_seconds"}

_BRIEF_CELL = "graph params config solved lower upper gap"
# Ranking the instances first is quicker than sorting all their cells by name.
_CELLS = """
    WITH ranked AS (
        SELECT *, row_number() OVER (ORDER BY collection, graph, length(params), params) AS rank
        FROM compared
    )
    SELECT
        instance * 1000000 + e.place AS cell,
        e.config, r.config_id, i.* EXCLUDE (instance, target, rank), r.id AS run_id,
        c.* EXCLUDE (instance, entrant, number),
        a.lower, a.upper, a.sign * a.score AS value
    FROM cells c
    JOIN entrants e USING (entrant)
    JOIN ranked i USING (instance)
    JOIN (SELECT number, lower, upper, sign, score FROM attempts) a USING (number)
    JOIN (SELECT number, id, config_id FROM stored.runs) r USING (number)
    ORDER BY i.rank, e.place
"""
_JUDGED = """
    SELECT
        instance * 1000000 + p.place AS cell, "group",
        ['loss', 'tie', 'win'][outcome::INTEGER + 2] AS outcome
    FROM paired p JOIN grouped USING (instance) WHERE p.place IS NOT NULL
"""
_FLAGS = ("refuted", "disputed", "late", "imported")
# Of a solver that does not say whether it is exact: it stopped without a proof, or gave no bound.
_HEURISTICS = """
    SELECT e.config
    FROM attempts a
    JOIN entrants e USING (entrant)
    JOIN stored.runs r USING (number)
    JOIN stored.configs c ON c.id = r.config_id
    GROUP BY e.config, e.place
    HAVING count(a.score) > 0 AND coalesce(
        NOT any_value(c.exact),
        bool_or(r.status = 'feasible' AND NOT r.imported)
            OR count(if(a.sign = 1, r.upper, r.lower)) = 0
    )
    ORDER BY e.place
"""
_BY_INSTANCE = ("selected", "attempts", "compared", "cells")
"""Each is a view of the table `all_…`, so that it can be narrowed to some instances."""


@dataclass(frozen=True)
class Comparison:
    problem: str
    configs: list[str]
    baseline: str
    measure: Measure
    """The column of `cells` that decides wins: the time to a proof, or to the best value found."""
    summary: pa.Table
    """A row for each group and config; with several configs, the virtual best solver too."""
    cells: pa.Table
    """A row for each instance and, within it, each of `configs`, with the seeds aggregated."""
    notes: list[str]
    heuristics: list[str]
    """The configs that do not aim at a proof."""
    regressions: list[str] | None
    """Where a config is significantly worse than the baseline, or loses one of its proofs.
    None if there is no other config."""
    config_ids: dict[str, str]
    """By the name that each config has here, in the order of `configs`."""
    seeds: pa.Table | None = None
    """If asked for, a row for each run that counts."""


class Scoreboard:
    """Each config's score on each instance, which is most of a comparison's work.

    It serves any grouping and baseline, and fewer graphs too, for as long as its session is open.
    """

    def __init__(self, warehouse: Warehouse, session: Session, selection: Selection) -> None:
        self._warehouse = warehouse
        self._session = session
        self._scored = self._shown = selection
        keep_selected(session, selection.of_compared_runs(warehouse), selection.experiment)
        self._problem, self._config_ids = keep_entrants(session)
        self._configs = list(self._config_ids)
        self._keep("attempts", "compared")
        if not session.query("FROM compared LIMIT 1").num_rows:
            raise nothing_in_common(session)
        self._keep("histories", "cells")
        self._review()

    def show(self, selection: Selection) -> bool:
        """Turn to this selection, or say that it needs a scoreboard of its own."""
        if selection == self._shown:
            return True
        if self._scored not in (selection, replace(selection, graphs=(), where=None)):
            return False
        graphs = Selection(graphs=selection.graphs, where=selection.where)
        instances = f"SELECT id FROM stored.instances WHERE {graphs.of_instances(self._warehouse)}"
        self._session.keep(
            "asked", f"SELECT instance FROM instance_keys WHERE instance_id IN ({instances})"
        )
        # With one instance that all the configs ran, none of them drops out, and so no score moves.
        if not self._session.query("FROM all_compared SEMI JOIN asked USING (instance) LIMIT 1"):
            return False
        self._session.keep("shown", "FROM asked")
        for name in _BY_INSTANCE:
            self._session.keep(name, f"FROM all_{name} SEMI JOIN shown USING (instance)", "VIEW")
        self._shown = selection
        self._review()
        return True

    def compare(
        self,
        baseline: str | None = None,
        by: str | Sequence[str] | None = None,
        measure: Measure | None = None,
        shift: float = 1.0,
        with_cells: bool = True,
        with_seeds: bool = False,
    ) -> Comparison:
        if not 0 < shift < math.inf:
            raise UsageError(f"the shift must be a positive number of seconds, not {shift:g}.")
        session, notes, baseline = self._session, list(self._notes), self._baseline(baseline)
        keep_groups(session, [by] if isinstance(by, str) else by or [])
        if measure is None and self._heuristics:
            notes.append(
                f"With a heuristic among the configs ({', '.join(self._heuristics)}), wins and"
                " tests go by quality and by the time to the best value found."
            )
        measure = measure or MEASURES["target" if self._heuristics else "proof"]
        terms = {"shift": float, "baseline": str, "to_target": bool}
        session.add("terms", from_rows(terms, [(shift, baseline, measure == "target_seconds")]))
        session.keep("paired", _step("paired"))
        rows = tested(self._problem, session.query(_step("summary")))
        cells = self._judged_cells(with_cells)
        flags = [flag for flag in _FLAGS if True in cells[flag].unique().to_pylist()]
        return Comparison(
            self._problem,
            self._configs,
            baseline,
            measure,
            summary_table(rows, {measure}),
            with_brief(cells, [*_BRIEF_CELL.split(), measure, "outcome", *flags]),
            notes,
            self._heuristics,
            list(regressions(rows, baseline)) if len(self._configs) > 1 else None,
            self._config_ids,
            session.query(_step("seeds")) if with_seeds else None,
        )

    def named(self, given: str) -> str | None:
        """The config that this name stands for here."""
        if given in self._configs:
            return given
        for name, config_id in self._config_ids.items():
            if given.endswith(f" [{config_id:.6}]"):  # as a version was named in the first release
                return name
        return None

    def _baseline(self, given: str | None) -> str:
        if given is None:
            return self._configs[0]
        if (name := self.named(given)) is None:
            raise UsageError(f"--baseline: {unknown('config', given, self._configs)}")
        return name

    def _keep(self, *steps: str) -> None:
        for name in steps:
            self._session.keep(f"all_{name}", _step(name))
            self._session.keep(name, f"FROM all_{name}", "VIEW")

    def _review(self) -> None:
        """Work out what depends on the instances that are shown, but on no grouping."""
        self._cells: pa.Table | None = None
        self._notes = list(fairness.notes(self._session))
        if older := len(self._scored.outdated_configs(self._warehouse)):
            self._notes.append(
                f"Older versions of a solver are left out ({older}); --all-versions compares them."
            )
        self._heuristics = self._session.query(_HEURISTICS)["config"].to_pylist()

    def _judged_cells(self, wanted: bool) -> pa.Table:
        """The cells, each with its group and its outcome against the baseline."""
        import pyarrow.compute as pc

        limit = "" if wanted else "LIMIT 0"
        cells = self._cells or self._session.query(f"{_CELLS} {limit}")
        self._cells = cells if wanted else self._cells
        judged = self._session.query(f"{_JUDGED} {limit}")
        judged = judged.take(pc.index_in(cells["cell"], judged["cell"].combine_chunks()))
        cells = cells.add_column(cells.column_names.index("run_id"), "group", judged["group"])
        return cells.append_column("outcome", judged["outcome"]).drop_columns("cell")


def _step(name: str) -> str:
    return Path(__file__).with_name(f"{name}.sql").read_text(encoding="utf-8")
