"""Postgres: the tables' metadata, connections, and one tenant's handle on them.

A pooler such as PgBouncer may give each transaction a different session, and share each session among clients. So
nothing may depend on a session's state, and only a direct connection prepares statements or changes a setting.
"""

import os
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any

import psycopg
import sqlalchemy as sa
from psycopg.conninfo import conninfo_to_dict
from sqlalchemy.pool import ConnectionPoolEntry

metadata = sa.MetaData()

# Without these, a database that vanishes from the network holds a request for many minutes.
_PATIENCE = {
    "connect_timeout": 3,
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "keepalives_count": 3,
    "tcp_user_timeout": 30_000,
}
# Without these, a machine that vanishes in mid-transaction holds its locks for two hours.
_SERVER_PATIENCE = (
    "SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3"
)
_PREPARE_AFTER_USES = 5  # psycopg's own default
_READ_ONLY = "SHOW transaction_read_only"

SESSION_ID = "SELECT pg_backend_pid()"


@dataclass(frozen=True, slots=True)
class TenantDb:
    """The database as one tenant may use it. Every query on a tenant's rows must filter by `tenant`."""

    engine: sa.Engine
    tenant: str

    def begin(self) -> AbstractContextManager[sa.Connection]:
        """A transaction that commits when its block ends. It blocks, so keep it off the event loop."""
        return self.engine.begin()


def connection_options(url: str) -> dict[str, Any]:
    """psycopg's arguments for a URL. What the URL says overrides our defaults."""
    given = conninfo_to_dict(url)
    ours = {"application_name": "glidecover", "client_encoding": "utf8", "prepare_threshold": None}
    # Of several hosts, libpq would take the first that answers, though it were a standby.
    if "," in str(given.get("host", os.environ.get("PGHOST"))):
        ours["target_session_attrs"] = os.environ.get("PGTARGETSESSIONATTRS", "read-write")
    return {**ours, **_PATIENCE, **given}


def claim_session(connection: psycopg.BaseConnection[Any], session_id: object) -> bool:
    """Given the row of `SESSION_ID`, say whether a new connection has its session to itself, and set it up to suit."""
    # A pooler makes up the process id that it reports at login.
    if session_id == (connection.info.backend_pid,):
        connection.prepare_threshold = _PREPARE_AFTER_USES
        return True
    return False


def create_engine(url: str, session_sql: str = "") -> sa.Engine:
    """A pool that connects on first use, and replaces the connections that a restart or a failover has spoilt.

    `session_sql` may only gain speed, since it is not run through a pooler.
    """
    engine = sa.create_engine(
        "postgresql+psycopg://",
        connect_args=connection_options(url),
        pool_size=5,
        max_overflow=25,
        pool_timeout=10,
        hide_parameters=True,
    )

    @sa.event.listens_for(engine, "connect")
    def configure(connection: psycopg.Connection[Any], _: object) -> None:
        if claim_session(connection, connection.execute(SESSION_ID).fetchone()):
            connection.execute(f"{_SERVER_PATIENCE}; {session_sql}")
        else:
            # A shared session passes on what others listen for, which psycopg would keep for ever.
            connection.add_notify_handler(lambda _: None)
        connection.commit()

    sa.event.listen(engine, "checkout", _replace_if_spoilt)
    return engine


def _replace_if_spoilt(connection: psycopg.Connection[Any], entry: ConnectionPoolEntry, _: object) -> None:
    """A new connection is used as it is, so that reads go on while there is only a standby."""
    if not entry.info.get("used"):
        entry.info["used"] = True
        return
    try:
        connection.autocommit = True  # One round trip, where a transaction takes three.
        read_only = connection.execute(_READ_ONLY).fetchone() == ("on",)
        connection.autocommit = False
    except psycopg.Error as error:
        raise sa.exc.InvalidatePoolError from error
    if read_only:
        raise sa.exc.InvalidatePoolError


def takes_writes(connection: sa.Connection) -> bool:
    return bool(connection.scalar(sa.text(_READ_ONLY)) == "off")


def lock(connection: sa.Connection, name: str) -> None:
    """Wait for the lock of this name, which every machine shares, and hold it until the transaction ends."""
    connection.execute(sa.select(sa.func.pg_advisory_xact_lock(sa.func.hashtextextended(name, 0))))


def try_lock(connection: sa.Connection, name: str) -> bool:
    """As `lock`, but give False at once if another transaction holds it."""
    key = sa.func.hashtextextended(name, 0)
    return bool(connection.scalar(sa.select(sa.func.pg_try_advisory_xact_lock(key))))
