"""Edge weights, users' own problems, imported results and certificates. It only adds."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    _add_edge_weights()
    _add_versions()
    _add_problems()
    _add_solver_files()
    _add_certificates()
    _add_progress()
    op.add_column(
        "runs", sa.Column("imported", sa.Boolean(), nullable=False, server_default=sa.false())
    )
    op.add_column("runs", sa.Column("damage", sa.Text()))


def _add_edge_weights() -> None:
    op.add_column("graphs", sa.Column("weighted_pairs", sa.BigInteger()))
    op.add_column("graphs", sa.Column("positive_weight", sa.BigInteger()))


def _add_versions() -> None:
    op.add_column("configs", sa.Column("first_used_at", sa.Double()))
    connection = op.get_bind()
    first_runs = "SELECT config_id, min(started_at) AS moment FROM runs GROUP BY config_id"
    if rows := [dict(row) for row in connection.execute(sa.text(first_runs)).mappings()]:
        connection.execute(
            sa.text("UPDATE configs SET first_used_at = :moment WHERE id = :config_id"), rows
        )


def _add_problems() -> None:
    op.create_table(
        "problems",
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("is_current", sa.Boolean(), nullable=False),
        sa.Column("checksum", sa.Text(), nullable=False),
        sa.Column("sense", sa.Text(), nullable=False),
        sa.Column("uses_edge_weights", sa.Boolean(), nullable=False),
        sa.Column("traits", sa.Text(), nullable=False),
        sa.Column("origin", sa.Text()),
        sa.Column("source", sa.LargeBinary(), nullable=False),
        sa.CheckConstraint("sense IN ('min', 'max')", name=op.f("ck_problems_sense")),
        sa.PrimaryKeyConstraint("key", name=op.f("pk_problems")),
    )


def _add_solver_files() -> None:
    op.create_table(
        "solver_files",
        sa.Column("config_id", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(
            ["config_id"], ["configs.id"], name=op.f("fk_solver_files_config_id")
        ),
        sa.PrimaryKeyConstraint("config_id", "name", name=op.f("pk_solver_files")),
    )


def _add_certificates() -> None:
    op.create_table(
        "certificates",
        sa.Column("run_number", sa.BigInteger(), nullable=False),
        sa.Column("bound", sa.BigInteger(), nullable=False),
        sa.Column("size", sa.BigInteger(), nullable=False),
        sa.Column("check_seconds", sa.Double(), nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(
            ["run_number"],
            ["runs.number"],
            name=op.f("fk_certificates_run_number"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("run_number", name=op.f("pk_certificates")),
    )


def _add_progress() -> None:
    op.create_table(
        "progress",
        sa.Column("run_number", sa.BigInteger(), nullable=False),
        sa.Column("history", sa.Text(), nullable=False),
        sa.Column("end_of_log", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["run_number"], ["runs.number"], name=op.f("fk_progress_run_number"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("run_number", name=op.f("pk_progress")),
    )
