"""What must hold of any retiree's advice, and how it answers to each preference, choice and fact."""

import math

import numpy as np
import pytest

from glidecover import InputError, advise_retiree, simulate_retiree
from tests.support.members import example_plan

TODAY = {"as_of": "2026-10-01", "lifetime": {}}
SUPER, US = example_plan("au-super") | TODAY, example_plan("us-401k") | TODAY
FLAT = TODAY | {"state_pension": {"scheme": "flat", "amount": 15_000}}
SINGLE = {"partner": False, "homeowner": True}
WOMAN = {"age": 67, "sex": "female", "balance": 500_000, "household": SINGLE}
ANNUITY = {"lifetime": {"max_annuity_share": 0.5}, "income": {"annuity_loading": 0.1}}


def advised(plan=SUPER, **facts):
    return advise_retiree(WOMAN | facts, plan).lifetime


def codes(plan=SUPER, **facts):
    return {notice.code for notice in advise_retiree(WOMAN | facts, plan).notices}


@pytest.mark.parametrize("plan", [SUPER, US, FLAT], ids=["au", "us", "flat"])
def test_any_retiree_keeps_the_rules_and_is_no_worse_off(plan):
    random = np.random.default_rng(5)
    for _ in range(25):
        balance, age = float(random.choice([0, 900, 4e4, 3.3e5, 7.5e5, 5e6])), random.uniform(58, 108)
        answer = advised(
            plan | {"lifetime": {"max_stock_by_age": [{"from_age": 0, "weight": 0.7}]}},
            age=age,
            balance=balance,
            pia=2000,
            household={"partner": bool(random.integers(2)), "homeowner": bool(random.integers(2))},
            risk_aversion=random.choice([0.7, 1, 3, 10]),
            bequest=random.choice([0, 0.95]),
        )
        assert answer["equivalent_income"] >= answer["default_equivalent_income"] * (1 - 1e-9)
        assert (plan is SUPER) * 0.04 * balance - 1e-6 <= answer["draw"] <= balance
        weights, by_age = answer["weights"], answer["by_age"]
        assert min(weights.values()) >= 0
        assert (sum(weights.values()), weights["stock"] <= 0.7 + 1e-12) == (pytest.approx(1), True)
        assert (np.diff([by_age["p5"], by_age["p50"], by_age["p95"]], axis=0) >= 0).all()
        if gain := answer["gain"]:
            assert gain["total"] == pytest.approx(sum(gain.values()) - gain["total"], abs=1e-9)


def test_more_money_is_always_better_on_both_sides_of_each_threshold():
    balances = [0, 66_000, 68_000, 190_000, 194_000, 330_000, 336_000, 742_000, 750_000, 5e6]
    assert (np.diff([advised(balance=balance)["equivalent_income"] for balance in balances]) > 0).all()


@pytest.mark.parametrize("bequest", [0, 0.9])
def test_an_empty_account_is_worth_just_the_pension(bequest):
    answer = advised(balance=0, bequest=bequest)
    assert (answer["equivalent_income"], answer["draw"]) == (pytest.approx(26 * 1237.70), 0)


def test_a_sure_year_with_no_income_gives_0_and_says_so():
    answer = advised(age=62, balance=0)
    assert (answer["equivalent_income"], answer["default_equivalent_income"], answer["gain"]) == (0, 0, None)
    assert "year_with_no_income" in codes(age=62, balance=0) & codes(age=66, balance=0, risk_aversion=1)
    assert advised(age=62, balance=0, risk_aversion=0.5)["equivalent_income"] > 0
    assert simulate_retiree(WOMAN | {"age": 62, "balance": 0}, SUPER, paths=16).gain is None


def test_a_flat_fee_never_empties_an_account_with_no_pension_behind_it():
    plan = FLAT | {"state_pension": {"scheme": "flat", "amount": 0}}
    free, charged = (advised(plan | {"rules": {"flat_fee": fee}})["equivalent_income"] for fee in (0, 100))
    assert 50 < free - charged < 150


def test_a_wish_to_leave_an_estate_leaves_more_and_a_members_own_wins():
    answers = [advised(FLAT | {"lifetime": {"bequest": 0.5}}, bequest=wish) for wish in (0, None, 0.9, 0.99)]
    assert (np.diff([each["expected_estate"] for each in answers]) > 0).all()
    assert (np.diff([each["draw"] for each in answers]) < 0).all()


def test_the_estate_that_explains_the_wish_is_worth_what_is_given_up_in_lockwoods_form():
    answer = advised(FLAT, bequest=0.9)
    likes, income, years = (
        answer["preferences"],
        answer["by_age"]["p50"][0],
        sum(answer["by_age"]["chance_alive"]),
    )

    def utility(spent, estate):
        return years * spent**-4 + 9**5 * (9 * likes["bequest_threshold"] + estate) ** -4

    assert utility(income - likes["given_up_to_leave_estate"], 1e5) / utility(income, 0) == pytest.approx(1)


@pytest.mark.parametrize(("risk_aversion", "sure"), [(2, 48_000), (5, 45_500), (8, 43_800)])
def test_the_gamble_that_explains_risk_aversion_is_the_documented_one(risk_aversion, sure):
    answer = advised(risk_aversion=risk_aversion)
    given_up = answer["preferences"]["given_up_to_avoid_gamble"] / answer["by_age"]["p50"][0]
    assert 50_000 * (1 - given_up) == pytest.approx(sure, abs=50)


def test_a_limit_that_the_default_breaks_is_kept_and_explained():
    plan = SUPER | {"lifetime": {"max_stock_by_age": [{"from_age": 60, "weight": 0}]}}
    answer = advised(plan, balance=50_000)
    assert (answer["weights"]["stock"], answer["gain"]["total"] < 0) == (0, True)
    assert "default_breaks_limit" in codes(plan, balance=50_000)


def test_a_couple_spend_both_accounts_and_the_survivor_is_single():
    couple = SINGLE | {"partner": True}
    assert advised(balance=1e5, household=couple | {"partner_balance": 4e5}) == advised(household=couple)
    penniless = advised(balance=0, household=couple)
    assert penniless["by_age"]["p50"] == pytest.approx([26 * 1866] * len(penniless["by_age"]["age"]))
    assert 26 * 1237.70 < penniless["equivalent_income"] < 26 * 1866 / 1.5
    assert penniless["chance_of_cut"] == 0
    younger = advised(balance=0, household=couple | {"partner_age": 65})["by_age"]["p50"]
    assert younger[:3] == pytest.approx([26 * 933, 26 * 933, 26 * 1866])


@pytest.mark.parametrize(("partners", "together", "survivors"), [(None, 3000, 2000), (2600, 4600, 2600)])
def test_under_social_security_a_couple_has_two_benefits_and_the_survivor_the_larger(
    partners, together, survivors
):
    household = {"partner": True, "partner_benefit": partners}
    facts = {"balance": 0, "pia": 2000, "claiming_age": 67, "birth_date": "1959-10-01", "age": None}
    facts |= {"benefit_paid": 2000, "household": household, "risk_aversion": 1}
    answer = advised(US, **facts)
    both, either = (
        sum(answer["by_age"]["chance_alive"]),
        sum(advised(US, **facts | {"household": SINGLE})["by_age"]["chance_alive"]),
    )
    share = both / (2 * either - both)  # The plan is unisex, so the two lives are alike.
    assert answer["by_age"]["p50"][0] == pytest.approx(12 * together)
    assert answer["equivalent_income"] == pytest.approx(
        12 * (together / 1.5) ** share * survivors ** (1 - share), rel=1e-5
    )
    assert ("partner_benefit_assumed" in codes(US, **facts)) == (partners is None)


def test_a_fair_annuity_beats_a_riskless_account_and_a_dear_one_is_left():
    market = {"rate_volatility": 1e-6, "stock_risk_price": 0}
    plan = FLAT | {"market": market, "lifetime": {"max_annuity_share": 1}}
    fair, dear = (advised(plan | {"income": {"annuity_loading": loading}}) for loading in (0, 1))
    alive = np.array(fair["by_age"]["chance_alive"])
    assert fair["annuity_share"] > 0.9
    assert fair["annuity_income"] == pytest.approx(
        fair["annuity_share"] * 5e5 / (alive @ np.exp(-0.02 * np.arange(len(alive))))
    )
    assert (dear["annuity_share"], dear["gain"]["annuity"]) == (0, 0)


def test_an_annuity_already_held_is_worth_what_buying_it_was():
    bought = advised(SUPER | ANNUITY)
    spent = 5e5 * bought["annuity_share"]
    held = {"annuity_income": bought["annuity_income"], "annuity_price": spent, "annuity_age": 67}
    answer = advise_retiree(WOMAN | held | {"balance": 5e5 - spent}, SUPER)
    assert spent > 0
    for name in "equivalent_income", "draw":
        assert answer.lifetime[name] == pytest.approx(bought[name])
    paid = answer.income["by_age"]
    assert paid["total"][0] == pytest.approx(
        paid["account"][0] + paid["state_pension"][0] + held["annuity_income"]
    )
    assert min(paid["total"]) == pytest.approx(answer.income["level"])


def test_the_claiming_age_is_the_best_of_those_left_and_only_where_it_is_open():
    facts = {"age": 63.5, "pia": 2500, "balance": 200_000}
    chosen = advised(US, **facts)
    stated = {age: advised(US, claiming_age=age, **facts) for age in (63.5, *range(64, 71))}
    assert chosen["claiming_age"] == max(stated, key=lambda age: stated[age]["equivalent_income"]) > 64
    assert chosen["equivalent_income"] == stated[chosen["claiming_age"]]["equivalent_income"]
    assert chosen["default_equivalent_income"] == stated[63.5]["default_equivalent_income"]
    assert advised(US, **facts | {"balance": 0})["claiming_age"] == 63.5
    closed = [*stated.values(), advised(US, benefit_paid=1900, **facts), advised(US, **facts | {"age": 71})]
    assert {answer["claiming_age"] for answer in closed} == {None}


def test_advice_that_soon_spends_the_account_or_passes_over_other_assets_says_so():
    bridging = advise_retiree({"age": 62, "balance": 20_000, "pia": 2500}, US)
    assert [each.code for each in bridging.notices] == ["account_spent_early"]
    assert bridging.lifetime["by_age"]["expected_balance"][:2] == pytest.approx([20_000, 0], abs=100)
    assert (codes(), codes(household=SINGLE | {"other_assets": 1})) == (set(), {"other_assets_not_spent"})


def test_someone_past_70_is_asked_what_they_are_paid():
    without_block = {name: block for name, block in US.items() if name != "lifetime"}
    assert "claiming_age_assumed" in codes(US, age=80, pia=2000) & codes(without_block, age=80, pia=2000)
    answer = advise_retiree({"age": 80, "balance": 0, "benefit_paid": 1500}, US)
    assert (answer.income["level"], answer.lifetime["equivalent_income"]) == pytest.approx((18_000, 18_000))
    assert answer.notices == []


@pytest.mark.parametrize("age", [90, 105, 118])
def test_the_block_serves_any_age(age):
    answer = advise_retiree(WOMAN | {"age": age}, SUPER)
    assert answer.income["to_age"] == age + 5
    assert 0.11 * 5e5 < answer.lifetime["draw"] < 5e5


def test_a_crash_costs_what_a_smaller_balance_would():
    plan = FLAT | {
        "state_pension": {"scheme": "flat", "amount": 0},
        "glide_path": {"ages": [0], "stock_weights": [0.5]},
    }
    calm, crashed = (
        simulate_retiree(WOMAN, plan, paths=64, seed=1, stress=stress)
        for stress in (None, {"event": "crash"})
    )
    assert np.divide(crashed.default["by_age"]["p50"], calm.default["by_age"]["p50"])[:3] == pytest.approx(
        [1, 0.8, 0.8]
    )
    assert crashed.advised["equivalent_income"] < calm.advised["equivalent_income"]


@pytest.mark.parametrize(
    ("facts", "plan", "field"),
    [
        ({"risk_aversion": 0}, {}, "risk_aversion"),
        ({"bequest": 1}, {}, "bequest"),
        ({}, {"lifetime": {"risk_aversion": math.inf}}, "lifetime.risk_aversion"),
        ({}, {"lifetime": {"max_annuity_share": 1.1}}, "lifetime.max_annuity_share"),
        ({}, {"lifetime": {"max_annuity_share": 0.5}}, "income.annuity_loading"),
        ({}, {"lifetime": {"default_draw": 4}}, "lifetime.default_draw"),
        (
            {},
            {"lifetime": {"max_stock_by_age": [{"from_age": 70, "weight": 1}] * 2}},
            "lifetime.max_stock_by_age",
        ),
        ({}, {"state_pension": None, "income": None}, "lifetime"),
        ({}, {"mortality": {"table": "us-male-2017"}}, "income.mortality"),
        ({"risk_aversion": 3}, {"lifetime": None}, "risk_aversion"),
        ({"benefit_paid": 900}, {}, "benefit_paid"),
        ({"annuity_income": 9_000}, {}, "annuity_price"),
        ({"annuity_price": 9e4}, {}, "annuity_income"),
        ({"annuity_income": 9e3, "annuity_price": 1e5, "annuity_age": 70}, {}, "annuity_age"),
        ({"household": {"partner_age": 60}}, {}, "household.partner_age"),
    ],
)
def test_bad_input_names_its_field(facts, plan, field):
    with pytest.raises(InputError) as error:
        advise_retiree(WOMAN | facts, SUPER | plan)
    assert error.value.field == field
