"""Finds the history that a request names.

A history cannot be deleted while its id stands anywhere in the spec of an unfinished job. So a job that stores its
request in its spec need record nothing more.
"""

from glidecover.assumptions.history import History
from glidecover.errors import InputError
from glidecover_service.platform.db import TenantDb
from glidecover_service.platform.problems import UnknownName
from glidecover_service.requests.histories import storage
from glidecover_service.requests.histories.summary import HistorySummary


def find_history(db: TenantDb | None, history_id: str, field: str) -> History:
    """`field` is where the request gave the id. The history may have gaps: `History.complete` gives a run with none."""
    return find_described(db, history_id, field)[1]


def find_described(db: TenantDb | None, history_id: str, field: str) -> tuple[HistorySummary, History]:
    if db is None:
        raise InputError(field, "is an upload's id, and uploads can be used only through a server")
    if (found := storage.load(db, history_id)) is None:
        raise UnknownName(field, "is not the id of one of your histories; GET /v1/histories lists them")
    return found
