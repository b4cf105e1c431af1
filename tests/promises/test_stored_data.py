"""The second promise: what a release stored opens, whole, in every later one."""

import asyncio
import json
import subprocess

import pytest
from starlette.testclient import TestClient

from glidecover_service.launch.app import create_app
from glidecover_service.platform.db import create_engine
from glidecover_service.platform.db.migrate import migrate
from glidecover_service.platform.db.postgres_keeper import installed_programs
from glidecover_service.platform.jobs.worker import Worker
from tests.promises.keep_release import (
    KEY,
    MEMBERS,
    RELEASES,
    REVOKED_KEY,
    SIMULATION,
    TEENAGER,
    body_of,
    read_kept,
)
from tests.support.databases import new_database
from tests.support.members import rows_in
from tests.support.requests import codes


@pytest.fixture(params=sorted(RELEASES.iterdir()), ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.fixture
def restored(release, postgres):
    """The URL of the release's database, migrated to today's schema."""
    url = new_database(postgres)
    options = ["--exit-on-error", "--no-owner", "--no-acl", f"--dbname={url}"]
    subprocess.run([installed_programs() / "pg_restore", *options, release / "database.dump"], check=True)
    migrate(engine := create_engine(url))
    engine.dispose()
    return url


@pytest.fixture
def tenant(restored):
    with TestClient(create_app(restored), headers={"Authorization": f"Bearer {KEY}"}) as client:
        yield client


def assert_holds(now, then, where):
    """Later releases may add fields, and another processor may round what is worked out on reading."""
    if isinstance(then, dict):
        for name, value in then.items():
            assert_holds(now[name], value, f"{where}.{name}")
    elif isinstance(then, list):
        for each, value in zip(now, then, strict=True):
            assert_holds(each, value, where)
    else:
        assert now == (pytest.approx(then, rel=1e-9) if isinstance(then, float) else then), where


def run_jobs_in(url):
    worker = Worker(url)
    asyncio.run(worker.work(asyncio.Event(), until_idle=True))
    worker.engine.dispose()


def test_everything_reads_back(release, tenant):
    kept = json.loads(read_kept(release / "answers.json"))
    for path, then in kept["reads"].items():
        now = body_of(tenant.get(path))
        if path.endswith(".csv"):
            now, then = rows_in(now), rows_in(then)
        assert then
        assert_holds(now, then, path)

    advice = tenant.post("/v1/advice", json=kept["advice"]["assumptions"]).json()
    assert_holds(advice["optimal"], kept["advice"]["optimal"], "advice on the stored plan")
    assert tenant.post("/v1/advice", json=TEENAGER).json()["constrained"]["expected_payout"] > 0
    assert tenant.get("/v1/jobs", headers={"Authorization": f"Bearer {REVOKED_KEY}"}).status_code == 401


def test_waiting_work_finishes_and_idempotency_keys_hold(restored, tenant):
    before = {job["id"]: job["status"] for job in tenant.get("/v1/jobs").json()["items"]}
    retried = tenant.post("/v1/simulations", json=SIMULATION, headers={"Idempotency-Key": "queued"})
    assert before[retried.json()["id"]] == "queued"

    run_jobs_in(restored)
    after = tenant.get("/v1/jobs").json()["items"]
    assert {job["id"]: job["status"] for job in after} == {
        job: "succeeded" if status == "queued" else status for job, status in before.items()
    }
    for job in after:
        if job["status"] == "succeeded":
            assert tenant.get(job["result_url"]).status_code == 200
            kind = "censuses" if job["kind"] == "census" else "jobs"
            assert tenant.get(f"/v1/{kind}/{job['id']}/report").status_code == 200


def test_a_stored_census_has_a_short_view(release, tenant):
    kept = json.loads(read_kept(release / "answers.json"))["reads"]
    for path in [path for path in kept if path.endswith("/advice.csv")]:
        short, then = rows_in(tenant.get(path, params={"view": "short"}).text), rows_in(kept[path])
        premiums = [float(row.get("constrained_premium", row["optimal_premium"]) or 0) for row in then]
        assert [float(row["premium"] or 0) for row in short] == pytest.approx(premiums, abs=0.00501)
        assert short[0]["member_id"] in tenant.get(f"/console/api/jobs/{path.split('/')[3]}").json()["html"]


def test_a_stored_census_can_be_continued(release, restored, tenant):
    kept = json.loads(read_kept(release / "answers.json"))["reads"]
    earlier = [path for path in kept if path.endswith("/advice.csv")][-1]
    options = {"plan": "acme", "plan_version": 1, "previous": earlier.split("/")[3], "aspiration_index": 1.1}
    job = tenant.post("/v1/censuses", files={"file": MEMBERS}, data=options).raise_for_status().json()
    run_jobs_in(restored)
    now, then = rows_in(tenant.get(f"/v1/censuses/{job['id']}/advice.csv").text), rows_in(kept[earlier])
    assert [float(row["optimal_aspiration"]) for row in now] == pytest.approx(
        [1.1 * float(row["optimal_aspiration"]) for row in then]
    )


@pytest.mark.parametrize("release", [RELEASES / "0.1.0"])
def test_a_plan_keeps_its_preset_as_it_was_and_its_answers_warn_of_corrections(tenant):
    pinned = tenant.post(
        "/v1/advice", json={"plan": "acme"} | {name: TEENAGER[name] for name in ("member", "goal", "as_of")}
    ).json()
    today = tenant.post("/v1/advice", json=TEENAGER).json()
    assert [each["assumptions"]["rules"]["assumed_inflation"] for each in (pinned, today)] == [0, 0.025]
    assert ["preset_corrected" in codes(each) for each in (pinned, today)] == [True, False]
