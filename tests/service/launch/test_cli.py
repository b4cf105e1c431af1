"""The command line, in real processes."""

import json
import shlex
import socket
import subprocess
import sys
from importlib.metadata import version

import pytest

from glidecover_service.requests.examples import MEMBER_IN_DOLLARS
from tests.support.processes import glidecover


def test_help_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "glidecover_service.launch.cli", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"fastapi", "numba", "numpy", "polars", "pydantic", "sqlalchemy"}
    assert {"serve", "worker", "migrate", "advise", "census", "keys"} <= set(done.stdout.split())


def test_the_version_is_the_installed_one(tmp_path):
    assert glidecover("--version", cwd=tmp_path).stdout == f"glidecover {version('glidecover')}\n"


@pytest.mark.parametrize(
    ("arguments", "settings", "explanation"),
    [
        (["serve"], {"max_queued_jobs": "many"}, "GLIDECOVER_MAX_QUEUED_JOBS"),
        (["migrate"], {"database_url": "postgresql://a:secret@[x"}, "not a valid PostgreSQL URL"),
        (["worker"], {}, "Set GLIDECOVER_DATABASE_URL"),
        (["keys", "list"], {}, "There is no database in"),
        (["backup", "file"], {}, "There is no database in"),
    ],
)
def test_a_command_that_cannot_run_says_why(tmp_path, arguments, settings, explanation):
    done = glidecover(*arguments, cwd=tmp_path, **settings)
    assert done.returncode == 1
    assert explanation in done.stderr
    assert "Traceback" not in done.stderr
    assert "secret" not in done.stderr
    assert list(tmp_path.iterdir()) == []


def test_a_busy_port_is_reported(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = glidecover("serve", "--port", taken.getsockname()[1], cwd=tmp_path)
    assert done.returncode == 1
    assert "already in use" in done.stderr


def test_a_data_folder_in_use_is_reported(live_server):
    done = glidecover("serve", "--port", 0, cwd=live_server.folder)
    assert done.returncode == 1
    assert "in use by another `glidecover serve`" in done.stderr
    assert live_server.client.get("/readyz").is_success


def test_the_printed_request_gets_an_answer(live_server):
    (line,) = (line for line in live_server.log.splitlines() if line.lstrip().startswith("curl"))
    _, url, _, header, _, body = shlex.split(line)
    answer = live_server.client.post(url, content=body, headers=dict([header.split(": ")]))
    assert json.loads(body) == MEMBER_IN_DOLLARS
    assert answer.json()["optimal"]["cover"] > 0


def test_keys_are_managed_beside_a_running_server(live_server):
    def keys(*arguments):
        return glidecover("keys", *arguments, "--data-dir", live_server.folder / ".glidecover")

    (key,) = keys("create", "acme").stdout.splitlines()
    key_id = key.split("_")[1]
    assert keys("revoke", key).returncode == 0
    assert keys("revoke", "unknown").returncode == 1
    listed = keys("list").stdout
    assert listed.splitlines()[1].split()[:2] == [key_id, "revoked"]
    assert key not in listed
    assert live_server.client.get("/readyz").is_success
