"""Time and peak memory at ten times the usual size, and what a large census asks of Postgres."""

import json
import time
from collections.abc import Iterator
from pathlib import Path

import psutil
import psycopg

from benchmarks.fund import PLANS
from benchmarks.members import MILLION, PLAN, RULED_PLAN, census_command, measured_command, member_file
from benchmarks.simulations import run_job, simulation_request, started
from benchmarks.timing import duration
from glidecover_service.platform.db.embedded import embedded_postgres
from tests.support.processes import Server

_SIMULATE = """
import json, pathlib, sys, time
from glidecover_service.api.simulations.local import simulate
from glidecover_service.api.simulations.schemas import SimulationRequest
from glidecover_service.api.simulations.warmup import warm
warm()
began = time.perf_counter()
simulate(SimulationRequest.model_validate_json(sys.argv[1]))
pathlib.Path(sys.argv[2]).write_text(str(time.perf_counter() - began))
"""


def scale(folder: Path) -> Iterator[object]:
    for paths, steps in (10_000, 400), (100_000, 400), (MILLION, 400), (10_000, 4_000):
        _, peak = measured_command(
            "-c", _SIMULATE, json.dumps(simulation_request(paths, steps)), folder / "taken"
        )
        yield f"{paths:,} paths x {steps:,} steps: {duration(float((folder / 'taken').read_text()))}, {peak:.0f} MiB"
    for count in 100_000, MILLION, 3 * MILLION:
        taken, peak = census_command(folder, count, PLAN)
        yield f"`glidecover census`, {count:,} members, start-up included: {duration(taken)}, {peak:.0f} MiB"


class _Meter:
    """What the service's processes and its database have used since this was made."""

    def __init__(self, server: Server, database: psycopg.Connection) -> None:
        self.server, self.database = server, database
        self.before = self._read()

    def _read(self) -> list[float]:
        postgres = others = 0.0
        for process in psutil.Process(self.server.process.pid), *self.server.descendants():
            used = sum(process.cpu_times()[:4])
            postgres, others = (
                (postgres + used, others) if process.name() == "postgres" else (postgres, others + used)
            )
        query = "SELECT pg_database_size(current_database()), pg_current_wal_lsn() - '0/0'"
        return [
            time.perf_counter(),
            others,
            postgres,
            *map(float, self.database.execute(query).fetchall()[0]),
        ]

    def __str__(self) -> str:
        taken, others, postgres, stored, logged = (
            now - then for now, then in zip(self._read(), self.before, strict=True)
        )
        return (
            f"{duration(taken)}; CPU {duration(others)} in the service and {duration(postgres)} in Postgres; "
            f"{stored / 1e6:,.1f} MB stored, {logged / 1e6:,.1f} MB of WAL"
        )


def _census_job(server: Server, members: Path, **options: object) -> str:
    with members.open("rb") as file:
        accepted = server.client.post(
            "/v1/censuses", files={"file": file}, data={"plan": "super", **options}
        ).raise_for_status()
    while (job := server.client.get(accepted.headers["Location"], params={"wait": 30}).json())[
        "status"
    ] != "succeeded":
        assert job["status"] in ("queued", "running"), job
    with server.client.stream("GET", f"/v1/censuses/{job['id']}/advice.csv") as download:
        for _ in download.raise_for_status().iter_bytes():
            pass
    return job["id"]


def _peaks(server: Server) -> str:
    """Read from Linux, which keeps each process's highest use of memory."""
    processes = psutil.Process(server.process.pid), *server.workers()
    statuses = (Path(f"/proc/{each.pid}/status").read_text() for each in processes)
    peaks = (int(status.split("VmHWM:")[1].split()[0]) // 1024 for status in statuses)
    return f"    peak MiB of the API and each worker: {', '.join(map(str, peaks))}"


def fund(folder: Path) -> Iterator[object]:
    with (
        started(folder, "fund", 2) as server,
        embedded_postgres(server.ready().folder / ".glidecover", visiting=True) as url,
        psycopg.connect(url, autocommit=True) as database,
    ):
        meter = _Meter(server, database)
        for _ in range(100):
            run_job(server, simulation_request(10_000))
        yield f"100 simulation jobs of 10,000 x 400, one after another: {meter}"
        small, large = member_file(folder, 100_000), member_file(folder, 3 * MILLION)
        meter = _Meter(server, database)
        server.client.put("/v1/plans/super", json=RULED_PLAN).raise_for_status()
        _census_job(server, small)
        yield f"Storing an au-super plan, and a first census of 100,000 that waits for its tables: {meter}"
        meter = _Meter(server, database)
        _census_job(server, large)
        yield f"A census job of 3,000,000 with those rules, upload to download, two workers: {meter}"
        yield _peaks(server)


def continued(folder: Path) -> Iterator[object]:
    with started(folder, "continued", 2) as server:
        server.ready().client.put("/v1/plans/super", json=PLANS["au-super"]).raise_for_status()
        members = member_file(folder, MILLION)
        previous = _census_job(server, members)
        began = time.perf_counter()
        _census_job(server, members, previous=previous, aspiration_index=1.03, as_of="2027-07-01")
        taken = duration(time.perf_counter() - began)
        yield f"A census job of a million that continues another, under the Australian example plan: {taken}"
        yield _peaks(server)
