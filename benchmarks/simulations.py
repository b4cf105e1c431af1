"""Simulations, in one process and as jobs, and a constrained table's first solve."""

import itertools
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks import peers
from benchmarks.timing import Row, interleaved, medians, processor_seconds
from glidecover.assumptions.contributions import Contributions
from glidecover.assumptions.market import Market
from glidecover.assumptions.mortality.laws import US_MALE_2017
from glidecover.assumptions.mortality.lifetime import Lifetime
from glidecover.constrained.solver.problem import Problem
from glidecover.constrained.solver.recursion import solve
from glidecover.plan.terms import Terms
from glidecover_service.api.simulations.local import compare, simulate
from glidecover_service.api.simulations.schemas import ComparisonRequest, SimulationRequest
from glidecover_service.requests.examples import PAPER_BASELINE
from glidecover_service.web.console import controls, form
from tests.support.processes import Server

_runs = itertools.count(1)


def simulation_request(paths: int, steps: int = 400) -> dict[str, Any]:
    """The paper's baseline. Each request differs a little, so that none reuses another's set-up."""
    run = next(_runs)
    market = {"long_run_rate": 0.02 + run * 1e-9}
    return PAPER_BASELINE | {"market": market, "simulation": {"paths": paths, "steps": steps, "seed": run}}


def run_job(server: Server, request: dict[str, Any]) -> None:
    """Submit, wait and fetch the result."""
    location = server.client.post("/v1/simulations", json=request).raise_for_status().headers["Location"]
    while (job := server.client.get(location, params={"wait": 30}).json())["status"] in ("queued", "running"):
        pass
    server.client.get(job["result_url"]).raise_for_status()


def started(folder: Path, name: str, workers: int, **settings: object) -> Server:
    (folder / name).mkdir()
    return Server(folder / name, "--workers", workers, **settings)


def simulation(folder: Path) -> Iterator[object]:
    ours, theirs = medians(
        lambda: simulate(SimulationRequest.model_validate(simulation_request(10_000))),
        peers.quantlib_paths(10_000, 400),
        rounds=9,
    )
    yield Row(
        "The paper's whole simulation, 10,000 x 400", ours, "QuantLib's paths alone", theirs, at_most=0.5
    )


def under_rules(folder: Path) -> Iterator[object]:
    """The console's own member and plan at the default size, with their tables already solved."""
    typed = {control.name: control.example for control in (*controls.MEMBER, *controls.SIMULATION)}
    typed |= {"plan": "example:au-super", "simulation.seed": "1"}
    lump_sum = {"goal": "goal.expected_payout", "goal.expected_payout": "800,000"}

    def job(run: str, goal: dict[str, str]) -> partial[float]:
        request = form.job_request(typed | goal | {"run": run})
        work = compare if isinstance(request, ComparisonRequest) else simulate
        return partial(processor_seconds, partial(work, request))

    closed_form, *ours = interleaved(
        job("optimal", {}), job("constrained", lump_sum), job("constrained", {}), job("goal", {}), rounds=15
    )
    rows = (
        ("A constrained simulation", 4),
        ("A protected simulation", 4),
        ("The console's default comparison", 6),
    )
    for (work, most), taken in zip(rows, ours, strict=True):
        yield Row(
            f"{work}, in processor time", taken, "the closed form's simulation", closed_form, at_most=most
        )


def jobs(folder: Path) -> Iterator[object]:
    with started(folder, "one", 1) as one, started(folder, "two", 2) as two:
        one.ready(), two.ready()
        ours, theirs = medians(
            lambda: run_job(one, simulation_request(100_000)),
            lambda: peers.numpy_normals(80_000_000),
            rounds=7,
        )
        yield Row(
            "A 100,000-path job over HTTP, one worker", ours, "NumPy's 80 million normals", theirs, at_most=2
        )
        ours, theirs = medians(
            lambda: run_job(two, simulation_request(1_000_000)),
            lambda: run_job(one, simulation_request(1_000_000)),
            rounds=5,
        )
        yield Row("A million-path job on two workers", ours, "one worker", theirs, faster_by=1.7)


def first_solve(folder: Path) -> Iterator[object]:
    problem = Problem.of(Market(), Contributions(), Terms(max_premium_share=0.25), Lifetime(US_MALE_2017), 67)
    ours, theirs = medians(lambda: solve(problem), peers.hark_portfolio(), rounds=5)
    yield Row(
        "A constrained table's first solve", ours, "HARK's 45-period portfolio solve", theirs, at_most=10
    )
