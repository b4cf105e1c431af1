import math

import numpy as np
import pytest

from glidecover.assumptions.mortality.laws import US_MALE_2017
from glidecover.assumptions.mortality.lifetime import Lifetime
from glidecover.plan.cover import granted_cover
from glidecover.plan.terms import Account, MemberTerms, Terms, allowed_weights, cash_flow

LIFETIME = Lifetime(US_MALE_2017)
FLAT_PRICE = {"price_loading": 0.0, "cover_rates": ((0, 0.002),)}


def row(age=40.0, own=None, **terms):
    return Account(Terms(**FLAT_PRICE | terms), LIFETIME, own or MemberTerms()).at(np.array([age]))[0]


def cover(row, wanted, balance=50_000.0, contribution=4_000.0, highest=None):
    return granted_cover(row, float(wanted), balance, highest or balance, contribution, 1 / 12).death


def test_the_flow_is_capped_then_taxed_and_a_deductible_premium_earns_the_tax_back():
    terms = row(contribution_tax=0.15, flat_fee=80, premiums_deductible=True, contribution_cap=((0, 30_000),))
    assert cash_flow(terms, 50_000.0, 40_000.0, 100_000.0) == pytest.approx(25_500 - 80 - 170)


def test_a_loading_and_an_occupation_factor_multiply_the_force_of_mortality():
    terms = row(own=MemberTerms(occupation_factor=1.5), price_loading=1.2, cover_rates=())
    assert terms.price == pytest.approx(1.8 * US_MALE_2017.force(np.array(40.0)))


def test_a_floor_changes_at_the_birthday():
    floors = ((20, 50_000), (35, 35_000))
    assert [cover(row(age, min_cover=floors), 0) for age in (34.999, 35)] == [50_000, 35_000]


@pytest.mark.parametrize(
    ("wanted", "given"), [(0, 40_000), (69_000, 60_000), (71_000, 80_000), (1e9, 100_000)]
)
def test_units_round_the_floor_up_the_ceiling_down_and_the_rest_to_the_nearest(wanted, given):
    assert cover(row(cover_unit=20_000, min_cover=((0, 25_000),), max_cover=119_000), wanted) == given


def test_the_premium_cap_and_an_empty_account_win_over_the_floor():
    needy = MemberTerms(needed_cover=1e6)
    assert cover(row(own=needy, max_premium_share=0.25), 0) == pytest.approx(500_000)
    assert cover(row(own=needy, flat_fee=100), 0, balance=0.0, contribution=300.0) == pytest.approx(100_000)
    assert cover(row(own=needy), 0, balance=0.0, contribution=0.0) == 0


@pytest.mark.parametrize(
    "own",
    [MemberTerms(cover_from_age=41), MemberTerms(cover_until_age=40), MemberTerms(cover_from_balance=60_000)],
)
def test_eligibility_wins_over_everything(own):
    assert cover(row(own=own, min_cover=((0, 25_000),)), math.inf) == 0


def test_a_balance_that_once_reached_the_threshold_keeps_cover():
    assert cover(row(own=MemberTerms(cover_from_balance=60_000)), 9_000, highest=60_000.0) == 9_000


def test_weights_are_cut_back_to_the_limits():
    assert allowed_weights(row(max_stock_weight=0.75), 0.5, 0.9) == (0.25, 0.75)
    assert allowed_weights(row(), -1.0, -1.0) == (0, 0)
