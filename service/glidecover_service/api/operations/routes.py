"""Routes for whoever operates the service: liveness, readiness and metrics."""

from typing import Literal

from fastapi import APIRouter, Request
from prometheus_client import CONTENT_TYPE_LATEST
from starlette.concurrency import run_in_threadpool
from starlette.responses import Response

from glidecover_service.platform.auth import tenant_db
from glidecover_service.platform.db import takes_writes
from glidecover_service.platform.disks import database_has_room, temporary_folder_has_room
from glidecover_service.platform.http import metrics
from glidecover_service.platform.http.middleware import RETRY_SOON
from glidecover_service.platform.outages import is_outage
from glidecover_service.platform.problems import Unavailable, documented
from glidecover_service.platform.schema import Output

router = APIRouter(tags=["operations"])


class Health(Output):
    """A passed check."""

    status: Literal["ok"] = "ok"


@router.get("/healthz", summary="Check that the process is alive")
async def check_health() -> Health:
    return Health()


@router.get("/readyz", summary="Check that the service can take work", responses=documented(Unavailable))
def check_readiness(request: Request) -> Health:
    """Passes once the model is compiled and loaded, for as long as the database takes writes and no disk is full."""
    if not request.app.state.warm:
        raise Unavailable("The service is still compiling and loading its model.", headers=RETRY_SOON)
    with request.state.engine.begin() as connection:
        if not takes_writes(connection):
            raise Unavailable("The database is read-only, as a standby is.", headers=RETRY_SOON)
        if not database_has_room(connection):
            raise Unavailable("The database's disk is full.", headers=RETRY_SOON)
    if not temporary_folder_has_room():
        raise Unavailable("The disk of the server's temporary folder is full.", headers=RETRY_SOON)
    return Health()


@router.get("/metrics", include_in_schema=False)
async def read_metrics(request: Request) -> Response:
    try:
        db = await tenant_db(request)
    except Exception as error:
        if not is_outage(error):
            raise
        # No key can be checked, so nothing else is told.
        return Response(metrics.database_down(), media_type=CONTENT_TYPE_LATEST)
    return Response(await run_in_threadpool(metrics.exposition, db.engine), media_type=CONTENT_TYPE_LATEST)
