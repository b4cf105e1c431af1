"""Two kinds of cover from one budget, against values worked out by hand."""

import math

import numpy as np
import pytest

from glidecover import US_MALE_2017, InputError, Lifetime
from glidecover.plan.cover import granted_cover, premium_of
from glidecover.plan.rulebook import rulebook
from glidecover.plan.terms import Account, MemberTerms, Terms

LIFETIME = Lifetime(US_MALE_2017)
# 1,000 of cover costs 2 a year for death and 1 for disability.
PRICES = {
    "price_loading": 0.0,
    "cover_rates": ((0, 0.002),),
    "disability_rates": ((0, 0.001),),
    "max_disability_cover": ((0, math.inf), (65, 0.0)),
}
RATES = {"age_basis": "next_birthday", "ages": [20, 65], "unisex": [0.1, 9]}


def terms_for(need, budget=math.inf, age=40.0, carries=False, **rules):
    own = MemberTerms(care_costs=need, salary_budget=budget, carries_disability=carries)
    return Account(Terms(**PRICES | rules), LIFETIME, own).at(np.array([age]))[0]


def granted(death, need, budget=math.inf, **rules):
    return granted_cover(terms_for(need, budget, **rules), float(death), 1e6, 1e6, 10_000.0, 1 / 12)


@pytest.mark.parametrize(
    ("budget", "rules", "expected"),
    [
        (1_000, {}, (200_000, 600_000)),  # Both in full cost 400 + 600.
        (500, {}, (100_000, 300_000)),
        (math.inf, {"max_premium_share": 0.025}, (50_000, 150_000)),
        (500, {"min_cover": ((0, 80_000),), "min_disability_cover": 50_000}, (100_000, 300_000)),
        (500, {"min_cover": ((0, 150_000),)}, (150_000, 200_000)),
        (500, {"min_disability_cover": 400_000}, (50_000, 400_000)),
        (250, {"min_cover": ((0, 150_000),), "min_disability_cover": 200_000}, (75_000, 100_000)),
        (555, {"cover_unit": 10_000}, (110_000, 330_000)),
        (400, {"max_disability_cover": ((0, 400_000),)}, (100_000, 200_000)),
        (300, {"age": 65.0, "min_disability_cover": 50_000}, (150_000, 0)),
        (math.inf, {"disability_within_death": True}, (200_000, 200_000)),
        (math.inf, {"disability_within_death": True, "min_disability_cover": 250_000}, (250_000, 250_000)),
        (math.inf, {"disability_within_death": True, "carries": True}, (600_000, 600_000)),
        (math.inf, {"disability_within_death": True, "carries": True, "max_cover": 5e5}, (500_000, 500_000)),
        (900, {"disability_within_death": True, "carries": True}, (300_000, 300_000)),
    ],
)
def test_the_budget_buys_the_least_covers_and_then_the_same_share_of_each(budget, rules, expected):
    assert granted(200_000, 600_000, budget, **rules) == pytest.approx(expected)


def test_any_cover_keeps_every_limit_and_leaves_less_than_a_unit_of_each_unbought():
    random = np.random.default_rng(27)
    for _ in range(300):
        death, need, least, least_disability = random.uniform(0, [8e5, 8e5, 1e5, 1e5])
        budget, unit, within = random.uniform(0, 2_000), random.choice([0.0, 1e3, 5e4]), random.random() < 0.5
        rules = {"min_cover": ((0, least),), "min_disability_cover": least_disability, "cover_unit": unit}
        rules |= {"disability_within_death": within, "carries": random.random() < 0.5}
        terms, cover = terms_for(need, budget, **rules), granted(death, need, budget, **rules)
        in_full = premium_of(terms, granted(death, need, **rules))
        assert min(budget, in_full) - 0.003 * unit - 1e-9 <= premium_of(terms, cover) <= budget + 1e-9
        assert cover.disability <= cover.death or not within
        assert not unit or np.allclose(np.array(cover) / unit, np.round(np.array(cover) / unit))
        if 0.002 * terms.min_cover + 0.001 * terms.min_disability_cover <= budget:
            assert cover.death >= terms.min_cover
            assert cover.disability >= terms.min_disability_cover


@pytest.mark.parametrize(
    ("rules", "field"),
    [
        ({"disability_rates": None, "disability_within_death": True}, "disability_within_death"),
        ({"disability_rates": None, "min_disability_cover": 1}, "min_disability_cover"),
        ({"min_disability_cover": 2, "max_disability_cover": 1}, "max_disability_cover"),
        ({"min_disability_cover": 11, "max_disability_cover": 19, "cover_unit": 10}, "cover_unit"),
        (
            {"min_disability_cover": 2, "max_cover": 1, "disability_within_death": True},
            "disability_within_death",
        ),
        ({"min_disability_cover": 1, "max_premium_share": 0}, "max_premium_share"),
        ({"min_cover": 1, "max_premium_salary_share": 0}, "max_premium_salary_share"),
        ({"disability_until_age": 66}, "disability_until_age"),
        ({"disability_until_age": 19}, "disability_until_age"),
    ],
)
def test_rules_that_contradict_each_other_are_refused(rules, field):
    with pytest.raises(InputError) as refusal:
        rulebook([{"disability_rates": RATES} | rules])
    assert refusal.value.field == f"rules.{field}"
