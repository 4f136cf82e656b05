"""Adding and removing a database's own claims."""

import logging
from collections.abc import Sequence

from sqlalchemy import delete, func, select

from boundbook.catalog.common.errors import BoundbookError, unknown
from boundbook.catalog.problems.stored import store_if_named
from boundbook.catalog.published.claim import Claim
from boundbook.catalog.storage.database import Database, insert_missing
from boundbook.catalog.storage.schema import claims as table
from boundbook.catalog.warehouse import Warehouse
from boundbook.catalog.warehouse.clauses import among
from boundbook.solvers.problems import has_complementary_form

_log = logging.getLogger("boundbook")


def add_claims(database: Database, claims: Sequence[Claim], problem: str = "") -> None:
    """Store those that are not there yet, and say how many found their graph.

    `problem` is the key of a user's own, which is stored with them.
    """
    rows = {claim.id: {"id": claim.id, **claim._asdict()} for claim in claims}
    count = select(func.count()).select_from(table)
    with database.write() as connection:
        store_if_named(connection, problem)
        before = connection.execute(count).scalar_one()
        insert_missing(connection, table, list(rows.values()))
        new = connection.execute(count).scalar_one() - before
    for claim in claims:
        _warn_if_doubtful(claim)
    with Warehouse(database) as warehouse:
        attached = warehouse.query(f"FROM claims WHERE attached AND {among('claim_id', rows)}")
    _log.info(
        f"{len(rows)} claims, {new} of them new. {attached.num_rows} have their graph in the"
        f" catalogue, and {len(rows) - attached.num_rows} wait for one with their name and size."
    )


def remove_claims(database: Database, citation: str) -> None:
    with database.write() as connection:
        known = connection.scalars(select(table.c.citation).distinct()).all()
        if citation not in known:
            raise BoundbookError(f"among imported claims: {unknown('citation', citation, known)}")
        removed = connection.execute(delete(table).where(table.c.citation == citation)).rowcount
    _log.info(f"Removed {removed} claims.")


def _warn_if_doubtful(claim: Claim) -> None:
    if claim.lower is not None and claim.upper is not None and claim.lower > claim.upper:
        _log.warning(
            f"{claim.source}: the lower bound {claim.lower} is above the upper bound {claim.upper};"
            " the claim is kept for `audit`, and counts nowhere else."
        )
    is_half = 4 * claim.edges == claim.vertices * (claim.vertices - 1)
    if is_half and has_complementary_form(claim.problem):
        _log.warning(
            f"{claim.source}: {claim.graph} has as many edges as its complement;"
            " check with `bounds` that the claim reached the one that you mean."
        )
