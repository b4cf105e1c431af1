"""Who is asking. A route that takes `db: Tenant` gets the caller's `TenantDb`.

`middleware.Access` has already checked every request under /v1, whether or not its route takes a `Tenant`.
"""

from typing import Annotated

from fastapi import Depends, Request

from glidecover_service.db import TenantDb


async def tenant_db(request: Request) -> TenantDb:
    db: TenantDb = request.scope["state"]["db"]
    return db


Tenant = Annotated[TenantDb, Depends(tenant_db)]
