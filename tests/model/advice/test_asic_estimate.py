"""ASIC's estimate, against the instrument's own terms."""

import math

import numpy as np
import pytest

from glidecover import advise, simulate
from glidecover.advice.disclosures import on_asic_basis
from glidecover.advice.result import workings_of
from tests.support.members import example_plan

PLAN = example_plan("au-super") | {"as_of": "2026-10-01", "asic_estimate": {}}
WOMAN = {"age": 41, "sex": "female", "balance": 185_000, "salary": 95_000}
RATE = 0.015 - 0.006


def certain(years):
    return -math.expm1(-years * RATE) / RATE


def test_a_balance_of_888_715_gives_the_prescribed_couple_45_624_a_head():
    work = workings_of(advise(WOMAN, PLAN, _solving=None))
    figures = on_asic_basis(work.basis, work.basis.asic_estimate, work.members, np.array([888_715.0]))
    assert figures["asic_balance"] == pytest.approx(888_715 * (1.025 / 1.037) ** 26)
    assert figures["asic_account_income"] == pytest.approx(figures["asic_balance"] / certain(25))
    assert figures["asic_total_income"] == pytest.approx(45_624, abs=1)


def test_it_depends_on_neither_the_members_household_nor_their_goal_nor_their_retirement_age():
    others = {
        "partner": [None, False, True, None, None],
        "homeowner": [None, False, None, None, None],
        "other_assets": [None, 4e5, None, None, None],
        "partner_balance": [None, None, 2e6, None, None],
        "floor": [None, None, None, 3e5, None],
        "retirement_age": [None, None, None, None, 60],
    }
    advice = advise(WOMAN | others, PLAN)
    for figure in advice.disclosures.values():
        assert figure == pytest.approx([figure[0]] * 5)
    assert advice.warnings["trustee_answers_for_compliance"].all()


@pytest.mark.parametrize(
    ("held", "path"),
    [
        ({}, PLAN["glide_path"]),
        (
            {"current_stock_weight": 0.3, "current_cover": 900_000},
            {"ages": [0], "stock_weights": [0.3], "cover": [9e5]},
        ),
        ({"current_cover": 0, "cover_election": "opted_out"}, PLAN["glide_path"]),
    ],
)
def test_the_balance_is_a_simulations_median_for_what_the_member_holds(held, path):
    plan = PLAN | {"goal": {"expected_payout": 5e5}, "glide_path": path, "asic_estimate": None}
    result = simulate(WOMAN | held, plan, strategy="glide_path", paths=20_000, steps=52, seed=1)
    estimate = advise(WOMAN | held | {"cover_election": None}, PLAN).disclosures["asic_balance"]
    assert estimate * (1.037 / 1.025) ** 26 == pytest.approx(result.by_age["balance_p50"][-1], rel=0.006)


def test_a_member_in_cash_earns_the_short_rate_after_tax_and_fees():
    in_cash = {
        "current_stock_weight": 0,
        "current_bond_weight": 0,
        "current_cover": 0,
        "annual_contribution": 0,
    }
    plan = PLAN | {"rules": PLAN["rules"] | {"flat_fee": 0}}
    earned = 0.85 * 0.015 - 0.15 * 0.025 - 0.006
    estimate = advise(WOMAN | in_cash, plan).disclosures["asic_balance"]
    assert estimate == pytest.approx(185_000 * (math.exp(earned) * 1.025 / 1.037) ** 26, rel=1e-3)


@pytest.mark.parametrize(("age", "years"), [(66.5, 25), (67, 24), (68.25, 23), (74.5, 17)])
def test_from_67_the_member_retires_at_the_next_birthday_and_draws_to_92(age, years):
    figures = advise(WOMAN | {"age": age, "retirement_age": 75}, PLAN).disclosures
    assert 185_000 < figures["asic_balance"].item() < 205_000
    assert figures["asic_account_income"] == pytest.approx(figures["asic_balance"] / certain(years))


def test_drawdown_lasts_at_least_five_years():
    plan = PLAN | {"asic_estimate": {"drawdown_years": 6}}
    figures = advise(WOMAN | {"age": 70, "retirement_age": 72}, plan).disclosures
    assert figures["asic_account_income"] == pytest.approx(figures["asic_balance"] / certain(5))


def test_a_small_or_inactive_account_gets_no_estimate_and_is_told_why():
    advice = advise(
        WOMAN | {"balance": [5_999, 6_000, 1e5, 1e5], "months_since_contribution": [0, 0, 16, 15]}, PLAN
    )
    excluded = [True, False, True, False]
    assert advice.warnings["asic_estimate_excluded"].tolist() == excluded
    assert all(np.isnan(figure).tolist() == excluded for figure in advice.disclosures.values())
