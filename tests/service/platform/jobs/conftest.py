import subprocess
import sys
from pathlib import Path

import pytest

from glidecover_service.launch.app import create_app
from tests.support import squares
from tests.support.processes import environment


@pytest.fixture(scope="session")
def _local_app(database_url):
    """Here `client` also has the routes of a small kind of job."""
    app = create_app(database_url, needs_keys=False)
    app.include_router(squares.router)
    return app


@pytest.fixture
def submit(client):
    """submit(1, 2, 3): the id of a new job that squares these numbers."""

    def start(*numbers, **fields):
        accepted = client.post("/v1/squares", json={"numbers": numbers, **fields})
        assert accepted.status_code == 202, accepted.text
        return accepted.json()["id"]

    return start


@pytest.fixture
def start_worker(database_url, tmp_path):
    """start_worker(max_chunk_attempts=1): a process that runs such jobs. They share the log `workers.log`."""
    started = []

    def start(url=database_url, **settings):
        with (tmp_path / "workers.log").open("ab") as log:
            worker = subprocess.Popen(
                [sys.executable, "-m", squares.__name__, url],
                cwd=Path(squares.__file__).parents[2],
                env=environment(**{"worker_timeout_seconds": 1} | settings),
                stderr=log,
            )
        started.append(worker)
        return worker

    yield start
    for worker in started:
        worker.kill()
        worker.wait()
