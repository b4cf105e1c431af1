"""The newest jobs, each with the plan that it ran under."""

from collections.abc import Mapping
from typing import Any

import sqlalchemy as sa

from glidecover_service.platform.db import TenantDb
from glidecover_service.platform.jobs import Job
from glidecover_service.platform.jobs.storage import STATE, jobs

_MOST_LISTED = 25


def newest(db: TenantDb) -> list[dict[str, Any]]:
    # Each spec is read whole, because Postgres cannot look inside JSON that holds a NUL.
    columns: list[sa.Column[Any]] = [*STATE, jobs.c.spec]
    query = sa.select(*columns).where(jobs.c.tenant == db.tenant)
    with db.begin() as connection:
        rows = connection.execute(
            query.order_by(jobs.c.created_at.desc(), jobs.c.id.desc()).limit(_MOST_LISTED)
        ).all()
    return [Job.from_row(row).model_dump() | {"plan": _plan(row.spec or {})} for row in rows]


def _plan(spec: Mapping[str, Any]) -> str:
    """A request may hold its own assumptions in place of a stored plan's name, as the console's examples do."""
    request = spec.get("request") or spec.get("assumptions") or {}
    if request.get("plan"):
        return f"{request['plan']}, version {request['plan_version']}"
    if request.get("rules") is None:
        return "No plan"
    preset = request["rules"].get("preset")
    return f"{preset} rules, not stored" if preset else "Own rules, not stored"
