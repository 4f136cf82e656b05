import shutil

import pytest

from boundbook.catalog.storage import revisions
from boundbook.catalog.warehouse import Warehouse
from tests.support.records import Records


@pytest.fixture
def records(database):
    return Records(database)


@pytest.fixture
def warehouse(database):
    with Warehouse(database) as opened:
        yield opened


NEXT_REVISION = """
import sqlalchemy as sa
from alembic import op
revision, down_revision = "9998", "{head}"
def upgrade():
    with op.batch_alter_table("names", recreate="{recreate}") as names:
        names.add_column(sa.Column("colour", sa.Text))
    {afterwards}
"""


@pytest.fixture
def next_release(tmp_path, monkeypatch):
    """Makes this program one with a further revision, which rebuilds a table that has children."""

    def release(database, afterwards=""):
        folder = shutil.copytree(revisions.MIGRATIONS, tmp_path / "migrations")
        script = NEXT_REVISION.format(
            head=revisions.known_revisions()[-1],
            recreate="always" if database.is_sqlite else "auto",
            afterwards=afterwards,
        )
        (folder / "versions" / "9998_colour.py").write_text(script)
        monkeypatch.setattr(revisions, "MIGRATIONS", folder)

    return release
