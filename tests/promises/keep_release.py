"""`python -m tests.promises.keep_release` keeps this version's spec, and a database with one of everything.

Run it once, when the version is released. The tests then hold every later version to what it kept.
"""

import json
import lzma
import subprocess
import tempfile
from pathlib import Path

import sqlalchemy as sa

from glidecover_service.launch.app import create_app
from glidecover_service.launch.openapi import as_yaml
from glidecover_service.platform.auth.storage import api_keys, create_key, digest, revoke_key
from glidecover_service.platform.db import create_engine, metadata
from glidecover_service.platform.db.embedded import embedded_postgres
from glidecover_service.platform.db.postgres_keeper import installed_programs
from glidecover_service.platform.jobs.storage import jobs
from glidecover_service.platform.version import VERSION
from glidecover_service.requests.tables.storage import solved_tables
from tests.support import mortality
from tests.support.histories import plain_file, planted_history, upload_history
from tests.support.members import example_plan
from tests.support.processes import Server, glidecover

RELEASES = Path(__file__).parent / "releases"
EXAMPLES = Path(__file__).parents[2] / "examples"
KEY, REVOKED_KEY = "example-key", "example-revoked-key"

# A year of saving keeps the solved table, and so the dump, small.
TEENAGER = {
    "member": {"age": 15, "retirement_age": 16, "balance": 2000, "salary": 20000, "contribution_rate": 0.12},
    "goal": {"expected_payout": 4300},
    "rules": {"preset": "au-super"},
    "as_of": "2026-06-30",
}
SIMULATION = TEENAGER | {"simulation": {"paths": 64, "steps": 4, "seed": 1}}
MEMBERS = (
    Path(__file__).parents[1] / "cases/members-clean.csv"
).read_bytes() + b"09999,1930-01-01,male,1,0.1,1\n"


def upload_one_of_each_kind(client):
    ages, rate = mortality.AGES, mortality.rate
    by_year = [(year, age, rate(age, year=year)) for year in (2020, 2021, 2022) for age in ages]
    files = {
        "life_table": mortality.BY_SEX,
        "projected_table": mortality.csv(("year", "age", "qx"), *by_year),
        "improvement_scale": mortality.csv(("age", "improvement"), *((age, 0.01) for age in ages)),
        "deaths_and_exposures": mortality.csv(
            ("age", "deaths", "exposure"), *((age, round(1e5 * rate(age)), 100_000) for age in ages)
        ),
    }
    return {kind: mortality.upload(client, content, name=kind) for kind, content in files.items()}


def start_jobs(client, idempotency_key):
    headers = {"Idempotency-Key": idempotency_key}
    accepted = [
        client.post("/v1/simulations", json=SIMULATION, headers=headers),
        client.post("/v1/comparisons", json=SIMULATION),
        client.post("/v1/censuses", files={"file": MEMBERS}, data={"plan": "acme", "plan_version": "1"}),
    ]
    return [each.raise_for_status().json()["id"] for each in accepted]


def ended(client, accepted):
    return client.get(accepted.raise_for_status().headers["Location"], params={"wait": 120}).json()


def store_history_and_cycle(client):
    """A history and a backtest on it, and a plan with a state pension whose second census continues its first."""
    history = upload_history(client, plain_file(planted_history(30))).raise_for_status().json()["id"]
    on_history = {"strategy": "constrained", "paths": 64, "seed": 1, "history": {"id": history}}
    backtest = ended(client, client.post("/v1/simulations", json=TEENAGER | {"simulation": on_history}))
    plan = example_plan("au-super") | {"as_of": "2026-10-01", "asic_estimate": {}}
    client.put("/v1/plans/super", json=plan).raise_for_status()
    options, paths = {"plan": "super"}, ["/v1/histories", f"/v1/histories/{history}", backtest["result_url"]]
    for year in 2025, 2026:
        members = b"".join((EXAMPLES / f"members-{year}.csv").read_bytes().splitlines(keepends=True)[:7])
        job = ended(
            client,
            client.post("/v1/censuses", files={"file": members}, data=options | {"as_of": f"{year}-10-01"}),
        )
        paths += [
            job["result_url"],
            *(f"/v1/censuses/{job['id']}/{name}.csv" for name in ("advice", "changes")),
        ]
        options |= {"previous": job["id"], "aspiration_index": 1.03}
    return [*paths, "/v1/plans/super/versions/1"]


def store_retirements(client):
    """A retiree's simulation, and a census of retirees and a saver under the lifetime goal, in a stated layout."""
    plan = example_plan("au-super") | {"as_of": "2026-10-01", "goal": {"strategy": "lifetime"}}
    client.put("/v1/plans/for-life", json=plan).raise_for_status()
    rows = "".join(f"R{age},P,{age},,300000\n" for age in range(70, 75))
    members = f"id,phase,age,salary,balance\n{rows}S,W,55,90000,300000\n".encode()
    retiree = {"plan": "for-life", "age": 70, "balance": 4e5, "simulation": {"paths": 64, "seed": 1}}
    simulation = ended(client, client.post("/v1/retiree-simulations", json=retiree))
    stated = {"columns": ["status=#2"], "codes": ["#2:P=retired", "#2:W=active"]}
    census = ended(
        client, client.post("/v1/censuses", files={"file": members}, data={"plan": "for-life"} | stated)
    )
    plan["member_file"] = stated | {"layout": client.get(census["result_url"]).json()["file"]["layout"]}
    client.put("/v1/plans/for-life", json=plan, headers={"If-Match": '"1"'}).raise_for_status()
    files = (f"/v1/censuses/{census['id']}/{name}.csv" for name in ("advice", "changes"))
    return ["/v1/plans/for-life/versions/2", simulation["result_url"], census["result_url"], *files]


def store_what_has_ended(client):
    """Gives the paths that read it back."""
    uploads = upload_one_of_each_kind(client)
    own = {"table": uploads["life_table"], "improvement": uploads["improvement_scale"], "base_year": 2020}
    plan = {"goal": {"replacement_ratio": 0.3}, "mortality": own, "as_of": "2026-06-30"}
    client.put("/v1/plans/acme", json=plan).raise_for_status()
    done = [client.get(f"/v1/jobs/{job}", params={"wait": 120}).json() for job in start_jobs(client, "ended")]
    return [
        *store_history_and_cycle(client),
        *store_retirements(client),
        "/v1/mortality/uploads",
        *(f"/v1/mortality/tables/{upload}" for upload in uploads.values()),
        *(job["result_url"] for job in done),
        *(f"/v1/censuses/{done[-1]['id']}/{name}.csv" for name in ("advice", "refused")),
    ]


def store_what_waits(client, engine):
    """With no worker running: a plan whose tables wait to be solved, and queued, cancelled and failed jobs."""
    plan = {
        "rules": TEENAGER["rules"],
        "member_defaults": {"retirement_age": 19},
        "glide_path": {"ages": [18], "stock_weights": [0.8]},
    }
    client.put("/v1/plans/acme", json=plan, headers={"If-Match": '"1"'}).raise_for_status()
    start_jobs(client, "queued")
    cancelled, failed = (client.post("/v1/simulations", json=SIMULATION).json()["id"] for _ in range(2))
    for job in cancelled, failed:
        client.post(f"/v1/jobs/{job}/cancel").raise_for_status()
    with engine.begin() as connection:
        connection.execute(
            jobs.update().where(jobs.c.id == failed).values(status="failed", error="An example.")
        )
        smallest = (
            sa.select(solved_tables.c.digest).order_by(sa.func.length(solved_tables.c.content)).limit(1)
        )
        connection.execute(solved_tables.delete().where(solved_tables.c.digest != smallest.scalar_subquery()))
    return ["/v1/jobs", "/v1/plans", "/v1/plans/acme/versions/1", "/v1/plans/acme/versions/2"]


def store_keys(engine):
    for known in KEY, REVOKED_KEY:
        made = api_keys.c.digest == digest(create_key(engine, "acme").encode())
        with engine.begin() as connection:
            connection.execute(api_keys.update().where(made).values(digest=digest(known.encode())))
    revoke_key(engine, REVOKED_KEY)


def body_of(response):
    return response.raise_for_status().json() if "json" in response.headers["content-type"] else response.text


def write_kept(path, text):
    """Keep a text compressed, with `.xz` after its name."""
    path.with_name(f"{path.name}.xz").write_bytes(lzma.compress(text.encode()))


def read_kept(path):
    """The text kept under this name. Releases 0.1.0 and 0.2.0 kept theirs uncompressed."""
    if path.exists():
        return path.read_text(encoding="utf-8")
    return lzma.decompress(path.with_name(f"{path.name}.xz").read_bytes()).decode()


def main():
    release = RELEASES / VERSION
    release.mkdir(parents=True)
    write_kept(release / "openapi.yaml", as_yaml(create_app()))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        assert glidecover("migrate", cwd=folder).returncode == 0
        with embedded_postgres(folder / ".glidecover") as url:
            store_keys(engine := create_engine(url))
            engine.dispose()
        with Server(folder, "--workers", "1", "--require-auth") as server:
            paths = store_what_has_ended(server.ready(KEY).client)
        with (
            Server(folder, "--workers", "0", "--require-auth") as server,
            embedded_postgres(server.ready(KEY).folder / ".glidecover", visiting=True) as url,
        ):
            paths += store_what_waits(server.client, engine := create_engine(url))
            with engine.begin() as connection:
                empty = [
                    name
                    for name, table in metadata.tables.items()
                    if not connection.scalar(sa.select(sa.func.count()).select_from(table))
                ]
            engine.dispose()
            assert not empty, f"store something in {empty}"
            request = {
                "plan": "acme",
                "plan_version": 1,
                "member": {"age": 41, "balance": 1e5, "annual_contribution": 9e3, "salary": 8e4},
            }
            kept = {
                "reads": {path: body_of(server.client.get(path)) for path in paths},
                "advice": body_of(server.client.post("/v1/advice", json=request)),
            }
            write_kept(release / "answers.json", json.dumps(kept, separators=(",", ":")) + "\n")
            dump = [f"--dbname={url}", "--format=custom", f"--file={release / 'database.dump'}"]
            subprocess.run([installed_programs() / "pg_dump", *dump], check=True)


if __name__ == "__main__":
    main()
