"""Ages as US law counts them. The figures follow the Social Security Administration's and the IRS's rules."""

import pytest

from glidecover import advise
from tests.support.members import census

PLAN = {"state_pension": {"scheme": "us-social-security"}, "as_of": "2026-12-21"}


@pytest.mark.parametrize(
    ("member", "benefit"),
    [
        # Age 62 is attained in 2022, with its bend points and every rise since. A day later it is 2023.
        ({"birth_date": "1961-01-01", "aime": 6000, "claiming_age": 67}, 35_656.80),
        ({"birth_date": "1961-01-02", "aime": 6000, "claiming_age": 67}, 33_492.00),
        # Full retirement age is the previous cohort's, 66 and 10 months.
        ({"birth_date": "1960-01-01", "pia": 2000, "claiming_age": 67}, 24_000 * (1 + 2 * 2 / 300)),
        # Only someone born on the 2nd is 62 throughout the month of attaining it.
        ({"birth_date": "1964-12-15", "pia": 2000, "claiming_age": 62}, 16_900),
        ({"birth_date": "1964-12-01", "pia": 2000, "claiming_age": 62}, 16_900),
        ({"birth_date": "1964-12-02", "pia": 2000, "claiming_age": 62}, 16_800),
        ({"age": 62, "pia": 2000, "claiming_age": 62}, 16_800),
        ({"birth_date": "1962-06-15", "pia": 2000, "claiming_age": 66.583333}, 23_333.33),
        ({"birth_date": "1962-06-15", "pia": 2000, "claiming_age": 66.58}, 23_333.33),
        ({"birth_date": "1962-06-15", "pia": 2000, "claiming_age": 66.55}, 23_200),
        # The credit for delay is 5.5%, 7%, 7.5% and 8% a year.
        ({"birth_date": "1934-06-15", "pia": 2000, "claiming_age": 70}, 24_000 * 1.275),
        ({"birth_date": "1940-06-15", "pia": 2000, "claiming_age": 70}, 31_560),
        ({"birth_date": "1943-01-01", "pia": 2000, "claiming_age": 70}, 24_000 * 1.3125),
        ({"birth_date": "1943-01-02", "pia": 2000, "claiming_age": 70}, 24_000 * 1.32),
    ],
)
def test_the_benefit_counts_ages_as_the_law_does(income, member, benefit):
    answer = income(balance=400_000, **member, **PLAN)
    assert answer["pension_afterwards"] == pytest.approx(benefit, abs=0.005)


@pytest.mark.parametrize(
    ("born", "as_of", "divisor"),
    [
        ("1950-11-15", "2026-01-02", 23.7),
        ("1950-01-01", "2026-12-31", 23.7),
        ("1953-12-31", "2026-01-01", 26.5),
    ],
)
def test_a_required_distribution_goes_by_the_age_reached_in_the_calendar_year(income, born, as_of, divisor):
    slowly = {"to_age": 119, "earning_rate": 0}
    answer = income(birth_date=born, balance=400_000, pia=0, income=slowly, **PLAN | {"as_of": as_of})
    assert answer["by_age"]["account"][0] == pytest.approx(400_000 / divisor)


def test_the_api_the_library_and_a_census_all_know_the_day_of_birth(client):
    plan = PLAN | {"goal": {"expected_payout": 1e5}}
    member = {"birth_date": "1961-01-01", "aime": 6000, "balance": 0, "salary": 1e4, "contribution_rate": 0.1}
    answer = client.post("/v1/advice", json=plan | {"member": member}).json()["income"]
    assert answer["at_median"]["pension_afterwards"] == pytest.approx(35_656.80)
    assert advise(member, plan).income["total_p50"].item() == answer["total"]["p50"]
    header, row = ",".join(member), ",".join(map(str, member.values()))
    assert (
        float(census(f"{header}\n{row}\n".encode(), plan).advice[0]["income_total_p50"])
        == answer["total"]["p50"]
    )
