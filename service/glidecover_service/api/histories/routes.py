"""Routes that upload, list, show and delete histories."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from typing import Annotated

from fastapi import APIRouter, File, Path, Query, Response

from glidecover_service.api.histories.schemas import HistoryFigures, HistoryInFull, HistoryPage, HistoryUpload
from glidecover_service.files.histories.reading import read_history
from glidecover_service.platform.auth import Tenant
from glidecover_service.platform.http.limits import accepts_upload
from glidecover_service.platform.problems import Conflict, NotFound, TooLarge, documented
from glidecover_service.requests.histories import storage
from glidecover_service.requests.histories.summary import HistorySummary

router = APIRouter(tags=["histories"])

HistoryId = Annotated[str, Path(description="From the upload's answer.")]

# Uploads queue for a thread of their own, so that no number of them can take more than a core.
_UPLOADS = ThreadPoolExecutor(1, "history-upload")


@router.post(
    "/v1/histories",
    summary="Upload a history of returns, yields or prices",
    status_code=201,
    responses=documented(Conflict, TooLarge),
)
@accepts_upload("max_mortality_bytes")
async def upload_history(
    form: Annotated[HistoryUpload, File()], db: Tenant, response: Response
) -> HistorySummary:
    """It never changes, and is used by its `id`. Check `series` and `warnings` for how it was read."""

    def read_and_save() -> HistorySummary:
        return storage.save(
            db, read_history([(file.filename or "", file.file.read()) for file in form.file], form)
        )

    summary = await asyncio.wrap_future(_UPLOADS.submit(read_and_save))
    response.headers["Location"] = f"/v1/histories/{summary.id}"
    return summary


@router.get("/v1/histories", summary="List histories, newest first")
def list_histories(
    db: Tenant,
    limit: Annotated[int, Query(ge=1, le=200, description="The most histories on a page.")] = 50,
    cursor: Annotated[str | None, Query(description="The `next_cursor` of the page before.")] = None,
) -> HistoryPage:
    rows, next_cursor = storage.HISTORIES.page(db, limit, cursor)
    return HistoryPage(items=list(map(storage.summary_of, rows)), next_cursor=next_cursor)


@router.get("/v1/histories/{id}", summary="Show a history, with its figures", responses=documented(NotFound))
def get_history(id: HistoryId, db: Tenant) -> HistoryInFull:
    if (found := storage.load(db, id)) is None:
        raise NotFound("There is no such history.")
    summary, history = found
    return HistoryInFull(**dict(summary), by_period=HistoryFigures.of(history))


@router.delete(
    "/v1/histories/{id}",
    summary="Delete a history",
    status_code=204,
    responses=documented(NotFound, Conflict),
)
def delete_history(id: HistoryId, db: Tenant) -> None:
    """Refused while an unfinished job uses it. The results of finished jobs stay."""
    storage.HISTORIES.delete(db, id)
