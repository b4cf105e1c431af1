"""A job as callers see it."""

from datetime import UTC, datetime
from enum import StrEnum
from typing import Annotated, Any, Self

import sqlalchemy as sa
from fastapi import Path
from pydantic import Field

from glidecover_service.platform.jobs.kinds import JOB_KINDS
from glidecover_service.platform.schema import Output
from glidecover_service.platform.settings import get_settings

_EXAMPLE_ID = "0b9f6c1e-5a47-4d0c-9a53-2f6f1c7e8d24"

JobId = Annotated[str, Path(description="The job's id.", examples=[_EXAMPLE_ID])]


class JobStatus(StrEnum):
    """A job is queued, then running, and ends in one of the other three."""

    QUEUED = "queued"
    RUNNING = "running"
    SUCCEEDED = "succeeded"
    FAILED = "failed"
    CANCELLED = "cancelled"


class Job(Output):
    """Work that runs in the background."""

    id: str = Field(examples=[_EXAMPLE_ID])
    kind: str = Field(examples=["simulation"])
    """`simulation`, `comparison`, `retiree_simulation` or `census`. Later releases may add kinds."""
    status: JobStatus
    progress: float = Field(ge=0, le=1, examples=[0.4])
    """The fraction of its chunks that are done."""
    result_url: str = Field(examples=[f"/v1/simulations/{_EXAMPLE_ID}"])
    """The path of its result, which answers 409 until the job has succeeded."""
    error: str | None
    """Why it failed."""
    created_at: datetime
    started_at: datetime | None
    ended_at: datetime | None

    @classmethod
    def from_row(cls, row: sa.Row[Any]) -> Self:
        return cls(
            id=str(row.id),
            kind=row.kind,
            status=row.status,
            progress=row.chunks_done / row.chunks,
            result_url=get_settings().path_prefix + JOB_KINDS[row.kind].result_path.format(id=row.id),
            error=row.error,
            created_at=row.created_at.astimezone(UTC),
            started_at=row.started_at and row.started_at.astimezone(UTC),
            ended_at=row.ended_at and row.ended_at.astimezone(UTC),
        )


class JobPage(Output):
    """A page of jobs, newest first."""

    items: list[Job]
    next_cursor: str | None
    """Send it as `cursor` for the next page. Null on the last."""
