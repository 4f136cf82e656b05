"""A copy of the database with the selected runs alone, and without paths or passwords."""

import sqlite3
from collections.abc import Collection
from contextlib import closing
from pathlib import Path

from sqlalchemy import Connection, delete, select, update

from boundbook.catalog.bundle.privacy import remove_private_text
from boundbook.catalog.common.errors import BoundbookError
from boundbook.catalog.storage import schema
from boundbook.catalog.storage.backup import back_up
from boundbook.catalog.storage.database import Database, in_batches, start_generation
from boundbook.catalog.storage.opening import open_database, upgraded_copy
from boundbook.catalog.warehouse import Warehouse
from boundbook.catalog.warehouse.selection import Selection


def make_excerpt(database: Database, selection: Selection, file: Path) -> int:
    """Returns the number of its runs."""
    with _copy_of(database, file) as copy:
        with Warehouse(copy, cached=False) as warehouse:
            chosen = f"FROM internal.numbered_runs WHERE {selection.of_runs(warehouse, True)}"
            # The certificates for the chosen instances come along, whoever asked for them. So do
            # the runs that refute chosen ones, without which a false proof would stand again.
            kept = warehouse.query(f"""
                SELECT number FROM stored.runs
                WHERE ended_at IS NOT NULL AND (
                    number IN (SELECT number {chosen})
                    OR id IN (
                        SELECT refuted_by FROM internal.doubted_runs
                        WHERE number IN (SELECT number {chosen})
                    )
                    OR (
                        number IN (SELECT run_number FROM stored.certificates)
                        AND instance_id IN (SELECT instance_id {chosen})
                    )
                )
            """)["number"].to_pylist()
        if not kept:
            raise BoundbookError("no ended run is selected, so there is nothing to bundle.")
        with copy.write() as connection:
            _keep_only(connection, set(kept), selection)
            remove_private_text(connection, database)
            start_generation(connection)
        if selection != Selection():
            _keep_attached_claims(copy)
    return len(kept)


def take_out_certificates(file: Path) -> None:
    """They are files of the bundle. Vacuuming also wipes all that was deleted before."""
    with closing(sqlite3.connect(file, isolation_level=None)) as connection:
        connection.execute("UPDATE certificates SET content = x''")
        connection.execute("VACUUM")


def _copy_of(database: Database, file: Path) -> Database:
    if database.is_sqlite:  # an archived one may be of an older revision
        return upgraded_copy(Path(str(database)), file)
    back_up(database, file)
    return open_database(file)


def _keep_only(connection: Connection, kept: Collection[int], selection: Selection) -> None:
    runs, configs, names = schema.runs.c, schema.configs.c, schema.names.c
    for some in in_batches(set(connection.scalars(select(runs.number))).difference(kept)):
        connection.execute(delete(schema.runs).where(runs.number.in_(some)))
    # A damaged run goes along as the invalid run that the views show.
    damaged = update(schema.runs).where(runs.damage.is_not(None))
    invalid = {"status": "invalid", "verified": False, "lower": None, "upper": None}
    connection.execute(damaged.values(**invalid, message=runs.damage, damage=None))
    connection.execute(delete(schema.campaigns))
    if selection.experiment is not None:
        others = schema.experiments.c.name != selection.experiment
        connection.execute(delete(schema.experiments).where(others))
    unused = [
        (schema.instances.c.id, runs.instance_id),
        (schema.solver_files.c.config_id, runs.config_id),
        (configs.id, runs.config_id),
        (schema.machines.c.id, runs.machine_id),
        (schema.problems.c.key, configs.problem),
        (schema.experiments.c.name, schema.experiment_runs.c.experiment),
    ]
    if selection != Selection():
        unused += [(names.id, runs.name_id), (schema.graphs.c.hash, names.graph_hash)]
    for key, reference in unused:
        used = select(reference).where(reference.is_not(None))
        connection.execute(delete(key.table).where(key.not_in(used)))


def _keep_attached_claims(copy: Database) -> None:
    with Warehouse(copy, cached=False) as warehouse:
        waiting = warehouse.query("SELECT claim_id FROM claims WHERE NOT attached")["claim_id"]
    with copy.write() as connection:
        for some in in_batches(waiting.to_pylist()):
            connection.execute(delete(schema.claims).where(schema.claims.c.id.in_(some)))
