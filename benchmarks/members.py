"""The closed form and the census, for a million members, beside quadrature."""

import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from benchmarks import peers
from benchmarks.fund import PLANS, without_additions
from benchmarks.timing import Row, interleaved, seconds
from glidecover.assumptions.contributions import Contributions
from glidecover.assumptions.market import Market
from glidecover.assumptions.mortality.laws import US_MALE_2017
from glidecover.assumptions.mortality.lifetime import Lifetime
from glidecover.closed_form.strategy import optimal_strategy
from glidecover.closed_form.valuation import value
from glidecover.plan.members import Members

MILLION = 1_000_000
QUADRATURE = "six quad integrals"
AS_OF = "2026-07-01"
PLAN = {"goal": {"replacement_ratio": 0.3}, "as_of": AS_OF}
RULED_PLAN = PLAN | {"rules": {"preset": "au-super"}}
ADVICE_ALONE = without_additions(PLANS["au-super"])


def _members(count: int) -> Members:
    random = np.random.default_rng(1)
    ages, ends = random.uniform(22, 64, count), random.choice([65.0, 66.0, 67.0], count)
    return Members.alike(Lifetime(US_MALE_2017), ages, ends, *random.uniform(1e3, [[5e5], [3e4]], (2, count)))


def _quadrature_a_member(count: int = 200) -> float:
    members = _members(count)
    pairs = list(zip(members.age.tolist(), members.retirement_age.tolist(), strict=True))
    began = time.perf_counter()
    found = [peers.by_quadrature(*pair) for pair in pairs]
    taken = time.perf_counter() - began
    np.testing.assert_allclose(np.transpose(found), value(Market(), Contributions(), members)[:6], rtol=1e-7)
    return taken / count


def closed_form(folder: Path) -> Iterator[object]:
    members, goals = _members(MILLION), np.full(MILLION, 1.5e6)

    def advise() -> None:
        optimal_strategy(Market(), Contributions(), members, value(Market(), Contributions(), members), goals)

    ours, theirs = interleaved(lambda: seconds(advise) / MILLION, _quadrature_a_member, rounds=5)
    yield Row("The closed form, a member of a million", ours, QUADRATURE, theirs, faster_by=2000)


def member_file(folder: Path, count: int) -> Path:
    """An extract as a fund would save it: day-first dates, dollar signs, percentages and a column to drop."""
    path = folder / f"members-{count}.csv"
    if not path.exists():
        random = np.random.default_rng(2)
        days = random.integers(22 * 366, 64 * 365, count)
        salary = random.lognormal(11.2, 0.4, count)
        balance = salary * (days / 365 - 21) * random.uniform(0.03, 0.15, count)
        pl.DataFrame(
            {
                "Member No": pl.Series(np.arange(count)).cast(pl.String).str.zfill(8),
                "Family Name": pl.repeat("Sample", count, eager=True),
                "Date of Birth": pl.Series(np.datetime64(AS_OF) - days).dt.strftime("%d/%m/%Y"),
                "Sex": pl.Series(["M", "F"]).gather(random.integers(0, 2, count)),
                "Annual Salary": "$" + pl.Series(salary).round(2).cast(pl.String),
                "Contribution Rate": pl.Series(["12%", "15%"]).gather(random.integers(0, 2, count)),
                "Account Balance": "$" + pl.Series(balance).round(2).cast(pl.String),
            }
        ).write_csv(path)
    return path


def measured_command(*arguments: object) -> tuple[float, float]:
    """The seconds and peak MiB of a Python process, start-up included."""
    # A child's peak starts at its parent's size, so a small process stands between this one and the command.
    watcher = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    began = time.perf_counter()
    peak = subprocess.check_output([sys.executable, "-c", watcher, sys.executable, *map(str, arguments)])
    return time.perf_counter() - began, int(peak) / (2**20 if sys.platform == "darwin" else 2**10)


def census_command(folder: Path, count: int, plan: dict[str, object]) -> tuple[float, float]:
    (folder / "plan.json").write_text(json.dumps(plan))
    files = member_file(folder, count), "--plan", folder / "plan.json", "--out", folder / "advice.csv"
    return measured_command("-m", "glidecover_service", "census", *files)


def timed_census(
    members: Path, plan: dict[str, object], out: Path, index: float | None = None, **more: Any
) -> float:
    """The seconds for each member, in this process."""
    from glidecover_service.api.censuses.local import run_census
    from glidecover_service.api.censuses.options import CensusOptions
    from glidecover_service.platform.settings import get_settings, variable
    from glidecover_service.requests.resolve import resolve_basis
    from glidecover_service.requests.schemas import Assumptions

    # No table may be pushed out of memory, or its solve would be timed too.
    os.environ[variable("table_memory_bytes")] = str(2**30)
    get_settings.cache_clear()
    basis, options = (
        resolve_basis(Assumptions.model_validate(plan), None),
        CensusOptions(aspiration_index=index),
    )
    with members.open("rb") as file, out.open("wb") as advice, open(os.devnull, "wb") as refused:
        began = time.perf_counter()
        summary = run_census(file, basis, options, advice, refused, **more)
        assert summary.rows_refused == 0, summary.refused[0]
        return (time.perf_counter() - began) / summary.rows_in


def census(folder: Path) -> Iterator[object]:
    def in_process(plan: dict[str, object], count: int = MILLION, **threads: int) -> float:
        return timed_census(member_file(folder, count), plan, folder / "advice.csv", **threads)

    plain, ruled, on_one_core, theirs = interleaved(
        lambda: in_process(PLAN),
        lambda: in_process(RULED_PLAN),
        lambda: in_process(RULED_PLAN, threads=1),
        _quadrature_a_member,
        rounds=3,
    )
    yield Row("A census, file to file, a member of a million", plain, QUADRATURE, theirs, faster_by=200)
    yield Row("The same with au-super's rules, tables solved", ruled, QUADRATURE, theirs, faster_by=100)
    yield Row("The same on one core", on_one_core, QUADRATURE, theirs, faster_by=100)
    # With today's rate away from the long-run rate, each reading of a table takes three of its planes and not one.
    moved = RULED_PLAN | {"market": {"short_rate": 0.012}}
    ours, theirs = interleaved(lambda: in_process(moved, threads=1), _quadrature_a_member, rounds=1)
    yield Row(
        "The same with the short rate away from its long-run level", ours, QUADRATURE, theirs, faster_by=100
    )
    aimed, protected = interleaved(
        lambda: in_process(ADVICE_ALONE | PLAN, 100_000),
        lambda: in_process(ADVICE_ALONE, 100_000),
        rounds=3,
    )
    work = "A benchmark goal under the Australian example plan, a member of 100,000"
    yield Row(work, protected, "an income goal under it", aimed, at_most=3)


def first_census(folder: Path) -> Iterator[object]:
    from glidecover.cache_folder import cache_folder

    kept = cache_folder() / "tables"

    def added_by_solving() -> float:
        shutil.rmtree(kept, ignore_errors=True)
        first, _ = census_command(folder, 100_000, RULED_PLAN)
        solved = sorted((path.name, path.stat().st_ino) for path in kept.iterdir())
        second, _ = census_command(folder, 100_000, RULED_PLAN)
        assert sorted((path.name, path.stat().st_ino) for path in kept.iterdir()) == solved, "it solved again"
        return first - second

    hark = peers.hark_portfolio()
    ours, theirs = interleaved(added_by_solving, lambda: seconds(hark), rounds=2)
    work = "What solving adds to a first `glidecover census` of 100,000 under au-super, whose second run solves nothing"
    yield Row(work, ours, "HARK's 45-period portfolio solve", theirs, at_most=15)
