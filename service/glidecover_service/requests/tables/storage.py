"""Solved tables in Postgres, and the count of each tenant's solves.

A table depends on assumptions alone and is found by their digest, so tenants share it: nobody can ask for one
without already knowing all that went into it.
"""

from datetime import timedelta

import sqlalchemy as sa

from glidecover_service.platform.db import TenantDb, lock, metadata
from glidecover_service.platform.problems import TooManyRequests
from glidecover_service.platform.settings import get_settings, variable

solved_tables = sa.Table(
    "solved_tables",
    metadata,
    sa.Column("digest", sa.Text, primary_key=True),
    sa.Column("content", sa.LargeBinary, nullable=False),
    sa.Column("used_at", sa.DateTime(timezone=True), nullable=False),
)

table_solves = sa.Table(
    "table_solves",
    metadata,
    sa.Column("id", sa.BigInteger, sa.Identity(), primary_key=True),
    sa.Column("tenant", sa.Text, nullable=False),
    sa.Column("started_at", sa.DateTime(timezone=True), nullable=False),
    sa.Index("table_solves_recent", "tenant", "started_at"),
)

_HOUR = timedelta(hours=1)
# Reading a value takes several times its size in memory, and the connection keeps some of that for good.
_PIECE_BYTES = 4 * 2**20


def fetch(connection: sa.Connection, digest: str) -> bytearray | None:
    """A stored table, which then counts as newly used."""
    mine, content = solved_tables.c.digest == digest, bytearray()
    from_start = sa.func.substr(
        solved_tables.c.content, sa.bindparam("start", type_=sa.Integer), _PIECE_BYTES
    )
    while piece := connection.scalar(sa.select(from_start).where(mine), {"start": len(content) + 1}):
        content += piece
    if piece is None:  # It was never stored, or was dropped between two pieces.
        return None
    free = sa.select(solved_tables.c.digest).where(mine).with_for_update(skip_locked=True)
    connection.execute(
        solved_tables.update()
        .where(solved_tables.c.digest.in_(free))
        .values(used_at=sa.func.clock_timestamp())
    )
    return content


def store(connection: sa.Connection, digest: str, content: bytes) -> None:
    """Keep a table, and drop the longest unused of those that no longer fit."""
    connection.execute(
        solved_tables.insert().values(digest=digest, content=content, used_at=sa.func.clock_timestamp())
    )
    lock(connection, "drop solved tables")
    newer = sa.func.sum(sa.func.octet_length(solved_tables.c.content)).over(
        order_by=solved_tables.c.used_at.desc()
    )
    sizes = sa.select(solved_tables.c.digest, newer.label("with_newer")).subquery()
    excess = sa.select(sizes.c.digest).where(sizes.c.with_newer > int(get_settings().table_storage_bytes))
    # The newest stays even if it alone is too large, since other processes are waiting to read it.
    connection.execute(
        solved_tables.delete().where(solved_tables.c.digest.in_(excess), solved_tables.c.digest != digest)
    )


def count_solve(db: TenantDb) -> None:
    """Raises TooManyRequests where the tenant has had its share for the hour."""
    allowed, mine = get_settings().max_solves_per_hour, table_solves.c.tenant == db.tenant
    with db.begin() as connection:
        lock(connection, f"solves of {db.tenant}")
        connection.execute(
            table_solves.delete().where(mine, table_solves.c.started_at <= sa.func.now() - _HOUR)
        )
        recent = sa.select(sa.func.count(), sa.func.min(table_solves.c.started_at), sa.func.now())
        count, oldest, now = connection.execute(recent.where(mine)).one()
        if count >= allowed:
            raise TooManyRequests(
                f"This tenant is at its limit of {allowed:,} new constrained tables an hour "
                f"({variable('max_solves_per_hour')}). Assumptions that have been solved before still get answers.",
                headers={"Retry-After": str(int((oldest + _HOUR - now).total_seconds()) + 1)},
            )
        connection.execute(table_solves.insert().values(tenant=db.tenant, started_at=sa.func.now()))
