"""Databases for tests."""

import signal
import subprocess
from contextlib import contextmanager
from urllib.parse import quote, urlsplit
from uuid import uuid4

import psycopg
import sqlalchemy as sa

from glidecover_service.platform.db import create_engine
from glidecover_service.platform.db.embedded import scratch_folder
from glidecover_service.platform.db.migrate import migrate
from glidecover_service.platform.db.postgres_keeper import Keeper, installed_programs
from tests.support.processes import free_port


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


class SeparatePostgres:
    """A Postgres that no Glidecover command owns, on a loopback port, with a password. A test can restart it."""

    password = "a p@ss/word"

    def __init__(self, folder, scratch, primary=None):
        self.keeper = Keeper(folder, scratch)
        self.port = free_port()
        self.url = f"postgresql://glidecover:{quote(self.password, safe='')}@127.0.0.1:{self.port}/postgres"
        if primary:
            copy = [
                "--write-recovery-conf",
                "--checkpoint=fast",
                "--no-sync",
                f"--pgdata={self.keeper.cluster}",
            ]
            subprocess.run(
                [installed_programs() / "pg_basebackup", *copy, f"--dbname={primary.url}"], check=True
            )
            self.start()
            return
        self.start()
        with psycopg.connect(self.url, autocommit=True) as connection:
            connection.execute(f"ALTER USER glidecover PASSWORD '{self.password}'")
            (self.keeper.cluster / "pg_hba.conf").write_text(
                "host all,replication all 127.0.0.1/32 scram-sha-256\n"
            )
            connection.execute("SELECT pg_reload_conf()")

    def start(self):
        self.process = self.keeper.start(listen_addresses="127.0.0.1", port=str(self.port))

    def execute(self, statement):
        """The statement's rows, if it has any."""
        with psycopg.connect(self.url, autocommit=True) as connection:
            cursor = connection.execute(statement)
            return cursor.description and cursor.fetchall()

    def stop(self, *, crash=False):
        """A crash writes nothing more to disk, so the next start must recover."""
        self.process.send_signal(signal.SIGQUIT if crash else signal.SIGINT)
        self.process.wait()


@contextmanager
def separate_postgres(folder, standby_of=None):
    with scratch_folder() as scratch:
        postgres = SeparatePostgres(folder, scratch, standby_of)
        try:
            yield postgres
        finally:
            postgres.stop()
