"""Clients generated from openapi.yaml compile, and the Python one drives a live server."""

import csv
import importlib
import io
import os
import subprocess
import sys
from datetime import date
from pathlib import Path

import pytest

from tests.support.processes import Server, glidecover

pytestmark = pytest.mark.contract

ROOT = Path(__file__).parents[2]
SPEC = ROOT / "openapi.yaml"


def run(*command, cwd):
    # The generator formats its output with the ruff that is beside this Python.
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(command, cwd=cwd, env=os.environ | {"PATH": path}, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.fixture(scope="module")
def generated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("python-client")
    options = ["--path", SPEC, "--meta", "none", "--output-path", "glidecover_client", "--fail-on-warning"]
    run(sys.executable, "-m", "openapi_python_client", "generate", *options, cwd=folder)
    return folder


def test_the_python_client_type_checks_and_has_no_invented_names(generated):
    # The generator's own client.py, which owes nothing to the spec, does not pass mypy.
    folders = "glidecover_client/api", "glidecover_client/models"
    run(sys.executable, "-m", "mypy", "--follow-imports=silent", *folders, cwd=generated)
    assert not list(generated.glob("glidecover_client/models/*_type_[0-9]*.py"))


def test_the_python_client_drives_advice_a_simulation_and_a_census(generated, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(generated)
    package, models, types = (
        importlib.import_module(f"glidecover_client{name}") for name in ("", ".models", ".types")
    )

    def call(operation, *arguments, **options):
        return importlib.import_module(f"glidecover_client.api.{operation}").sync(
            *arguments, client=client, **options
        )

    def ended(job):
        while job.status in (models.JobStatus.QUEUED, models.JobStatus.RUNNING):
            job = call("jobs.get_job", job.id, wait=30)
        assert job.status is models.JobStatus.SUCCEEDED
        return job.id

    key = glidecover("keys", "create", "acme", cwd=tmp_path).stdout.strip()
    with (
        Server(tmp_path, "--workers", "1", "--require-auth") as server,
        package.AuthenticatedClient(server.ready().url, key, httpx_args={"trust_env": False}) as client,
    ):
        assumptions = models.Assumptions(
            goal=models.Goal(replacement_ratio=0.35),
            market=models.MarketAssumptions(short_rate=0.01),
            rules=models.Rules(preset=models.PresetName.AU_SUPER),
            as_of=date(2026, 6, 30),
        )
        assert call("plans.put_plan", "acme", body=assumptions).version == 1

        member = models.Member(
            birth_date=date(1981, 2, 3), sex=models.Sex.FEMALE, salary=96500, balance=184220.55
        )
        advice = call("advice.advise_member", body=models.AdviceRequest(member=member, plan="acme"))
        assert advice.assumptions.market.short_rate == 0.01
        assert advice.optimal.replacement_ratio == pytest.approx(0.35)
        assert call("advice.advise_member", body=advice.assumptions) == advice

        problem = call("advice.advise_member", body=models.AdviceRequest(member=member, plan="other"))
        assert (problem.status, problem.errors[0].field) == (404, "plan")

        request = models.SimulationRequest(
            member=member, plan="acme", simulation=models.SimulationOptions(seed=1)
        )
        job = ended(call("simulations.create_simulation", body=request, idempotency_key="first"))
        payout = call("simulations.get_simulation_result", job).payout
        assert payout.mean == pytest.approx(advice.optimal.expected_payout, rel=0.01)

        members = io.BytesIO((ROOT / "tests/cases/members-super.csv").read_bytes())
        upload = models.CensusUpload(
            file=types.File(members, "members.csv"), plan="acme", date_order=models.DateOrder.DMY
        )
        job = ended(call("censuses.create_census", body=upload))
        assert call("censuses.get_census_summary", job).rows_advised == 4
        first = next(csv.DictReader(io.StringIO(call("censuses.get_census_advice", job))))
        assert float(first["optimal_cover"]) == advice.optimal.cover


def test_the_typescript_types_compile(tmp_path):
    run(
        "npm",
        "install",
        "--prefix",
        ".",
        "--no-package-lock",
        "openapi-typescript@7.13.0",
        "typescript@5.9.3",
        cwd=tmp_path,
    )
    run(
        "node_modules/.bin/openapi-typescript",
        SPEC,
        "-o",
        "glidecover.ts",
        "--default-non-nullable=false",
        cwd=tmp_path,
    )
    (tmp_path / "caller.ts").write_bytes((Path(__file__).parent / "caller.ts").read_bytes())
    run("node_modules/.bin/tsc", "--strict", "--noEmit", "caller.ts", cwd=tmp_path)
