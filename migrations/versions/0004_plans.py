"""Stored plans."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "plan_versions",
        sa.Column("tenant", sa.Text, primary_key=True),
        sa.Column("name", sa.Text(collation="C"), primary_key=True),
        sa.Column("version", sa.Integer, primary_key=True),
        sa.Column("assumptions", sa.JSON, nullable=False),
        sa.Column("pinned", sa.JSON, nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
    )
