"""Solved constrained tables, and the count of each tenant's solves."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "solved_tables",
        sa.Column("digest", sa.Text, primary_key=True),
        sa.Column("content", sa.LargeBinary, nullable=False),
        sa.Column("used_at", sa.DateTime(timezone=True), nullable=False),
    )
    # Floating-point numbers hardly compress, and trying takes a good part of a solve's time.
    op.execute("ALTER TABLE solved_tables ALTER content SET STORAGE EXTERNAL")
    op.create_table(
        "table_solves",
        sa.Column("id", sa.BigInteger, sa.Identity(), primary_key=True),
        sa.Column("tenant", sa.Text, nullable=False),
        sa.Column("started_at", sa.DateTime(timezone=True), nullable=False),
    )
    op.create_index("table_solves_recent", "table_solves", ["tenant", "started_at"])
