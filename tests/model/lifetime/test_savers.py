"""The lifetime goal, against an exhaustive programme and a simulation, and with all that a goal must work with."""

import numpy as np
import pytest

from benchmarks.lifetime_goal_accuracy import against_exhaustive, against_paths
from glidecover import InputError, advise, simulate
from tests.support.members import example_plan

GOAL = {"as_of": "2026-10-01", "goal": {"strategy": "lifetime"}, "lifetime": {}}
SUPER, US = example_plan("au-super") | GOAL, example_plan("us-401k") | GOAL
BENCHMARK = {"goal": {"benchmark": "glide_path"}}
WOMAN = {"age": 41, "sex": "female", "balance": 185_000, "salary": 95_000, "contribution_rate": 0.12}
CAPPED = {"lifetime": {"max_stock_by_age": [{"from_age": 55, "weight": 0.35}]}}


@pytest.mark.parametrize(("age", "balance", "risk_aversion"), [(30, 40_000, 5), (58, 700_000, 8)])
def test_an_exhaustive_programme_agrees(age, balance, risk_aversion):
    assert abs(against_exhaustive(WOMAN | {"age": age, "balance": balance}, risk_aversion)) < 0.003


@pytest.mark.parametrize("plan", [SUPER, US], ids=["au", "us"])
def test_a_simulation_keeps_the_promise_and_beats_the_glide_path(plan):
    member = WOMAN | {"age": 50}
    errors, result = against_paths(member, plan, paths=16_000)
    assert (errors < [0.01, 0.03, 0.01, 0.03]).all()
    glide = simulate(member, plan, strategy="glide_path", paths=16_000, steps=68, seed=1)
    assert result.equivalent_income > glide.equivalent_income


@pytest.mark.parametrize("plan", [SUPER, US], ids=["au", "us"])
def test_any_saver_keeps_the_rules_has_a_protected_goals_cover_and_is_no_worse_off(plan):
    random, count = np.random.default_rng(3), 16
    members = {
        "age": random.uniform(18, 64.9, count),
        "balance": random.choice([0, 1e3, 1e5, 3e6], count),
        "salary": random.uniform(2e4, 3e5, count),
        "contribution_rate": random.choice([0, 0.12], count),
        "partner": random.random(count) < 0.4,
        "risk_aversion": random.choice([1, 2, 5, 15], count),
        "bequest": random.choice([0, 0.8], count),
    }
    plan = plan | {"income": {"target": 1}}
    advice = advise(members, plan)
    life, own = advice.lifetime, advice.constrained
    assert (life["equivalent_income"] >= life["default_equivalent_income"] * (1 - 1e-9)).all()
    assert (life["stock_weight"] <= plan["rules"].get("max_stock_weight", 1)).all()
    assert min(life[f"{asset}_weight"].min() for asset in ("bond", "stock", "cash")) >= 0
    benchmark = advise(members, plan | BENCHMARK).constrained
    for name in "cover", "premium", "disability_cover", "if_opted_in_cover":
        np.testing.assert_array_equal(own[name], benchmark[name])


def test_the_closed_form_has_the_same_expected_payout_even_when_simulated_alone():
    advice = advise(WOMAN, SUPER)
    payout = advice.constrained["expected_payout"]
    assert advice.optimal["expected_payout"] == pytest.approx(payout)
    alone = simulate(WOMAN, SUPER, strategy="optimal", paths=8, seed=1).advice
    assert alone.optimal["expected_payout"] == pytest.approx(payout)


def test_a_member_gets_the_same_among_members_with_other_goals():
    mixed = advise(WOMAN | {"age": [30, 41, 55], "benchmark": ["glide_path", None, "glide_path"]}, SUPER)
    assert mixed.lifetime["equivalent_income"][1] == advise(WOMAN, SUPER).lifetime["equivalent_income"]
    assert np.isnan(mixed.lifetime["stock_weight"][[0, 2]]).all()
    others = advise(WOMAN | {"age": [30, 55]}, SUPER | BENCHMARK)
    np.testing.assert_array_equal(mixed.constrained["stock"][[0, 2]], others.constrained["stock"])


def test_the_limit_by_age_binds_this_goal_with_its_options_and_changes_and_no_other_goal():
    member = WOMAN | {"age": 57, "current_stock_weight": 0.37, "current_bond_weight": 0.63}
    advice = advise(member, SUPER | CAPPED)
    assert advice.constrained["stock_weight"] == pytest.approx(0.35)
    assert advice.options["stock_weight"] <= 0.35
    assert "stock_over_limit" in advice.changes["reasons"][0]
    assert advise(member, SUPER | CAPPED | BENCHMARK).constrained["stock_weight"] > 0.5
    by_age = simulate(WOMAN | {"age": 50}, SUPER | CAPPED, paths=400, steps=34, seed=1).by_age
    share = by_age["stock_mean"] / by_age["balance_mean"]
    assert share[by_age["age"] >= 55].max() <= 0.35 + 1e-9 < share[0]


def test_an_annuity_and_a_claiming_age_are_chosen_only_near_retirement():
    plan = US | {"lifetime": {"max_annuity_share": 0.5}, "income": {"annuity_loading": 0.05}}
    life = advise(WOMAN | {"age": [55, 64], "retirement_age": 65, "balance": 1_500_000}, plan).lifetime
    assert life["annuity_share"][0] == 0 < life["annuity_share"][1]
    np.testing.assert_array_equal(life["claiming_age"], [np.nan, 70])


def test_each_remedy_puts_the_member_on_track_under_this_goal():
    member, income = WOMAN | {"annual_contribution": 11_400, "contribution_rate": None}, {"to_age": 92}
    reached = advise(member, SUPER).income["total_p50"].item()
    plan = SUPER | {"income": income | {"target": 1.03 * reached}}
    extra = advise(member, plan).income["extra_contribution"].item()
    paid = advise(member | {"annual_contribution": 11_400 + extra * np.array([0.8, 1])}, plan)
    assert paid.income["on_track"].tolist() == [0, 1]
    plan = SUPER | {"income": income | {"target": 1.2 * reached}}
    later = advise(member, plan).income["later_retirement_age"].item()
    assert advise(member | {"retirement_age": [later - 1, later]}, plan).income["on_track"].tolist() == [0, 1]


def test_nothing_is_carried_over_and_a_change_of_goal_is_noticed():
    members = WOMAN | {"id": ["a", "b"], "strategy": [None, "lifetime"]}
    first, later = advise(members, SUPER), members | {"age": 42, "balance": 150_000}
    assert first.next_goal() == {"strategy": "lifetime"}
    again = advise(later, SUPER, previous=first.columns(), aspiration_index=1.0)
    assert again.columns()["cycle_strategy"].tolist() == ["continued"] * 2
    np.testing.assert_array_equal(again.constrained["stock"], advise(later, SUPER).constrained["stock"])
    moved = advise(later, SUPER | BENCHMARK, previous=first, aspiration_index=1.0).columns()
    assert moved["cycle_restarted_because"][0] == "goal_changed"
    assert np.isnan(moved["lifetime_equivalent_income"]).tolist() == [True, False]


def test_pay_that_cannot_be_hedged_draws_a_warning():
    risky = SUPER | {"contributions": {"unhedged_volatility": 0.1}}
    assert advise(WOMAN, risky).warnings["promise_approximate"].item()
    assert not advise(WOMAN, SUPER).warnings["promise_approximate"].item()


@pytest.mark.parametrize(
    ("changed", "field", "cause"),
    [
        ({"lifetime": None}, "goal.strategy", "needs a lifetime block"),
        ({"rules": None, "investment_options": None}, "goal.strategy", "needs `rules`"),
        ({"goal": {"strategy": "lifetime", "floor": 1e5}}, "goal.floor", "risk_aversion"),
        ({"goal": {"benchmark": "lifetime"}}, "goal.benchmark", "glide_path"),
        (
            CAPPED | {"investment_options": [{"name": "All", "stock": 0.6, "bond": 0.4}]},
            "investment_options",
            "by_age",
        ),
    ],
)
def test_what_cannot_be_followed_is_refused(changed, field, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        advise(WOMAN, SUPER | changed)
    assert refusal.value.field == field
