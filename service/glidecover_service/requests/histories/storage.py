"""Histories in Postgres. A row is never changed, so that a result that names it can be reproduced."""

from collections.abc import Mapping
from typing import Any
from uuid import UUID, uuid4

import sqlalchemy as sa

from glidecover.assumptions.history import History
from glidecover_service.platform.db import TenantDb, metadata
from glidecover_service.requests.mortality.summary import with_nulls

histories = sa.Table(
    "histories",
    metadata,
    sa.Column("id", sa.Uuid, primary_key=True),
    sa.Column("tenant", sa.Text, nullable=False),
    sa.Column("summary", sa.JSON, nullable=False),
    sa.Column("figures", sa.JSON, nullable=False),
    sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
    sa.Index("histories_newest", "tenant", "created_at", "id"),
)


def save(db: TenantDb, history: History, summary: Mapping[str, Any] | None = None) -> str:
    """Store a history, and give its id."""
    history_id = uuid4()
    figures = {name: with_nulls(values) for name, values in history.series.items()}
    figures["starts"] = history.starts.astype(str).tolist()
    with db.begin() as connection:
        connection.execute(
            histories.insert().values(
                id=history_id,
                tenant=db.tenant,
                summary=dict(summary or {}),
                figures=figures,
                created_at=sa.func.now(),
            )
        )
    return str(history_id)


def load(db: TenantDb, history_id: str) -> History | None:
    """A tenant's history. Another tenant's is as absent as one that never existed."""
    owned = (histories.c.id == UUID(history_id)) & (histories.c.tenant == db.tenant)
    with db.begin() as connection:
        figures = connection.scalar(sa.select(histories.c.figures).where(owned))
    return None if figures is None else History(**figures)
