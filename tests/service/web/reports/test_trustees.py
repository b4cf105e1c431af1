"""The report for trustees, against sums taken straight from the advice."""

import asyncio
import io
import re

import polars as pl
import pytest

from glidecover.cycle.fund import Overview
from glidecover_service.api.censuses.frames import table_of
from glidecover_service.web.reports.trustees import trustees_report
from tests.support.members import CASES, PLAN, census, example_plan, member_file

SAMPLE = (CASES.parents[1] / "examples" / "members-2025.csv").read_bytes()


def overview_of(result):
    advice, overview = (
        pl.read_csv(io.BytesIO(result.written), infer_schema_length=None),
        Overview(result.summary.assumptions),
    )
    for start in range(0, max(len(advice), 1), 100):
        overview.add(table_of(advice.slice(start, 100)))
    return advice, overview


def test_the_sums_are_those_of_the_advice_and_no_member_is_named():
    plan = example_plan("au-super") | {"as_of": "2025-10-01"}
    plan["investment_options"][3]["name"] = "<i>Shares</i>"
    result = census(SAMPLE, plan)
    advice, overview = overview_of(result)
    advice = advice.filter(~pl.col("member_retired"))
    young = advice.filter(pl.col("age") < 30)
    gains = young["constrained_at_retirement_p50"] / young["constrained_benchmark_p50"] - 1
    band = overview.by("age")[0]
    assert (band["members"], band["highest_p50"]) == (len(young), gains.max())
    assert band["change_p50"] == pytest.approx(gains.sum())
    assert overview.by("balance")[4]["members"] == (advice["balance"] >= 5e5).sum()

    page = asyncio.run(trustees_report(result.summary, overview))
    assert f"{advice['income_on_track'].sum()} of 240" in page
    assert page.count("<figure>") == 6
    assert "&lt;i&gt;Shares" in page
    assert not re.search(r"\bM1\d{3}\b|<i>|https?:", re.sub('src="[^"]*"', "", page))


def test_a_later_year_counts_everyone_on_the_default_and_says_whose_cover_is_assumed():
    plan, born = (
        example_plan("au-super") | {"as_of": "2025-10-01"},
        ["1961-02-03", "1961-03-03", "1985-02-03"],
    )
    earlier = census(member_file(birth_date=born), plan)
    members = member_file(birth_date=born, current_cover=["", "0", ""])
    result = census(members, plan | {"as_of": "2026-10-01"}, earlier, aspiration_index=1.03)
    assert result.column("cycle_strategy") == ["continued"] * 3
    page = asyncio.run(trustees_report(result.summary, overview_of(result)[1]))
    assert "For 2 of them, the advice is the default itself." in page
    assert "does not give the present cover of 2 members" in page


@pytest.mark.parametrize("balance", ["50000", "0", "unreadable"])
def test_a_census_with_no_rules_or_no_members_has_a_report(balance):
    result = census(member_file(balance=[balance]), PLAN)
    page = asyncio.run(trustees_report(result.summary, overview_of(result)[1]))
    assert ("No member was advised" if balance == "unreadable" else "no plan can follow") in page
