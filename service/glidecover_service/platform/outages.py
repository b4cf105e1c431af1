"""Tells the errors that are no fault of the work in hand, and pass with time, from the rest."""

import errno
from collections.abc import Iterator

import psycopg
import sqlalchemy as sa

_DATABASE_OUTAGES = (
    psycopg.OperationalError,  # A lost connection and a full disk are among these.
    psycopg.InterfaceError,
    psycopg.errors.IdleInTransactionSessionTimeout,
    psycopg.errors.ReadOnlySqlTransaction,  # During a failover.
    sa.exc.TimeoutError,
)
_FULL_DISK = (errno.ENOSPC, errno.EDQUOT)
# The SQLSTATEs, or their classes, of Postgres's limits on a statement's size and on the time of a statement, a
# transaction, and a pause within one.
_LIMITS = ("54", "57014", "25P04", "25P03")


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield error
        error = error.__cause__


def is_outage(error: BaseException) -> bool:
    """Whether an error, or one that caused it, means that the database or the disk cannot serve just now."""
    return is_full_disk(error) or any(isinstance(cause, _DATABASE_OUTAGES) for cause in _causes(error))


def is_full_disk(error: BaseException) -> bool:
    """Whether this machine's own disk is full, as opposed to the database's."""
    return any(isinstance(cause, OSError) and cause.errno in _FULL_DISK for cause in _causes(error))


def is_full_database(error: BaseException) -> bool:
    """Whether Postgres found its disk full."""
    return any(isinstance(cause, psycopg.errors.DiskFull) for cause in _causes(error))


def is_past_a_limit(error: BaseException) -> bool:
    """Whether Postgres refused the work as too large or too slow. It may do so every time."""
    return codes_of(error).get("sqlstate", "").startswith(_LIMITS)


def codes_of(error: BaseException) -> dict[str, str]:
    """What Postgres or the system called the error. Unlike its text, this cannot quote member data."""
    for cause in _causes(error):
        if isinstance(cause, psycopg.Error | sa.exc.TimeoutError):
            sqlstate = getattr(cause, "sqlstate", None)  # Postgres gives none if it cannot be reached.
            return {"cause": type(cause).__name__} | ({"sqlstate": sqlstate} if sqlstate else {})
        if isinstance(cause, OSError) and (name := errno.errorcode.get(cause.errno or 0)):
            return {"cause": name}
    return {}
