"""A cohort's simple rule, against the default, a direct sum and a search of every rule."""

from itertools import product

import numpy as np
import pytest

from glidecover.advice.retiree import advice_and_life
from glidecover.lifetime import simple_rules
from glidecover.lifetime.simple_rules import Option, Rule, best_rule, equivalent_income, options_for
from glidecover.plan.basis import basis_of
from tests.support.members import example_plan

PLAN = example_plan("au-super") | {"as_of": "2026-10-01"}


def plan_of(basis, **facts):
    return advice_and_life(basis, facts)[1].plan


def test_the_rule_that_is_the_default_is_worth_the_default():
    basis = basis_of(PLAN)
    plan = plan_of(basis, age=70.0, balance=4e5)
    worth = equivalent_income(plan.retirement, Rule(Option("", 0.5, 0.5), 1.0, 0.0))
    assert worth == pytest.approx(plan.retirement.worth(plan.default), rel=1e-12)


def test_a_rule_in_riskless_cash_is_worth_what_a_direct_sum_gives():
    market = {"short_rate": 0.02, "long_run_rate": 0.02, "rate_volatility": 1e-9}
    basis = basis_of({"market": market, "state_pension": {"scheme": "flat", "amount": 2e4}, "lifetime": {}})
    plan = plan_of(basis, age=70.0, balance=4e5)
    alive = plan.yardstick.in_state[:, 0]
    income = 2e4 + 0.06 * 4e5 * (0.94 * np.exp(0.02)) ** np.arange(len(alive))
    expected = (alive @ income**-4 / alive.sum()) ** -0.25
    worth = equivalent_income(plan.retirement, Rule(Option("", 0, 0), 1.5, 0.0))
    assert worth == pytest.approx(expected, rel=1e-3)


def test_the_search_finds_the_best_of_all_rules():
    offer = {"lifetime": PLAN["lifetime"] | {"max_annuity_share": 0.5}, "income": {"annuity_loading": 0.1}}
    basis = basis_of(PLAN | offer)
    plans = [plan_of(basis, age=age, balance=balance) for age, balance in ((67.0, 5.5e5), (78.0, 9e5))]
    found = best_rule(basis, plans)

    def gain(rule):
        return np.mean(
            [equivalent_income(p.retirement, rule) / p.retirement.worth(p.default) - 1 for p in plans]
        )

    every = product(options_for(basis, 67), simple_rules._MULTIPLES, np.linspace(0, 0.5, 6))
    assert found.gains.mean() == pytest.approx(max(gain(Rule(*rule)) for rule in every), abs=1e-3)
    assert found.rule.annuity_share > 0
    assert (found.gains < found.full_gains).all()


def test_an_option_must_keep_to_every_later_limit():
    def names(plan):
        return [option.name for option in options_for(basis_of(plan), 67)]

    falling = {"max_stock_by_age": [{"from_age": 60, "weight": 0.7}, {"from_age": 85, "weight": 0.4}]}
    assert names(PLAN)[0] == "Balanced"
    assert names(PLAN | {"lifetime": falling}) == ["Conservative", "Bonds", "Cash"]
    assert names({"state_pension": PLAN["state_pension"], "lifetime": falling})[0] == "40% in stock"
