"""Finds the stored plan that a request names."""

import json
import time
from contextlib import closing
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, cast

from glidecover.errors import InputError
from glidecover.fields import Given, checked
from glidecover.plan.basis import ASSUMPTIONS
from glidecover_service.files.members.options import MemberFileOptions
from glidecover_service.platform.problems import UnknownName
from glidecover_service.requests.plans.storage import TRUSTED_SECONDS

if TYPE_CHECKING:
    import psycopg

    from glidecover_service.platform.db import TenantDb

# Plain SQL, since advice waits for it. The JSON comes as text, to be the key of `_parse`: a cache by
# name and version alone would go on answering for a version that restoring a backup had taken away.
_FIND = """
    SELECT version, assumptions::text, pinned::text FROM plan_versions
    WHERE tenant = %s AND name = %s AND version <= %s ORDER BY version DESC LIMIT 1
"""
_LATEST = 2**31 - 1
_MOST_REMEMBERED = 256


@dataclass(frozen=True, eq=False)
class StoredPlan:
    """A version with the layers under it as they were when it was stored, so that its answers never drift."""

    version: int
    assumptions: Given
    presets: dict[str, Given]
    defaults: Given
    member_file: MemberFileOptions | None = None


_trusted: "dict[tuple[TenantDb, str, int | None], tuple[StoredPlan, float]]" = {}


def trusted_plan(db: "TenantDb", name: str, version: int | None) -> StoredPlan | None:
    """What `find_plan` gave a moment ago, if it did. This never waits."""
    plan, until = _trusted.get((db, name, version), (None, 0))
    return plan if time.monotonic() < until else None


def find_plan(db: "TenantDb | None", name: str, version: int | None) -> StoredPlan:
    """The given version, or the latest."""
    if db is None:
        raise InputError("plan", "stored plans need a server: put the plan's assumptions in the request")
    # The clock is read before the look-up, so that trust cannot outlast the wait of whoever changes the plan.
    until = time.monotonic() + TRUSTED_SECONDS
    with closing(db.engine.raw_connection()) as pooled:
        connection = cast("psycopg.Connection", pooled.driver_connection)
        # One statement needs no transaction, whose BEGIN and COMMIT would each be another round trip.
        connection.autocommit = True
        try:
            row = connection.execute(_FIND, (db.tenant, name, version or _LATEST)).fetchone()
        finally:
            if not connection.closed:
                connection.autocommit = False
    if row is None:
        raise UnknownName("plan", "there is no stored plan of this name")
    if version not in (None, row[0]):
        raise UnknownName("plan_version", f"does not exist: the plan's latest version is {row[0]}")
    plan = _parse(*row)
    if len(_trusted) >= _MOST_REMEMBERED:
        _trusted.clear()
    _trusted[db, name, version] = plan, until
    return plan


@lru_cache(maxsize=_MOST_REMEMBERED)
def _parse(version: int, assumptions: str, pinned: str) -> StoredPlan:
    layers, stored = json.loads(pinned), json.loads(assumptions)
    member_file = stored.pop("member_file", None)
    return StoredPlan(
        version,
        checked(ASSUMPTIONS, stored),
        {name: checked(ASSUMPTIONS, preset) for name, preset in layers["presets"].items()},
        checked(ASSUMPTIONS, layers["defaults"]),
        member_file=None if member_file is None else MemberFileOptions(**member_file),
    )
