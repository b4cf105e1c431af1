"""Disability cover in advice, in its promise, and in the list of changes."""

import math

import numpy as np
import pytest

import glidecover
from tests.support.members import example_plan

EXAMPLE = example_plan("au-super") | {"as_of": "2026-10-01"}
PLAN = {name: block for name, block in EXAMPLE.items() if name not in ("state_pension", "income", "lifetime")}
MEMBER = {"age": 44, "sex": "male", "balance": 150_000, "salary": 100_000}
PARENT = MEMBER | {"household": {"partner": True, "children_ages": [6], "debts": 300_000}}
ALONE = MEMBER | {"household": {"has_dependants": False, "debts": 300_000}}
# The example's rates at 45 next birthday, for 1 of cover. That for death lies midway between those at 40 and 50.
PRICE, DISABILITY_PRICE = math.sqrt(0.88 * 1.946) / 1000, 0.832 / 1000


def annuity(years):
    return (1 - math.exp(-0.015 * years)) / 0.015


def plan_with(**rules):
    return PLAN | {"rules": PLAN["rules"] | rules}


def one(figures):
    return {name: column.item() for name, column in figures.items()}


def warning(advice, code):
    return next(notice.message for notice in advice.notices() if notice.code == code)


@pytest.mark.parametrize(
    ("member", "needs", "items"),
    [
        (MEMBER, {}, (60_000 * annuity(23), 10_200 * annuity(23), 0, 0, 0)),
        (ALONE | {"retirement_age": 60}, {}, (60_000 * annuity(23), 10_200 * annuity(16), 300_000, 0, 0)),
        (MEMBER | {"salary": None, "annual_contribution": 8_000}, {}, (0, 6_800 * annuity(23), 0, 0, 0)),
        (
            MEMBER,
            {"disability_income_share": 0.3, "disability_income_to_age": 64, "lost_contribution_share": 0.5}
            | {"disability_debts": 9_000, "care_costs": 70_000, "other_disability_cover": 5_000},
            (30_000 * annuity(20), 5_100 * annuity(23), 9_000, 70_000, 5_000),
        ),
        (
            PARENT
            | {
                "disability_income": 1e4,
                "lost_contributions": 1e3,
                "care_costs": 0,
                "other_disability_cover": 1e6,
            },
            {"disability_debts": 9_000, "care_costs": 70_000},
            (10_000 * annuity(23), 1_000 * annuity(23), 300_000, 0, 1e6),
        ),
    ],
)
def test_the_need_is_the_sum_of_its_items_and_the_cover_meets_it(member, needs, items):
    advice = glidecover.advise(member, plan_with(max_premium_salary_share=1) | {"needs": needs})
    need = max(sum(items[:4]) - items[4], 0)
    assert list(one(advice.disability_needs).values()) == pytest.approx([need, *items, 0])
    answer = one(advice.constrained)
    assert answer["disability_cover"] == round(need, -3)
    assert answer["disability_premium"] == pytest.approx(round(need, -3) * DISABILITY_PRICE)


def test_a_budget_that_binds_buys_the_same_share_of_each_need_and_says_what_is_unmet():
    advice = glidecover.advise(PARENT, PLAN)
    death = round(60_000 * annuity(15) + 300_000 + 8_000 - 150_000, -3)
    disability = 70_200 * annuity(23) + 300_000
    share = 1_000 / (PRICE * death + DISABILITY_PRICE * round(disability, -3))
    answer = one(advice.constrained)
    assert answer["cover"] == share * death // 1000 * 1000
    assert answer["disability_cover"] == share * round(disability, -3) // 1000 * 1000
    assert advice.disability_needs["unmet"] == pytest.approx(disability - answer["disability_cover"])
    for code in "need_not_met", "disability_need_not_met":
        assert "rules.max_premium_salary_share of salary" in warning(advice, code)


def test_cover_within_death_cover_raises_a_need_and_is_cut_to_a_stated_benefit():
    plan = plan_with(disability_within_death=True, max_premium_salary_share=1, max_premium_share=1)
    carried = one(glidecover.advise(ALONE, plan).constrained)
    assert carried["cover"] == carried["disability_cover"] == round(70_200 * annuity(23) + 300_000, -3)
    cut = glidecover.advise(ALONE | {"benchmark": "glide_path", "death_benefit": 250_000}, plan)
    assert cut.constrained["cover"] == cut.constrained["disability_cover"] == 100_000
    assert "more than the death cover" in warning(cut, "disability_need_not_met")


def test_it_shares_eligibility_and_ends_at_its_last_age():
    members = MEMBER | {"age": [22, 44, 64.9, 65], "cover_election": [None, "opted_out", None, None]}
    advice = glidecover.advise(members, PLAN)
    assert list(advice.constrained["disability_cover"] > 0) == [False, False, True, False]
    assert (advice.constrained["if_opted_in_disability_cover"][:2] > 0).all()
    assert any("no disability cover at this age" in notice.message for notice in advice.notices(3))


@pytest.mark.parametrize("goal", [{"benchmark": "glide_path"}, {"expected_payout": 560_000}])
def test_the_promise_pays_both_premiums_as_a_simulation_does(goal):
    result = glidecover.simulate(PARENT, PLAN | {"goal": goal}, paths=8_000, steps=92, seed=27)
    answer = one(result.advice.constrained)
    assert answer["premium"] + answer["disability_premium"] == pytest.approx(1_000, abs=3)
    assert result.payout["mean"] == pytest.approx(answer["expected_payout"], rel=0.01)


def test_asics_estimate_pays_for_the_disability_cover_held():
    held = MEMBER | {"age": 64, "current_cover": 0, "current_disability_cover": [0, 100_000]}
    none, some = glidecover.advise(held, EXAMPLE | {"asic_estimate": {}}).disclosures["asic_balance"]
    # One year's premium, less its tax deduction. It would have grown only a little faster than wages.
    assert none - some == pytest.approx(0.85 * 919, rel=0.04)


def changes(plan=PLAN, **member):
    member = {"current_stock_weight": 0.5} | member
    return {name: column.item() for name, column in glidecover.advise(member, plan).changes.items()}


def test_each_kind_changes_by_itself_unless_that_would_break_the_budget():
    advised = one(glidecover.advise(PARENT, PLAN).constrained)["cover"]
    alone = changes(**PARENT, current_cover=0.9 * advised, current_disability_cover=100_000)
    assert (alone["change_cover"], alone["change_disability_cover"]) == (False, True)
    both = changes(**PARENT, current_cover=1.1 * advised, current_disability_cover=100_000)
    assert {"cover_follows_other", "disability_cover_too_low"} <= set(both["reasons"].split())
    assert both["premium"] + both["disability_premium"] <= 1_000
    assert (both["needs_underwriting"], both["needs_consent"]) == (False, False)
    assert changes(**ALONE, current_cover=20_000, current_disability_cover=100_000)["needs_underwriting"]


def test_a_cancellation_gives_its_figures_and_needs_consent():
    couple = {"household": {"partner": True, "children_ages": []}, "age": 59, "balance": 400_000}
    row = changes(**MEMBER | couple, current_cover=100_000, current_disability_cover=200_000)
    need = 60_000 * annuity(5) + 8_000
    assert (row["cover"], row["needs_consent"], row["balance"]) == (0, True, 400_000)
    assert (row["premium_saved"], row["death_benefit_needed"]) == pytest.approx((521.1, need))
    assert f"saves 521 a year. The balance of 400,000 meets the {need:,.0f} " in row["explanation"]
    assert np.isnan(row["disability_premium_saved"])


def test_a_cancellation_by_the_rules_names_them():
    unpaid = changes(**PARENT, contribution_rate=0, current_cover=1e5, current_disability_cover=1e5)
    assert unpaid["explanation"].count("all premiums may be 0 a year") == 2
    too_old = changes(**MEMBER | {"age": 65}, current_disability_cover=5_000)
    assert "5,000 of disability cover" in too_old["explanation"]
    assert "not eligible" in too_old["explanation"]


def test_next_years_advice_remembers_the_disability_cover_advised():
    first = glidecover.advise(PARENT | {"id": "M1"}, PLAN)
    again = glidecover.advise(PARENT | {"id": "M1"}, PLAN, previous=first, aspiration_index=1)
    assert "disability_cover_not_known" in first.changes["reasons"][0]
    assert len(again.changes["row"]) == 0
