"""Databases for tests, on a Postgres that is already running."""

from urllib.parse import urlsplit
from uuid import uuid4

import psycopg
import sqlalchemy as sa

from glidecover_service.db import create_engine
from glidecover_service.db.migrate import migrate


def new_database(postgres_url, *, migrated=False):
    """The URL of a new, empty database."""
    name = f"test_{uuid4().hex}"
    with psycopg.connect(postgres_url, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
    url = urlsplit(postgres_url)._replace(path=f"/{name}").geturl()
    if migrated:
        engine = create_engine(url)
        migrate(engine)
        engine.dispose()
    return url


def empty_tables(engine):
    with engine.begin() as connection:
        # As a replica, Postgres checks no foreign keys, so the order does not matter. TRUNCATE is far slower.
        connection.execute(sa.text("SET LOCAL session_replication_role = replica"))
        for table in set(sa.inspect(connection).get_table_names()) - {"alembic_version"}:
            connection.execute(sa.table(table).delete())


def dump_rows(engine):
    """Every stored row as text, with bytes left readable, to search for what must not be there."""
    with engine.begin() as connection:
        connection.execute(sa.text("SET LOCAL bytea_output = escape"))
        tables = sa.inspect(connection).get_table_names()
        return "\n".join(
            row for table in tables for row in connection.scalars(sa.text(f'SELECT t::text FROM "{table}" t'))
        )
