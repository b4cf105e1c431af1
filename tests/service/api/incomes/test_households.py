"""Couples, renters, a pension that grows, and retiring before super can be drawn."""

import math

import numpy as np
import pytest

from glidecover import advise
from glidecover.plan import law
from glidecover.plan.basis import resolve
from tests.support.requests import codes

PENSION = {"scheme": "au-age-pension"}
PLAN = {"state_pension": PENSION, "as_of": "2026-10-01", "income": {"to_age": 92}}
SINGLE = {"partner": False, "homeowner": True}
COUPLE = SINGLE | {"partner": True}
RENTER = {"partner": False, "annual_rent": 20_000}


@pytest.mark.parametrize("pension", [PENSION, {"scheme": "flat", "amount": 9_000}])
@pytest.mark.parametrize("own", [0, 300_000, 900_000])
def test_a_couple_spend_both_accounts_however_the_money_is_split(income, pension, own):
    plan = PLAN | {"state_pension": pension}
    together = income(balance=900_000, household=COUPLE, **plan)
    apart = income(balance=own, household=COUPLE | {"partner_balance": 900_000 - own}, **plan)
    assert apart | {"assumptions": None} == together | {"assumptions": None}


def test_the_level_of_a_couple_with_888_715_each_is_59_392_a_head(income):
    plan = PLAN | {"state_pension": PENSION | {"couple": {"most_paid": 1866 * math.exp(0.012 * 26)}}}
    plan["income"] = {"to_age": 92, "earning_rate": 0.009}
    answer = income(balance=888_715, household=COUPLE | {"partner_balance": 888_715}, **plan)
    assert answer["level"] / 2 == pytest.approx(59_392, abs=1)


@pytest.mark.parametrize("partner_balance", [0, 200_000, 1_500_000])
def test_advice_gives_the_member_half_of_the_couples_income(client, income, partner_balance):
    household = COUPLE | {"partner_balance": partner_balance}
    member = {"age": 50, "balance": 2e5, "annual_contribution": 1e4, "household": household}
    answer = client.post(
        "/v1/advice", json=PLAN | {"member": member, "goal": {"expected_payout": 6e5}}
    ).json()
    half = answer["income"]["at_median"]
    whole = income(balance=2 * half["by_age"]["balance"][0] - partner_balance, household=household, **PLAN)
    assert 2 * answer["income"]["total"]["p50"] == pytest.approx(whole["level"])
    assert 2 * half["pension_afterwards"] == pytest.approx(whole["pension_afterwards"])
    for name in "account", "state_pension", "balance":
        assert 2 * np.array(half["by_age"][name]) == pytest.approx(whole["by_age"][name], abs=0.01)


def test_social_security_says_that_it_leaves_out_a_partners_account(income):
    request = {"balance": 1e5, "pia": 2000, "state_pension": {"scheme": "us-social-security"}}
    answer = income(household={"partner": True, "partner_balance": 5e5}, **request)
    assert (answer["level"], set(codes(answer))) == (
        income(**request)["level"],
        {"partner_balance_not_counted"},
    )


@pytest.mark.parametrize(
    ("partner", "rent", "assistance"),
    # Services Australia: the most is paid from a fortnight's rent of 439.20, or of 516.87 for a couple.
    [(False, 152, 0), (False, 300, 111), (False, 439.20, 215.40), (False, 900, 215.40), (True, 516.87, 203)],
)
def test_rent_assistance_is_the_published_one(income, partner, rent, assistance):
    answer = income(balance=0, household={"partner": partner, "annual_rent": 26 * rent}, **PLAN)
    assert answer["level"] / 26 == pytest.approx((1866.00 if partner else 1237.70) + assistance)
    assert answer["warnings"] == []


def test_rent_assistance_is_means_tested_with_the_pension(income):
    paid = income(balance=1_050_000, household=RENTER, **PLAN)["by_age"]["state_pension"][0]
    assert paid / 26 == pytest.approx(1237.70 + 215.40 - 3 * (1050 - 600))


def test_a_household_with_no_home_and_no_rent_is_told_what_is_left_out(income):
    answer = income(balance=0, household={"partner": False, "homeowner": False}, **PLAN)
    assert (answer["level"], set(codes(answer))) == (pytest.approx(26 * 1237.70), {"rent_not_given"})


def test_a_plan_stored_without_a_legal_figure_takes_todays_and_keeps_its_own():
    key = "au-age-pension 2026-09-20"
    figures = law._checked_layers()[key]["state_pension"]
    earlier = {name: value for name, value in figures.items() if name != "rent_assistance_rate"}
    earlier["single"] = {"most_paid": 1000.0}
    pension = resolve(
        [{"state_pension": PENSION}], pinned_presets={key: {"state_pension": earlier}}
    ).state_pension
    assert (pension["single"]["most_paid"], pension["single"]["most_rent_assistance"]) == (1000, 215.40)
    assert pension["rent_assistance_rate"] == 0.75


@pytest.mark.parametrize("balance", [0, 50_000, 500_000, 1_500_000])
def test_a_pension_that_grows_in_payment_agrees_with_a_ledger(income, balance):
    plan = PLAN | {"state_pension": PENSION | {"growth_in_payment": 0.012}}
    answer, held = income(balance=balance, household=RENTER, **plan), balance
    for year, pension in enumerate(answer["by_age"]["state_pension"]):
        for_assets = 3 * (max(held - 600_000, 0) // 250 * 250) / 1000
        for_income = ((0.0175 * min(held, 66_800) + 0.0375 * max(held - 66_800, 0)) / 26 - 226) / 2
        most = 1237.70 * math.exp(0.012 * year) + 215.40
        assert pension == pytest.approx(26 * max(most - max(for_assets, for_income, 0), 0))
        assert answer["by_age"]["total"][year] >= answer["level"] - 0.01
        held = held * math.exp(0.02) - answer["by_age"]["account"][year] * math.expm1(0.02) / 0.02
    assert -0.01 < held < 600


@pytest.mark.parametrize("plan", [{"state_pension": PENSION}, {"rules": {"preset": "au-super"}}])
def test_super_drawn_before_60_warns(income, plan):
    warned = [
        "before_preservation_age" in codes(income(age=age, balance=1e6, **plan)) for age in (55, 59.9, 60)
    ]
    assert warned == [True, True, False]
    members = {"age": 50, "balance": 1e5, "annual_contribution": 1e4, "retirement_age": [55, 60]}
    advice = advise(members, plan | {"goal": {"expected_payout": 2e5}}, _solving=None)
    assert advice.warnings["before_preservation_age"].tolist() == [True, False]
    assert "before_preservation_age" not in codes(income(age=55, balance=1e6))
