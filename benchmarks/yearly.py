"""What total income, needs and a previous census add to a census's time."""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import polars as pl

from benchmarks.fund import PLANS
from benchmarks.members import ADVICE_ALONE, MILLION, PLAN, measured_command, member_file, timed_census
from benchmarks.timing import Row, duration, interleaved

_COUNT = 200_000
_NEXT_YEAR = "2027-07-01"
# The 417(e) table of 2008 is in the SOA's library.
DISCLOSURES = {"asic_estimate": {}, "lifetime_illustration": {"table": "soa-2801", "interest_rate": 0.04}}


def with_households(folder: Path, count: int) -> Path:
    """The usual member file, in which every member has a household."""
    members, random = pl.read_csv(member_file(folder, count), infer_schema=False), np.random.default_rng(3)
    age = 2026 - members["Date of Birth"].str.slice(-4).cast(int).to_numpy()
    youngest = age - random.integers(26, 40, count)
    members.with_columns(
        partner=pl.Series(["N", "Y"]).gather(random.binomial(1, 0.65, count)),
        homeowner=pl.Series(["N", "Y"]).gather(random.binomial(1, 0.65, count)),
        children_ages=pl.Series(np.where(youngest > 0, youngest.astype(str), "none")),
        debts=(random.uniform(0, 6e5, count) * np.clip((60 - age) / 30, 0, 1)).round(),
    ).write_csv(path := folder / f"households-{count}.csv")
    return path


def retirement(folder: Path) -> Iterator[object]:
    plain, households, out = (
        member_file(folder, _COUNT),
        with_households(folder, _COUNT),
        folder / "advice.csv",
    )
    everything, without = interleaved(
        lambda: timed_census(households, PLANS["au-super"] | DISCLOSURES, out),
        lambda: timed_census(plain, ADVICE_ALONE, out),
        rounds=3,
    )
    work = "A census with the Age Pension, a target, remedies, needs, options and both disclosures, a member"
    yield Row(work, everything, "its benchmark goal alone", without, at_most=2)


def previous(folder: Path) -> Iterator[object]:
    members, earlier, out = member_file(folder, MILLION), folder / "earlier.csv", folder / "advice.csv"
    for name, plan in ("the Australian example plan", PLANS["au-super"]), ("a plan with no rules", PLAN):
        (folder / "plan.json").write_text(json.dumps(plan))
        command = "-m", "glidecover_service", "census", members, "--plan", folder / "plan.json"
        measured_command(*command, "--out", earlier)
        command += "--as-of", _NEXT_YEAR, "--out", out, "--changes", folder / "changes.csv"
        afresh, _ = measured_command(*command)
        continued, peak = measured_command(*command, "--previous", earlier, "--aspiration-index", 1.03)
        yield Row(
            f"A million members matched to a previous census, under {name}",
            continued,
            "no previous one",
            afresh,
            at_most=1.5,
        )
        yield f"    {peak:.0f} MiB at most, and {duration(continued / MILLION)} a member"
