"""/v1/advice under load, and how long a start takes."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any
from unittest.mock import patch

import httpx
import numpy as np

from benchmarks.fund import PLANS, without_additions
from benchmarks.load import Load, load
from benchmarks.simulations import simulation_request, started
from benchmarks.timing import Row, duration, medians
from glidecover_service.requests.examples import MEMBER_IN_DOLLARS
from tests.support.processes import GLIDECOVER, eventually, free_port, glidecover

CONNECTIONS, SECONDS, ROUNDS = 16, 0.5, 21


def bodies(**fields: object) -> list[dict[str, Any]]:
    """A thousand different members, on the default market and mortality."""
    random = np.random.default_rng(3)
    return [
        {
            "member": MEMBER_IN_DOLLARS["member"]
            | {"age": age, "balance": (age - 21) * random.uniform(3e3, 14e3)},
            "goal": {"replacement_ratio": random.uniform(0.25, 0.35)},
            **fields,
        }
        for age in random.uniform(22, 64, 1000).tolist()
    ]


@contextmanager
def echo_server() -> Iterator[str]:
    port = free_port()
    options = ["benchmarks.echo:app", "--port", str(port), "--no-access-log", "--log-level", "error"]
    with subprocess.Popen([sys.executable, "-m", "uvicorn", *options]) as process:

        def answers() -> bool:
            with suppress(httpx.TransportError):
                return httpx.get(f"http://127.0.0.1:{port}/docs", trust_env=False).is_success
            return False

        try:
            eventually(answers)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.terminate()


def _in_turn(*loads: Callable[[], Load]) -> list[Load]:
    taken = np.array([[each() for each in loads] for _ in range(ROUNDS + 1)])
    return [Load(*row) for row in np.median(taken[1:], axis=0)]


def _described(name: str, found: Load) -> str:
    return f"    {name}: {1 / found.a_request:,.0f} a second, p50 {duration(found.p50)}, p99 {duration(found.p99)}"


def advice(folder: Path) -> Iterator[object]:
    plain, ruled = bodies(), bodies(rules={"preset": "au-super"})
    with (
        started(folder, "advice", 2) as server,
        started(folder, "keyed", 0, require_auth=1) as keyed,
        echo_server() as echo,
    ):
        url, keyed_url = server.ready().url, keyed.ready().url
        key = glidecover("keys", "create", "acme", cwd=keyed.folder).stdout.strip()
        ours, with_key, theirs = _in_turn(
            lambda: load(url, plain, CONNECTIONS, SECONDS),
            lambda: load(keyed_url, plain, CONNECTIONS, SECONDS, key),
            lambda: load(echo, plain, CONNECTIONS, SECONDS),
        )
        work = f"/v1/advice over {CONNECTIONS} connections, a request"
        yield Row(work, ours.a_request, "a route that validates and echoes", theirs.a_request, at_most=2)
        yield from map(_described, ("echo", "advice", "advice with a key"), (theirs, ours, with_key))

        huge = server.client.post("/v1/simulations", json=simulation_request(20_000_000)).raise_for_status()
        yield _described(
            "advice, both workers busy", *_in_turn(lambda: load(url, plain, CONNECTIONS, SECONDS))
        )
        assert server.client.get(huge.headers["Location"]).json()["status"] == "running"
        server.client.post(huge.headers["Location"] + "/cancel").raise_for_status()

        server.client.put("/v1/plans/super", json={"rules": {"preset": "au-super"}}).raise_for_status()
        plan = without_additions(PLANS["au-super"])
        aimed, protected = (
            bodies(**{name: block for name, block in plan.items() if name != "goal"}),
            bodies(**plan),
        )
        for body in (*ruled, *aimed, *protected):
            server.client.post("/v1/advice", json=body).raise_for_status()
        constrained, planned, unconstrained, at_a_ratio, at_the_benchmark = _in_turn(
            lambda: load(url, ruled, 1, SECONDS),
            lambda: load(url, bodies(plan="super"), 1, SECONDS),
            lambda: load(url, plain, 1, SECONDS),
            lambda: load(url, aimed, 1, SECONDS),
            lambda: load(url, protected, 1, SECONDS),
        )
        peer = "unconstrained advice", unconstrained.p50
        yield Row("Constrained advice, table solved, p50", constrained.p50, *peer, at_most=3)
        yield Row("The same from a stored plan", planned.p50, *peer, at_most=2)
        work = "A benchmark goal under the Australian example plan, p50"
        yield Row(work, at_the_benchmark.p50, "an income goal under it", at_a_ratio.p50, at_most=3)


def start(folder: Path) -> Iterator[object]:
    with patch.dict(os.environ, NUMBA_CACHE_DIR=str(folder / "empty-cache")):
        for name in "first", "later":
            began = time.perf_counter()
            with started(folder, name, 2) as server:
                server.ready()
                yield f"A {name} start on a new data folder, until /readyz: {duration(time.perf_counter() - began)}"
    (taken,) = medians(
        lambda: subprocess.run([*GLIDECOVER, "--help"], capture_output=True, check=True), rounds=5
    )
    yield f"`glidecover --help`: {duration(taken)}"
