"""A policy decides for many paths at once, by its own route. Advice works out each member alone."""

from dataclasses import replace

import numpy as np
import pytest

from glidecover import advise
from glidecover.advice.accounts import policy_of
from glidecover.advice.result import workings_of
from glidecover.constrained.sharing.tables import Tables
from glidecover.constrained.strategy.lattice import Axis, interpolated
from glidecover.constrained.strategy.plain.policy import PlainPolicy
from glidecover.plan.terms import Account, MemberTerms
from tests.model.constrained.cases import BASELINE, FAIR, LIFETIME, PAY, advised, table
from tests.model.constrained.protected.cases import PLAN, WITH_DISABILITY, WOMAN

PATHS = 1500
RANDOM = np.random.default_rng(1)
SPREAD, PAID = RANDOM.lognormal(0, 0.7, PATHS), RANDOM.lognormal(0, 0.25, PATHS)
RATES = RANDOM.choice([-0.021, 0.013, 0.052], PATHS)


@pytest.mark.parametrize(
    ("reversion", "age", "own"),
    [
        (0.5, 30.3, {"occupation_factor": 1.2, "contribution_cap": 1.3}),
        (0.5, 61.0, {"cover_from_balance": 40.0}),  # Some paths will have cover, and some will not.
        (0.02, 56.5, {}),  # The table has more than three rates.
    ],
)
def test_the_constrained_policy_is_each_paths_own_advice(reversion, age, own):
    solved = table() if reversion == 0.5 else table(replace(BASELINE, mean_reversion=reversion), first_age=56)
    assert (len(solved.arrays.grid.rates) > 3) == (reversion < 0.5)
    balance = 35 * SPREAD
    bond, stock, cover = PlainPolicy(
        solved, PAY, Account(FAIR, LIFETIME, MemberTerms(**own)), 67, 150
    ).decide(age, balance, PAID, RATES)
    for rate in set(RATES):
        at = rate == RATES
        each = advised(solved, age, balance[at], PAID[at], 150, rate=rate, aspiration=True, **own)
        kept = each.aspiration == 150  # Advice raises an aspiration that is already secure.
        gaps = np.abs([bond[at] - each.bond_weight, stock[at] - each.stock_weight])[:, kept]
        assert gaps.max() < 0.01
        assert gaps.mean() < 0.003
        assert np.abs(cover[at] - each.cover)[kept & (each.cover > 0)].max() < 0.015 * 150


@pytest.mark.parametrize("stated", [{}, {"death_benefit": 900_000}])
@pytest.mark.parametrize("plan", [PLAN, WITH_DISABILITY], ids=["death", "both"])
def test_the_protected_policy_is_each_paths_own_advice(plan, stated):
    first = advise(WOMAN, plan | {"goal": plan["goal"] | stated})
    balance, paid = 400_000 * SPREAD, 22_000 * PAID  # Many will meet the cap on contributions.
    bond, stock, cover = policy_of(workings_of(first), Tables()).decide(41.5, balance, paid, RATES)
    for rate in set(RATES):
        at = rate == RATES
        later = {"age": 41.5, "sex": "female", "balance": balance[at], "annual_contribution": paid[at]}
        later["salary"] = paid[at] / 0.12
        changes = {"goal": first.next_goal(), "market": PLAN["market"] | {"short_rate": rate}}
        each = advise(later, plan | changes | {"as_of": "2026-12-31"}).constrained
        assert np.abs([bond[at] - each["bond_weight"], stock[at] - each["stock_weight"]]).max() < 0.01
        # A policy gives the cover that is wanted, which a budget may then cut.
        free = (each["cover"] > each["cover_floor"]) & (
            each["premium"] + each.get("disability_premium", 0) < 0.0095 * later["salary"]
        )
        assert cover[at][free] == pytest.approx(each["cover"][free], rel=0.004, abs=1000)
    assert stock.std() > 0.1


@pytest.mark.parametrize("values", [SPREAD, RATES, np.zeros(PATHS), np.r_[0, 1e-200, 1e200, SPREAD[3:]]])
def test_a_lattice_is_exact_for_a_plane(values):
    def plane(first, second):
        return np.array([3 * first + 2 * second])

    found = interpolated(plane, Axis.of(values, 1.0 * (values.min() < 0), 2), Axis.of(PAID, 0.0, 0))
    assert found == pytest.approx(plane(values, PAID), rel=1e-5)


def test_a_path_that_has_overflowed_reads_nothing_outside_the_table():
    balance = np.r_[np.inf, np.nan, -np.nan, 35 * SPREAD[3:]]
    policy = PlainPolicy(table(), PAY, Account(FAIR, LIFETIME), 67, 150)
    assert all(len(figure) == PATHS for figure in policy.decide(50, balance, PAID, RATES))
