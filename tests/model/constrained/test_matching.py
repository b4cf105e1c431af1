"""The matching, against present values worked out here by quadrature."""

import math

import numba
import numpy as np
import pytest

from glidecover import Contributions
from glidecover.constrained.strategy.plain.matching import (
    blank_table_years,
    fill_table_years,
    match,
    typical_path,
)
from glidecover.constrained.strategy.projection import projection_of
from glidecover.plan.terms import Account, MemberTerms, Terms
from tests.model.constrained.cases import FAIR, LIFETIME, PAY, table

AGE, BALANCE, CONTRIBUTION, RATE = 50.25, 100_000.0, 10_000.0, 0.02
TIMES = (np.arange(6_700) + 0.5) * (67 - AGE) / 6_700
FORCES = LIFETIME.force(AGE + TIMES)


@numba.njit
def _matched(arrays, projection, years, balance):
    fill_table_years(arrays, projection[0], years[0])
    member = match(projection[0], years[0], balance, CONTRIBUTION)
    return member, typical_path(projection[0], years[0], member, member.floor, 1.0, 3e5, 4e5, 4e5)


def matched(terms=FAIR, pay=PAY, balance=BALANCE, **own):
    projection = projection_of(Account(terms, LIFETIME, MemberTerms(**own)), pay.pay, AGE, 67)
    return _matched(table(first_age=50).arrays, projection, blank_table_years(), balance)


def worth(flow):
    return np.mean(flow * np.exp(-RATE * TIMES)) * (67 - AGE)


def test_the_tables_own_member_needs_no_correction():
    member, correction = matched()
    assert member.inflow == pytest.approx(CONTRIBUTION)
    assert member.price_ratio == pytest.approx(1, abs=1e-4)
    assert (member.brought_forward, member.floor, member.miscovered) == pytest.approx((0, 0, 0), abs=1e-6)
    assert (correction.premiums, correction.death_mean) == pytest.approx((0, 0), abs=20)


def test_tax_a_fee_and_a_cap_keep_the_present_value_and_the_mean_time_of_contributions():
    terms = Terms(contribution_tax=0.15, flat_fee=500, contribution_cap=((0, 11_500),))
    member, _ = matched(terms, Contributions(volatility=0))
    growth = np.exp(0.02 * TIMES)
    own = 0.85 * np.minimum(CONTRIBUTION * growth, 11_500) - 500
    assert worth(member.inflow * growth) == pytest.approx(worth(own), rel=2e-4)
    later = (worth(own) - member.brought_forward) / worth(growth) * growth
    assert worth(later * TIMES) == pytest.approx(worth(own * TIMES), rel=1e-3)
    capped = np.maximum(CONTRIBUTION * growth - 11_500, 0)
    assert member.capped_share == pytest.approx(worth(capped) / worth(CONTRIBUTION * growth), rel=0.01)


def test_risky_pay_meets_a_cap_about_as_often_as_a_lognormal_does():
    member, _ = matched(Terms(contribution_cap=((0, 12_000),)), Contributions(volatility=0.05))
    shocks, weights = np.polynomial.hermite_e.hermegauss(101)
    spread = 0.05 * np.sqrt(TIMES)[:, None]
    pay = CONTRIBUTION * np.exp(0.02 * TIMES[:, None] + spread * shocks - spread**2 / 2)
    paid = np.minimum(pay, 12_000) @ weights / weights.sum()
    assert worth(member.inflow * np.exp(0.02 * TIMES)) == pytest.approx(worth(paid), rel=0.005)


def test_a_floor_that_falls_with_age_becomes_the_level_floor_that_costs_the_same():
    member, _ = matched(Terms(min_cover=((0, 200_000), (60, 50_000))), occupation_factor=1.5)
    cost = worth(1.5 * FORCES * np.where(AGE + TIMES < 60, 200_000, 50_000))
    assert member.price_ratio == pytest.approx(1.5, rel=1e-3)
    assert (member.floor * worth(FORCES), member.floor_cost) == pytest.approx((cost, cost), rel=2e-3)


@pytest.mark.parametrize(("until", "ceiling"), [(54, 0), (65, math.inf)])
def test_cover_that_ends_is_matched_by_where_most_of_the_risk_of_death_lies(until, ceiling):
    member, correction = matched(cover_until_age=until)
    covered = FORCES[until > AGE + TIMES].sum() / FORCES.sum()
    assert (member.ceiling, member.miscovered) == pytest.approx(
        (ceiling, min(covered, 1 - covered)), abs=1e-3
    )
    assert (correction.premiums > 0) == (correction.death_mean > 0) == (ceiling == 0)
