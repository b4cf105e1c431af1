"""What histories and mortality uploads have in common: a row each, a tenant's quota, listing and deletion.

A row is never changed, so whatever names it can be reproduced for as long as it stays.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal
from uuid import UUID

import sqlalchemy as sa

from glidecover.errors import InputError
from glidecover_service.platform.db import TenantDb, lock, metadata
from glidecover_service.platform.jobs.storage import UNENDED, jobs
from glidecover_service.platform.problems import Conflict, NotFound
from glidecover_service.platform.settings import get_settings, variable
from glidecover_service.requests.plans.storage import plan_versions

_UPLOAD_ID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")

StoredRow = sa.Row[*tuple[Any, ...]]


def is_upload(name: str) -> bool:
    return _UPLOAD_ID.fullmatch(name) is not None


def upload_table(name: str) -> sa.Table:
    """`summary` is the upload as lists show it, and `figures` is what the model needs."""
    return sa.Table(
        name,
        metadata,
        sa.Column("id", sa.Uuid, primary_key=True),
        sa.Column("tenant", sa.Text, nullable=False),
        sa.Column("summary", sa.JSON, nullable=False),
        sa.Column("figures", sa.JSON, nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Index(f"{name}_newest", "tenant", "created_at", "id"),
    )


@dataclass(frozen=True)
class UploadStore:
    """One kind of upload. Another tenant's is as absent as one that never existed."""

    table: sa.Table
    noun: str
    quota: Literal["max_histories", "max_mortality_uploads"]

    def add(
        self, db: TenantDb, upload_id: UUID, summary: Mapping[str, Any], figures: Mapping[str, Any]
    ) -> StoredRow:
        """Gives its `summary` and `created_at`."""
        columns, allowed = self.table.c, getattr(get_settings(), self.quota)
        insert = self.table.insert().values(
            id=upload_id, tenant=db.tenant, summary=summary, figures=figures, created_at=sa.func.now()
        )
        with db.begin() as connection:
            lock(connection, f"{self.table.name} of {db.tenant}")
            held = connection.execute(
                sa.select(sa.func.count()).where(columns.tenant == db.tenant)
            ).scalar_one()
            if held >= allowed:
                raise Conflict(
                    f"This tenant is at its limit of {allowed:,} ({variable(self.quota)}). Delete a {self.noun} "
                    "that is no longer needed."
                )
            return connection.execute(insert.returning(columns.summary, columns.created_at)).one()

    def get(self, db: TenantDb, upload_id: str) -> StoredRow | None:
        with db.begin() as connection:
            return connection.execute(sa.select(self.table).where(self._owned(db, upload_id))).first()

    def hold(self, connection: sa.Connection, db: TenantDb, upload_id: str) -> bool:
        """Whether it exists. If so, it cannot be deleted until the transaction ends."""
        query = sa.select(self.table.c.id).where(self._owned(db, upload_id))
        return connection.scalar(query.with_for_update(read=True, key_share=True)) is not None

    def exists(self, db: TenantDb, upload_id: str) -> bool:
        with db.begin() as connection:
            return connection.scalar(sa.select(self.table.c.id).where(self._owned(db, upload_id))) is not None

    def page(self, db: TenantDb, limit: int, cursor: str | None) -> tuple[list[StoredRow], str | None]:
        """A tenant's uploads, newest first, and the cursor of the next page."""
        columns = self.table.c
        query = sa.select(columns.id, columns.summary, columns.created_at).where(columns.tenant == db.tenant)
        with db.begin() as connection:
            if cursor is not None:
                last = connection.execute(query.where(self._owned(db, cursor))).first()
                if last is None:
                    raise InputError("cursor", "must be the `next_cursor` of an earlier page")
                query = query.where(sa.tuple_(columns.created_at, columns.id) < (last.created_at, last.id))
            newest = query.order_by(columns.created_at.desc(), columns.id.desc()).limit(limit + 1)
            rows = list(connection.execute(newest))
        return rows[:limit], str(rows[limit - 1].id) if rows[limit:] else None

    def delete(self, db: TenantDb, upload_id: str) -> None:
        """Refused while its id stands in any version of a plan, or in the spec of an unfinished job."""
        with db.begin() as connection:
            # Deleting first waits for any plan that is being stored with it. A refusal undoes the deletion.
            if not connection.execute(self.table.delete().where(self._owned(db, upload_id))).rowcount:
                raise NotFound(f"There is no such {self.noun}.")
            plan = connection.execute(
                sa.select(plan_versions.c.name, plan_versions.c.version)
                .where(plan_versions.c.tenant == db.tenant, _names(plan_versions.c.assumptions, upload_id))
                .limit(1)
            ).first()
            if plan is not None:
                raise Conflict(f"Version {plan.version} of the plan {plan.name} uses this {self.noun}.")
            using = sa.select(jobs.c.id).where(
                jobs.c.tenant == db.tenant, UNENDED, _names(jobs.c.spec, upload_id)
            )
            if (job := connection.scalar(using.limit(1))) is not None:
                raise Conflict(f"The job {job} uses this {self.noun}. Wait for it to end, or cancel it.")

    def _owned(self, db: TenantDb, upload_id: str) -> sa.ColumnElement[bool]:
        if not is_upload(upload_id):
            return sa.false()
        return (self.table.c.id == UUID(upload_id)) & (self.table.c.tenant == db.tenant)


def _names(document: sa.Column[Any], upload_id: str) -> sa.ColumnElement[bool]:
    """An id is unique, and has one spelling, so it needs no knowledge of where a document keeps it."""
    return sa.cast(document, sa.Text).contains(upload_id)
