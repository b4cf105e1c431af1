"""The censuses that the console offers as a previous one."""

import sqlalchemy as sa

from glidecover_service.api.censuses.tasks import CENSUS
from glidecover_service.platform.db import TenantDb
from glidecover_service.platform.jobs.schemas import JobStatus
from glidecover_service.platform.jobs.storage import jobs

_MOST_LISTED = 50


def choices(db: TenantDb) -> list[tuple[str, str]]:
    """Values and labels, newest first."""
    query = (
        sa.select(jobs.c.id, *(jobs.c.result[name].as_string() for name in ("plan", "as_of", "rows_advised")))
        .where(
            jobs.c.tenant == db.tenant, jobs.c.kind == CENSUS.name, jobs.c.status == JobStatus.SUCCEEDED.value
        )
        .order_by(jobs.c.created_at.desc())
        .limit(_MOST_LISTED)
    )
    with db.begin() as connection:
        found = connection.execute(query).all()
    listed = [
        (str(id), f"{as_of} · {plan} · {int(members):,} advised · {str(id)[:8]}")
        for id, plan, as_of, members in found
    ]
    return [("", "None: everyone starts afresh"), *listed]
