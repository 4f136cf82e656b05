"""Edge weights, users' own problems, imported results and certificates. It only adds."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    _add_edge_weights()


def _add_edge_weights() -> None:
    op.add_column("graphs", sa.Column("weighted_pairs", sa.BigInteger()))
    op.add_column("graphs", sa.Column("positive_weight", sa.BigInteger()))
