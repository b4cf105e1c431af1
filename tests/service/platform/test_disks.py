"""Readiness on disks that are really full. Mounting a small one needs root."""

import errno
import subprocess
import tempfile
from contextlib import contextmanager

import pytest
import sqlalchemy as sa
from starlette.testclient import TestClient

from glidecover_service.launch.app import create_app
from glidecover_service.platform.db import create_engine
from glidecover_service.platform.db.migrate import migrate
from glidecover_service.platform.disks import database_has_room, temporary_folder_has_room
from tests.support.databases import separate_postgres


@pytest.fixture
def small_disk(tmp_path):
    (folder := tmp_path / "disk").mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=80m", "tmpfs", folder]).returncode:
        pytest.skip("this test needs the right to mount a file system")
    yield folder
    subprocess.run(["umount", "--lazy", folder], check=True)


@contextmanager
def filled(disk):
    with pytest.raises(OSError, check=lambda error: error.errno == errno.ENOSPC):
        (disk / "filler").write_bytes(bytes(81 * 2**20))
    yield
    (disk / "filler").unlink()


def test_readiness_follows_the_room_on_the_databases_disk(small_disk):
    with separate_postgres(small_disk) as postgres:
        migrate(engine := create_engine(postgres.url))
        engine.dispose()
        # A role with no privilege beyond reading, as the probe must work on a managed Postgres.
        postgres.execute("CREATE ROLE plain IN ROLE pg_read_all_data")
        app = create_app(f"{postgres.url}?options=-crole%3Dplain", needs_keys=False)
        with TestClient(app, base_url="http://127.0.0.1") as client:
            assert client.get("/readyz").status_code == 200
            with filled(small_disk):
                refused, metrics = client.get("/readyz"), client.get("/metrics").text
                assert (refused.status_code, refused.json()["detail"]) == (
                    503,
                    "The database's disk is full.",
                )
                assert "glidecover_database_up 0.0" in metrics
                assert "glidecover_queue_depth 0.0" in metrics
            assert client.get("/readyz").status_code == 200
            assert "glidecover_database_up 1.0" in client.get("/metrics").text


def test_readiness_follows_the_room_in_the_temporary_folder(client, small_disk, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(small_disk))
    with filled(small_disk):
        refused = client.get("/readyz")
        assert (refused.status_code, "temporary folder is full" in refused.json()["detail"]) == (503, True)
    assert client.get("/readyz").status_code == 200
    assert not list(small_disk.iterdir())


def test_a_temporary_folder_that_cannot_be_used_at_all_is_not_full(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    assert temporary_folder_has_room()


def test_a_ban_on_temporary_files_is_not_a_full_disk_and_the_trial_changes_no_setting(db):
    work_mem = sa.text("SHOW work_mem")
    with db.begin() as connection:
        before = connection.scalar(work_mem)
        assert database_has_room(connection)
        connection.execute(sa.text("SET LOCAL temp_file_limit = 0"))
        assert database_has_room(connection)
        assert connection.scalar(work_mem) == before
