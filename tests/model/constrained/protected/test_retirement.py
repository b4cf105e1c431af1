"""Total income, the target, goals of total income and a household's need, in advice. They share the plan's table."""

import math

import numpy as np
import pytest

from glidecover import InputError, advise, simulate
from glidecover.advice.result import workings_of
from glidecover.retirement.drawdown import total_incomes
from glidecover.retirement.retirees import retirees
from tests.model.constrained.protected.cases import PLAN, WOMAN, answer, codes, fund

FAMILY = {
    "partner": True,
    "children_ages": [4, 9],
    "debts": 400_000,
    "education_costs": 68_000,
    "other_cover": 1e5,
}
HOME = {"homeowner": True, "partner": False}
PERCENTILES = ("p5", "p25", "p50", "p75", "p95")
TODAY = {"as_of": "2026-10-01"}


def figures(block):
    return {name: column.item() for name, column in block.items()}


def income_of(result):
    return [result.advice.income[f"total_{name}"].item() for name in PERCENTILES]


def simulated_income_of(result):
    work = workings_of(result.advice)
    balances = np.array([[result.by_age[f"balance_{name}"][-1]] for name in PERCENTILES])
    return total_incomes(retirees(work.basis, work.members), balances).ravel()


def test_the_target_never_alters_the_advice():
    members = fund(40, seed=2)
    without = {
        name: block for name, block in PLAN.items() if name not in ("state_pension", "income", "lifetime")
    }
    np.testing.assert_equal(advise(members, PLAN).constrained, advise(members, without).constrained)


def test_each_remedy_puts_the_member_on_track_and_a_little_less_does_not():
    members = fund(300, seed=4)
    members = {name: column[members["age"] > 24] for name, column in members.items()}
    members["annual_contribution"] = 0.12 * members["salary"]
    income = advise(members, PLAN).income
    extra, later = income["extra_contribution"], income["later_retirement_age"]
    assert ((income["chance_of_target"] >= 0.5) == income["on_track"]).all()
    assert min((extra > 0).sum(), (later > 0).sum(), income["on_track"].sum()) > 10
    assert not (income["on_track"] == 1)[(extra > 0) | (later > 0)].any()
    assert np.nanmax(extra / members["salary"]) <= 0.1

    def on_track(rows, **changes):
        changed = {name: column[rows] for name, column in (members | changes).items()}
        return advise(changed, PLAN).income["on_track"] == 1

    paid = members["annual_contribution"]
    assert on_track(extra > 0, annual_contribution=paid + extra).all()
    assert not on_track(extra > 100, annual_contribution=paid + 0.88 * extra).any()
    assert on_track(later > 0, retirement_age=later).all()
    assert not on_track(later > 0, retirement_age=later - 1).any()
    unhelped = (income["on_track"] == 0) & np.isnan(extra) & np.isnan(later)
    assert not on_track(unhelped, retirement_age=np.full(len(paid), 75)).any()
    assert not on_track(unhelped | (later > 0), annual_contribution=paid + 0.099 * members["salary"]).any()


def test_a_goal_of_total_income_sets_the_mean_and_never_passes_the_benchmarks():
    benchmark, at_benchmark = answer(WOMAN, **HOME)
    wanted = benchmark.income["total_p25"].item()
    modest, at_modest = answer(WOMAN, total_income=wanted, **HOME)
    assert at_modest["at_retirement_mean"] == pytest.approx(at_benchmark["at_retirement_p25"], rel=1e-4)
    assert at_modest["at_retirement_p5"] >= at_benchmark["benchmark_p5"] * 0.9999
    assert "goal_held_to_benchmark" not in codes(modest)
    assert set(modest.next_goal()) == {"aspiration", "floor"}

    greedy, at_greedy = answer(WOMAN, total_replacement_ratio=1.5, **HOME)
    np.testing.assert_equal(at_greedy, at_benchmark)
    assert "goal_held_to_benchmark" in codes(greedy)


def test_a_need_is_the_sum_worked_out_by_hand_and_becomes_the_death_benefit():
    advice, constrained = answer(WOMAN, household=FAMILY)
    income = 0.6 * 95_000 * -math.expm1(-0.015 * 17) / 0.015
    need = income + 400_000 + 68_000 + 8_000 - 100_000
    assert figures(advice.needs)["death_benefit"] == pytest.approx(need)
    assert constrained["death_benefit"] == pytest.approx(need, abs=500)
    assert "need_not_met" not in codes(advice)
    assert "death_benefit" not in advice.next_goal()


def test_a_need_that_falls_with_age_costs_less_than_the_same_benefit_for_life():
    advice, falling = answer(WOMAN, household=FAMILY)
    _, level = answer(WOMAN, death_benefit=advice.needs["death_benefit"].item())
    assert falling["cover"] == level["cover"]
    assert falling["cover_cost"] < 0.5 * level["cover_cost"]


@pytest.mark.parametrize(
    "household", [{"has_dependants": False, "debts": 5e5}, {"partner": False, "children": 0}]
)
def test_with_nobody_to_support_cover_is_the_least_allowed(household):
    assert answer(WOMAN, household=household)[1]["cover"] == 20_000


@pytest.mark.parametrize(
    ("household", "warns"),
    [
        (HOME | {"other_assets": 0}, False),
        ({"partner": True}, False),
        ({"partner": True, "debts": 3e5}, True),
    ],
)
def test_an_unknown_household_keeps_the_default_cover(household, warns):
    advice, constrained = answer(WOMAN, household=household)
    assert constrained["cover"] == answer(WOMAN)[1]["cover"] > 100_000
    assert ("household_incomplete" in codes(advice)) == warns


def test_an_unmet_need_says_by_how_much_and_which_limit_is_the_cause():
    advice, constrained = answer(WOMAN, household=FAMILY | {"debts": 3e6})
    needs = figures(advice.needs)
    assert needs["unmet"] == pytest.approx(needs["death_benefit"] - 185_000 - 2_000_000)
    (notice,) = (notice for notice in advice.notices() if notice.code == "need_not_met")
    assert f"{math.ceil(needs['unmet']):,} short" in notice.message
    assert "sells no more" in notice.message
    assert constrained["cover"] == 2_000_000


def test_a_need_that_the_premium_cap_will_outgrow_is_said_today():
    member = {"age": 45, "sex": "male", "balance": 50_000, "salary": 60_000}
    advice, _ = answer(member, household={"income_years": 45, "income_needed": 40_000})
    needs = figures(advice.needs)
    assert (needs["unmet"], needs["most_unmet"] > 50_000, 52 < needs["most_unmet_age"] < 67) == (
        0,
        True,
        True,
    )
    assert "need_not_met" in codes(advice)


@pytest.mark.parametrize(
    ("household", "field"),
    [
        ({"children_ages": [35]}, "children_ages"),
        ({"children_ages": [-1]}, "children_ages.0"),
        ({"children_ages": [3], "children": 1}, "children"),
        ({"children": 0, "youngest_child_age": 3}, "children"),
        ({"children_ages": [3], "has_dependants": False}, "has_dependants"),
        ({"children_ages": [], "education_costs": 5}, "education_costs"),
        ({"partner_balance": 5}, "partner_balance"),
    ],
)
def test_an_impossible_household_names_its_field(household, field):
    with pytest.raises(InputError) as error:
        answer(WOMAN, household=household)
    assert error.value.field == f"member.household.{field}"


def test_half_of_a_couples_pension_is_the_members():
    plan = PLAN | TODAY | {"state_pension": {"scheme": "au-age-pension"}}
    penniless = {"age": 66.9, "balance": 0, "annual_contribution": 0, "partner": [False, True]}
    assert advise(penniless, plan).income["total_p50"] == pytest.approx([26 * 1237.70, 26 * 933.00])


def test_a_member_whose_pension_is_unknown_is_still_advised():
    plan = PLAN | {"state_pension": {"scheme": "us-social-security"}}
    advice = advise({"age": 41, "balance": 1e5, "annual_contribution": 9e3}, plan)
    assert "income_not_known" in codes(advice)
    assert np.isnan(advice.income["total_p50"]).all()
    with pytest.raises(InputError, match=r"member\.salary"):
        advise({"age": 41, "balance": 1e5, "annual_contribution": 9e3, "total_income": 5e4}, plan)


def test_an_unprotected_goals_income_is_flagged_and_near_a_simulations():
    member = WOMAN | {"expected_payout": 750_000}
    result = simulate(member, PLAN, paths=4000, steps=52, seed=1)
    assert income_of(result) == pytest.approx(simulated_income_of(result), rel=0.03)
    assert "income_approximate" in codes(result.advice)


def test_the_closed_forms_income_is_a_simulations():
    member = {"age": 30, "balance": 5e4, "annual_contribution": 9e3, "expected_payout": 9e5}
    plan = {name: PLAN[name] for name in ("market", "state_pension", "as_of")}
    result = simulate(member, plan, strategy="optimal", paths=8000, seed=1)
    assert income_of(result) == pytest.approx(simulated_income_of(result), rel=0.015)
