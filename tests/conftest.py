"""Fixtures for every test. They load the app and database only when used, so the model's tests start no Postgres.

client        the app in this process, on real Postgres, as the local tenant; tables start empty
db            that tenant's TenantDb
client_for    client_for("acme"): a client of an app that needs keys, holding that tenant's
run_jobs      run_jobs(): a real worker empties the queue, background tasks too
finish        finish(client.post(...)): runs the accepted job, and gives its result's JSON
configure     configure(max_path_steps=10): settings for this test
live_server   `glidecover serve` in real processes, shared by the run: .url and .client
shared_data   the folder ../shared/data, or a skip
"""

import asyncio
import os
from contextlib import ExitStack
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from glidecover_service.launch.process import use_one_core

use_one_core()  # as the command does

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

# A developer's own settings, above all a database of their own, must never reach a test.
for name in [name for name in os.environ if name.startswith("GLIDECOVER_")]:
    del os.environ[name]


@pytest.fixture(scope="session")
def shared_data():
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not os.path.isdir(folder):
        pytest.skip("the published tables in ../shared/data are not here")
    return folder


@pytest.fixture
def configure(monkeypatch):
    from glidecover_service.platform.settings import get_settings, variable

    def apply(**values):
        for name, value in values.items():
            monkeypatch.setenv(variable(name), str(value))
        get_settings.cache_clear()

    yield apply
    get_settings.cache_clear()


@pytest.fixture(scope="session")
def postgres_folder(tmp_path_factory):
    return tmp_path_factory.mktemp("postgres")


@pytest.fixture(scope="session")
def postgres(postgres_folder):
    """The URL of this test process's own Postgres."""
    from glidecover_service.platform.db.embedded import embedded_postgres

    with embedded_postgres(postgres_folder) as url:
        yield url


@pytest.fixture(scope="session")
def database_url(postgres):
    """The database of `client` and `db`, built by the real migrations."""
    from tests.support.databases import new_database

    return new_database(postgres, migrated=True)


@pytest.fixture(scope="session")
def _engine(database_url):
    from glidecover_service.platform.db import create_engine

    engine = create_engine(database_url)
    yield engine
    engine.dispose()


@pytest.fixture
def db(_engine):
    from glidecover_service.platform.auth.middleware import LOCAL_TENANT
    from glidecover_service.platform.db import TenantDb
    from tests.support.databases import empty_tables

    empty_tables(_engine)
    return TenantDb(_engine, LOCAL_TENANT)


@pytest.fixture(scope="session")
def _local_app(database_url):
    from glidecover_service.launch.app import create_app

    return create_app(database_url, needs_keys=False)


@pytest.fixture(scope="session")
def keyed_app(database_url):
    from glidecover_service.launch.app import create_app

    return create_app(database_url, needs_keys=True)


@pytest.fixture
def client(_local_app, db):
    from starlette.testclient import TestClient

    with TestClient(_local_app, base_url="http://127.0.0.1") as client:
        yield client


@pytest.fixture
def client_for(keyed_app, db):
    from starlette.testclient import TestClient

    from glidecover_service.platform.auth.storage import create_key

    def connect(tenant):
        headers = {"Authorization": f"Bearer {create_key(db.engine, tenant)}"} if tenant else {}
        return stack.enter_context(TestClient(keyed_app, headers=headers))

    with ExitStack() as stack:
        yield connect


@pytest.fixture
def run_jobs(database_url, db):
    from glidecover_service.launch.resources import import_each
    from glidecover_service.platform.jobs.worker import Worker

    import_each("tasks")
    worker = Worker(database_url)
    yield lambda: asyncio.run(worker.work(asyncio.Event(), until_idle=True))
    worker.engine.dispose()


@pytest.fixture
def finish(client, run_jobs):
    def result_of(accepted, client=client):
        assert accepted.status_code == 202, accepted.text
        run_jobs()
        job = client.get(accepted.headers["Location"]).json()
        assert job["status"] == "succeeded", job
        result = client.get(job["result_url"])
        assert result.status_code == 200, result.text
        return result.json()

    return result_of


@pytest.fixture(scope="session")
def live_server(tmp_path_factory):
    from tests.support.processes import Server

    with Server(tmp_path_factory.mktemp("live"), "--workers", "1") as server:
        yield server.ready()
