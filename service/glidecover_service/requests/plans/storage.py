"""The table of plan versions. Rows are only ever added."""

import time
from typing import Any

import sqlalchemy as sa

from glidecover_service.platform.db import TenantDb, lock, metadata
from glidecover_service.platform.problems import UnknownName

TRUSTED_SECONDS = 0.25
"""How long a server may go on advising from a plan that it has read."""

plan_versions = sa.Table(
    "plan_versions",
    metadata,
    sa.Column("tenant", sa.Text, primary_key=True),
    # Pages follow the names' byte order, whatever the database's locale.
    sa.Column("name", sa.Text(collation="C"), primary_key=True),
    sa.Column("version", sa.Integer, primary_key=True),
    # As they were sent.
    sa.Column("assumptions", sa.JSON, nullable=False),
    # The presets and the defaults in force when the version was stored.
    sa.Column("pinned", sa.JSON, nullable=False),
    sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
)


def outlast_trust() -> None:
    """Call this after committing a plan's next version. Once it returns, every server advises from that one."""
    time.sleep(TRUSTED_SECONDS)


def store_with_member_file(db: TenantDb, name: str, member_file: dict[str, Any]) -> int:
    """Store and number a version that differs only in how files are read. It keeps the figures that were pinned."""
    named = (plan_versions.c.tenant == db.tenant) & (plan_versions.c.name == name)
    with db.begin() as connection:
        lock(connection, f"plan {name} of {db.tenant}")
        query = sa.select(plan_versions).where(named).order_by(plan_versions.c.version.desc()).limit(1)
        latest = connection.execute(query).mappings().first()
        if latest is None:
            raise UnknownName("plan", "there is no stored plan of this name")
        version: int = latest["version"] + 1
        changes = {
            "version": version,
            "assumptions": latest["assumptions"] | {"member_file": member_file},
            "created_at": sa.func.clock_timestamp(),
        }
        connection.execute(plan_versions.insert().values(dict(latest) | changes))
    outlast_trust()
    return version
