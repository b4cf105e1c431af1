"""The sample fund that each plan is offered."""

from uuid import uuid4

import pytest

from tests.support.members import PLAN, census, example_plan, rows_in


@pytest.fixture
def sample(client):
    def fund(plan, year=2025):
        client.put(f"/v1/plans/{(name := uuid4().hex)}", json=plan).raise_for_status()
        return client.get(f"/console/api/samples/{year}", params={"plan": name}).raise_for_status().text

    return fund


@pytest.mark.parametrize("year", [2025, 2026])
def test_a_us_plan_gets_americans_whose_retirees_are_all_advised(sample, year):
    plan = example_plan("us-401k") | {"as_of": f"{year}-10-01"}
    header, *lines = sample(plan, year).splitlines()
    assert "SS Benefit Paid" in header
    result = census("\n".join([header, lines[0], *(line for line in lines if ",Retired," in line)]), plan)
    assert (result.summary.retirement.retirees, result.refused, result.summary.columns_not_read) == (
        60,
        [],
        [],
    )
    shown = [cohort.partner for cohort in result.summary.retirement.cohorts]
    assert min(shown.count(False), shown.count(True)) >= 3


def test_a_preset_alone_says_which_country(sample):
    assert "Employee ID" in sample(PLAN | {"rules": {"preset": "us-401k"}})


def test_a_plan_gets_no_retirees_or_options_that_it_could_not_advise_on(sample):
    assert "Investment Option" in rows_in(sample(example_plan("au-super")))[0]
    result = census(sample(PLAN), PLAN | {"as_of": "2025-10-01"})
    assert (len(result.advice), result.refused, result.summary.file.notices) == (240, [], [])
