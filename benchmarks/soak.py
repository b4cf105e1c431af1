"""Run many jobs while workers, Postgres and the whole service are killed at random, and count what went wrong.

    python -m benchmarks.soak [--jobs 10000] [--kills 75] [--workers 3] [--seed 1]

The jobs are small, and of every kind in turn. Each is sent twice with one Idempotency-Key, and again after any failure,
as a careful caller would. Its result and its files are compared with those that the same request gave before the kills
began. The exit code is 1 unless the counts of lost, duplicated and changed results are all 0.
"""

import argparse
import json
import random
import signal
import sys
import tempfile
import threading
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path

import httpx
import psutil

from benchmarks.fund import PLANS
from glidecover_service.requests.examples import MEMBER_IN_DOLLARS
from tests.support.processes import Server, free_port

EXAMPLES = Path(__file__).parents[1] / "examples"
VARIANTS = 4
# A short queue holds the caller to the workers' pace, so that kills fall all through the work.
MOST_QUEUED = 100
VICTIMS = {"worker": 8, "Postgres": 1, "whole service": 1}


def finished(client, path, **sent):
    job = client.post(path, **sent).raise_for_status().json()
    while not job["ended_at"]:
        job = client.get(f"/v1/jobs/{job['id']}", params={"wait": 30}).json()
    assert job["status"] == "succeeded", job
    return job


def requests_of_every_kind(client):
    """Each as a path and what to send. The plan, the history and the census that they name are stored first."""
    client.put("/v1/plans/soak", json=PLANS["au-super"]).raise_for_status()
    upload = {
        "files": {"file": (EXAMPLES / "history-made-up.csv").read_bytes()},
        "data": {"unit": "fraction"},
    }
    history = client.post("/v1/histories", **upload).raise_for_status().json()["id"]

    def census(year, rows, **options):
        lines = (EXAMPLES / f"members-{year}.csv").read_bytes().splitlines(keepends=True)
        data = {"plan": "soak", "as_of": f"{year}-10-01", **options}
        return "/v1/censuses", {"files": {"file": b"".join(lines[: rows + 1])}, "data": data}

    def retirees(rows):
        """Enough of them for a cohort."""
        return ("id,age,balance\n" + "".join(f"R{row},{70 + row},300000\n" for row in range(rows))).encode()

    path, sent = census(2025, 20)
    previous = finished(client, path, **sent)["id"]
    found = []
    for seed in range(VARIANTS):
        small = {"paths": 256, "steps": 12, "seed": seed}
        planned = {"plan": "soak", "member": {"age": 55, "balance": 3e5, "salary": 9e4}}
        retiree = {"plan": "soak", "age": 70, "balance": 4e5}
        # One of the requests is long enough to be killed between its chunks.
        plain = small if seed else {"paths": 50_000, "steps": 100, "seed": seed}
        on_history = {"strategy": "constrained", "paths": 256, "seed": seed, "history": {"id": history}}
        found += [
            ("/v1/simulations", {"json": MEMBER_IN_DOLLARS | {"as_of": "2026-01-01", "simulation": plain}}),
            ("/v1/simulations", {"json": planned | {"simulation": on_history}}),
            ("/v1/comparisons", {"json": planned | {"simulation": small}}),
            ("/v1/comparisons", {"json": planned | {"goal": {"strategy": "lifetime"}, "simulation": small}}),
            ("/v1/retiree-simulations", {"json": retiree | {"simulation": {"paths": 256, "seed": seed}}}),
            ("/v1/censuses", {"files": {"file": retirees(5 + seed)}, "data": {"plan": "soak"}}),
            census(2025, 5 + seed),
            census(2026, 5 + seed, previous=previous, aspiration_index=1.03),
        ]
    return found


def outputs_of(client, job):
    paths = [job["result_url"]]
    if job["kind"] == "census":
        paths += [f"/v1/censuses/{job['id']}/{name}.csv" for name in ("advice", "changes")]
    return "".join(insist(client.get, path).raise_for_status().text for path in paths)


class Chaos(threading.Thread):
    """Owns the service, and kills parts of it until told to stop."""

    def __init__(self, folder, workers, seed, jobs_between_kills):
        super().__init__()
        self.folder, self.port = folder, free_port()
        self.flags = ("--port", self.port, "--workers", workers)
        self.random = random.Random(seed)
        self.kills, self.sent, self.jobs_between_kills = Counter(), 0, jobs_between_kills
        self.enough = threading.Event()
        self.server = Server(folder, *self.flags, max_queued_jobs=MOST_QUEUED).ready()

    def run(self):
        # Paced by the work done, so that a slow machine is tested as hard as a fast one.
        next_kill = 1
        while not self.enough.wait(self.random.uniform(0, 0.5)):
            if self.sent < next_kill:
                continue
            next_kill += self.random.randint(1, 2 * self.jobs_between_kills)
            (victim,) = self.random.choices(list(VICTIMS), list(VICTIMS.values()))
            with suppress(psutil.NoSuchProcess):
                self.kills[victim] += self._kill(victim)

    def _kill(self, victim):
        if victim == "whole service":
            for process in (psutil.Process(self.server.process.pid), *self.server.descendants()):
                with suppress(psutil.NoSuchProcess):
                    process.send_signal(signal.SIGKILL)
            self.server.close()
            self.server = Server(self.folder, *self.flags, max_queued_jobs=MOST_QUEUED).ready()
            return True
        if victim == "worker":
            candidates = self.server.workers()
        else:
            candidates = [each for each in self.server.descendants() if each.name() == "postgres"]
        if candidates:
            self.random.choice(candidates).send_signal(signal.SIGKILL)
        return bool(candidates)

    def logged(self, text):
        return [
            line for log in self.folder.glob("*.log") for line in log.read_text().splitlines() if text in line
        ]


def insist(send, *arguments, **options):
    """Repeat a request through an outage, or a full queue."""
    for _ in range(3000):
        with suppress(httpx.TransportError):
            answer = send(*arguments, **options)
            if answer.status_code not in (429, 503):
                return answer
        time.sleep(0.2)
    raise TimeoutError("The service did not come back.")


def listed_jobs(client):
    page = {"limit": 500}
    while page.get("cursor", True):
        answer = insist(client.get, "/v1/jobs", params=page).json()
        yield from answer["items"]
        page["cursor"] = answer["next_cursor"]


def await_the_end(client):
    """Return when every job has ended, or none has moved for five minutes."""
    before, moved_at = None, time.monotonic()
    while time.monotonic() < moved_at + 300:
        progress = [job["progress"] for job in listed_jobs(client) if not job["ended_at"]]
        if not progress:
            return
        if progress != before:
            before, moved_at = progress, time.monotonic()
        time.sleep(2)


def soak(client, count, chaos):
    requests = requests_of_every_kind(client)
    expected = [outputs_of(client, finished(client, path, **sent)) for path, sent in requests]
    earlier, ids = {job["id"] for job in listed_jobs(client)}, []
    chaos.start()
    for job in range(count):
        path, sent = requests[job % len(requests)]
        sent = sent | {"headers": {"Idempotency-Key": f"soak-{job}"}}
        ids.append({insist(client.post, path, **sent).raise_for_status().json()["id"] for _ in range(2)})
        chaos.sent += 1
    await_the_end(client)
    stored = {job["id"]: job for job in listed_jobs(client) if job["id"] not in earlier}
    faults = Counter(lost=0, duplicated=len(stored.keys() - {min(answers) for answers in ids}), changed=0)
    for job, answers in enumerate(ids):
        if any(stored.get(each, {}).get("status") != "succeeded" for each in answers):
            faults["lost"] += 1
            print("Lost:", [stored.get(each) for each in answers])
        elif (found := outputs_of(client, stored[min(answers)])) != (first := expected[job % len(requests)]):
            faults["changed"] += 1
            pairs = zip(first.split(","), found.split(","), strict=False)
            print(
                f"Changed: job {job}, first in",
                next((pair for pair in pairs if pair[0] != pair[1]), "length"),
            )
    return faults


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    for name, default in (("jobs", 10_000), ("kills", 75), ("workers", 3), ("seed", 1)):
        parser.add_argument(f"--{name}", type=int, default=default)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        chaos = Chaos(Path(folder), options.workers, options.seed, max(options.jobs // options.kills, 1))
        try:
            with httpx.Client(base_url=chaos.server.url, timeout=60, trust_env=False) as client:
                faults = soak(client, options.jobs, chaos)
        finally:
            chaos.enough.set()
            if chaos.is_alive():
                chaos.join()
            chaos.server.close()
        taken_back = sum(json.loads(line)["count"] for line in chaos.logged("took back"))
    print(f"{options.jobs} jobs on {options.workers} workers")
    print(f"Kills: {dict(chaos.kills)}; chunks taken back from dead workers: {taken_back}")
    print(", ".join(f"{count} {fault}" for fault, count in faults.items()))
    return int(faults.total() > 0)


if __name__ == "__main__":
    sys.exit(main())
