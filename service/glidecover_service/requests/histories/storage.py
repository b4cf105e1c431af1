"""Histories in Postgres."""

from uuid import uuid4

from glidecover.assumptions.history import History
from glidecover_service.files.histories.reading import Reading
from glidecover_service.platform.db import TenantDb
from glidecover_service.requests.histories.summary import HistorySummary, summarise
from glidecover_service.requests.mortality.summary import with_nulls
from glidecover_service.requests.uploads import StoredRow, UploadStore, upload_table

HISTORIES = UploadStore(upload_table("histories"), "history", "max_histories")


def save(db: TenantDb, reading: Reading) -> HistorySummary:
    history_id, history = uuid4(), reading.history
    summary = summarise(reading).model_dump(mode="json") | {"id": str(history_id)}
    figures = {name: with_nulls(values) for name, values in history.series.items()}
    figures["starts"] = history.starts.astype(str).tolist()
    return summary_of(HISTORIES.add(db, history_id, summary, figures))


def load(db: TenantDb, history_id: str) -> tuple[HistorySummary, History] | None:
    row = HISTORIES.get(db, history_id)
    return None if row is None else (summary_of(row), History(**row.figures))


def summary_of(row: StoredRow) -> HistorySummary:
    return HistorySummary(**row.summary, created_at=row.created_at)
