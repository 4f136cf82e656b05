"""What lies behind a comparison: the instances of each count, and why there may be none."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from boundbook.catalog.common.errors import UsageError
from boundbook.catalog.warehouse.browse.graphs import graph_condition
from boundbook.catalog.warehouse.browse.live_warehouse import LiveWarehouse
from boundbook.catalog.warehouse.compare import VIRTUAL_BEST, Comparison
from boundbook.catalog.warehouse.compare.entrants import COMPARABLE
from boundbook.catalog.warehouse.selection import Selection

COUNTS = {
    "instances": pc.scalar(True),
    "proved": pc.field("solved"),
    "best": pc.field("reached"),
    "failures": pc.field("failures") > 0,
    "wins": pc.field("outcome") == "win",
    "ties": pc.field("outcome") == "tie",
    "losses": pc.field("outcome") == "loss",
    "disputed": pc.field("disputed"),
}
"""The columns of the summary that count, and the cells that each counts."""


def counted_cells(
    comparison: Comparison, count: str, config: str | None, group: str | None
) -> pa.Table:
    """The cells behind one number of the summary."""
    condition = COUNTS.get(count, pc.scalar(False))
    if group is not None:
        condition &= pc.field("group") == group
    if config not in (None, VIRTUAL_BEST):
        condition &= pc.field("config") == config
    cells = comparison.cells.filter(condition)
    if config == VIRTUAL_BEST:
        fastest_first = pc.sort_indices(cells[comparison.measure]).to_numpy()
        instances = cells["instance_id"].take(fastest_first).combine_chunks()
        cells = cells.take(np.sort(fastest_first[pc.index_in(instances.unique(), instances)]))
    return cells


def beside_the_baseline(comparison: Comparison, cells: pa.Table) -> pa.Table:
    """These cells, with the value and the time of the baseline on the same instance."""
    sources = {"baseline_value": "value", "baseline_seconds": comparison.measure}
    theirs = comparison.cells.select(["config", "instance_id", *sources.values()])
    theirs = theirs.filter(pc.field("config") == comparison.baseline)
    theirs = theirs.take(pc.index_in(cells["instance_id"], theirs["instance_id"].combine_chunks()))
    for name, source in sources.items():
        cells = cells.append_column(name, theirs[source])
    return cells


def why_empty(
    live: LiveWarehouse, selection: Selection, collection: str | None, search: str | None
) -> str | None:
    """Names the first filter that leaves no run to compare. None if some are left."""
    for narrowed, complaint in _step_by_step(selection, collection, search):
        try:
            where = narrowed.of_runs(live.warehouse, numbered=True)
        except UsageError:
            return complaint
        sql = f"SELECT 1 FROM internal.numbered_runs WHERE {where} AND {COMPARABLE} LIMIT 1"
        if not live.values(sql):
            return complaint
    return None


def _step_by_step(
    whole: Selection, collection: str | None, search: str | None
) -> Iterator[tuple[Selection, str]]:
    selection, runs = Selection(whole.problem), f"no ended run of {whole.problem}"
    yield selection, f"The filter Problem leaves nothing: there is {runs}."
    if whole.experiment is not None:
        selection = replace(selection, experiment=whole.experiment)
        runs += f" in the experiment {whole.experiment}"
        yield selection, f"The filter Experiment leaves nothing: there is {runs}."
    if collection is not None:
        selection = replace(selection, where=graph_condition(collection, None))
        runs += f" in the collection {collection}"
        yield selection, f"The filter Collection leaves nothing: there is {runs}."
    if search is not None:
        selection = replace(selection, where=graph_condition(collection, search))
        runs += f" on a graph like {search}"
        yield selection, f"The filter Graph leaves nothing: there is {runs}."
    for config in whole.configs:
        complaint = f"The filter Configs finds nothing for {config}: it has {runs}."
        yield replace(selection, configs=[config]), complaint
