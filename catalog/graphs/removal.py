"""Removing names, with the graphs and runs that only they hold; experiments; and runs."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Column, Connection, Row, Select, bindparam, delete, select, update

from boundbook.catalog.common.errors import BoundbookError, unknown
from boundbook.catalog.common.text import counted
from boundbook.catalog.graphs.names import NAMES, Name
from boundbook.catalog.storage.database import Database, in_batches, start_generation
from boundbook.catalog.storage.schema import (
    campaigns,
    derivations,
    experiment_runs,
    experiments,
    graphs,
    instances,
    names,
    runs,
)


@dataclass(frozen=True)
class Removal:
    heirs: dict[int, int | None]  # for each name that goes, its graph's oldest name that stays
    graphs: set[str]
    experiments: set[str]
    runs: set[int]

    def __str__(self) -> str:
        counts = {"name": self.heirs, "graph": self.graphs, "experiment": self.experiments}
        parts = [counted(len(items), thing) for thing, items in counts.items() if items]
        return " and ".join(filter(None, [", ".join(parts), counted(len(self.runs), "run")]))


def names_in(database: Database, collections: Iterable[str]) -> list[Name]:
    with database.read() as connection:
        every = [Name(*row) for row in connection.execute(NAMES)]
    wanted, known = set(collections), {name.collection for name in every}
    for collection in sorted(wanted - known):
        raise BoundbookError(unknown("collection", collection, known))
    return [name for name in every if name.collection in wanted]


def remove(
    database: Database,
    chosen: Sequence[Name] = (),
    experiment_names: Sequence[str] = (),
    *,
    agree: Callable[[Removal], bool],
    keep_runs: bool = False,
) -> Removal:
    """Remove all or nothing. `agree` is asked first if runs would go.

    An experiment takes along the runs that serve no other, unless `keep_runs`.
    """
    with database.read() as connection:
        agreed = _plan(connection, chosen, set(experiment_names), keep_runs)
    if agreed.runs and not agree(agreed):
        raise BoundbookError("nothing was removed.")
    with database.write() as connection:
        removal = _plan(connection, chosen, set(experiment_names), keep_runs)
        if not removal.runs <= agreed.runs:
            raise BoundbookError(
                "more runs have come meanwhile, so nothing was removed; try again."
            )
        _carry_out(connection, removal)
    return removal


def remove_runs(
    database: Database, numbers: Collection[int], *, agree: Callable[[Removal], bool]
) -> Removal:
    """Remove all or nothing, if `agree` does."""
    removal = Removal({}, set(), set(), set(numbers))
    with database.read() as connection:
        found = _having(connection, select(runs.c.id, runs.c.ended_at), runs.c.number, numbers)
    for run in found:
        if run.ended_at is None:
            raise BoundbookError(f"run {run.id} is under way; stop it, or wait for its end.")
    if not agree(removal):
        raise BoundbookError("nothing was removed.")
    with database.write() as connection:
        _carry_out(connection, removal)
    return removal


def _plan(
    connection: Connection, chosen: Sequence[Name], going: set[str], keep_runs: bool
) -> Removal:
    ids, hashes = {name.id for name in chosen}, {name.graph_hash for name in chosen}
    siblings = _having(
        connection, select(names.c.id, names.c.graph_hash), names.c.graph_hash, hashes
    )
    oldest = {row.graph_hash: row.id for row in sorted(siblings, reverse=True) if row.id not in ids}
    heirs = {name.id: oldest.get(name.graph_hash) for name in chosen}
    under_names = _having(
        connection, select(runs.c.number, runs.c.name_id, runs.c.ended_at), runs.c.name_id, ids
    )
    if any(run.ended_at is None for run in under_names):
        raise BoundbookError(
            "runs on these graphs are under way; stop them, or wait for their end."
        )
    numbers = {run.number for run in under_names if heirs[run.name_id] is None}
    if going:
        own = _runs_only_of(connection, going)
        numbers |= set() if keep_runs else own
    return Removal(heirs, hashes - set(oldest), going, numbers)


def _runs_only_of(connection: Connection, going: set[str]) -> set[int]:
    known = set(connection.scalars(select(experiments.c.name)))
    for name in sorted(going - known):
        raise BoundbookError(unknown("experiment", name, known))
    under_way = select(campaigns.c.experiment).where(campaigns.c.ended_at.is_(None))
    for name in sorted(going & set(connection.scalars(under_way))):
        raise BoundbookError(f"the experiment {name} is under way; stop it, or wait for its end.")
    member, is_going = select(experiment_runs.c.run_number), experiment_runs.c.experiment.in_(going)
    ended = select(runs.c.number).where(runs.c.ended_at.is_not(None))
    own = ended.where(runs.c.number.in_(member.where(is_going).except_(member.where(~is_going))))
    return set(connection.scalars(own))


def _carry_out(connection: Connection, removal: Removal) -> None:
    _delete(connection, runs.c.number, removal.runs)
    if moves := [{"old": old, "heir": heir} for old, heir in removal.heirs.items() if heir]:
        old, heir = (
            bindparam("old", type_=names.c.id.type),
            bindparam("heir", type_=names.c.id.type),
        )
        connection.execute(update(runs).where(runs.c.name_id == old).values(name_id=heir), moves)
        # A younger heir might descend from the child, and lineage must not go round.
        children = update(derivations).where(
            derivations.c.parent_id == old, derivations.c.name_id > heir
        )
        connection.execute(children.values(parent_id=heir), moves)
    _delete(connection, names.c.id, removal.heirs)
    _delete(connection, instances.c.graph_hash, removal.graphs)
    _delete(connection, graphs.c.hash, removal.graphs)
    _delete(connection, experiments.c.name, removal.experiments)
    start_generation(connection)


def _having(
    connection: Connection,
    query: Select[*tuple[Any, ...]],
    column: Column[Any],
    keys: Collection[Any],
) -> list[Row[*tuple[Any, ...]]]:
    queries = (query.where(column.in_(some)) for some in in_batches(keys))
    return [row for each in queries for row in connection.execute(each)]


def _delete(connection: Connection, column: Column[Any], keys: Collection[Any]) -> None:
    for some in in_batches(keys):
        connection.execute(delete(column.table).where(column.in_(some)))
