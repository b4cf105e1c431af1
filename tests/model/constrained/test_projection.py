"""A member's projection, against the lifetime, the pay and the terms that it is made from."""

import numpy as np
import pytest

from glidecover import Contributions
from glidecover.constrained.strategy.projection import projection_of
from glidecover.plan.terms import Account, MemberTerms, Terms
from tests.model.constrained.cases import LIFETIME

PAY = Contributions(growth=0.03, volatility=0.1)
TERMS = Terms(min_cover=((0, 200_000), (62, 50_000)), cover_rates=((0, 0.002), (63, 0.004)), price_loading=0)
ACCOUNT = Account(
    TERMS, LIFETIME, MemberTerms(occupation_factor=1.5, cover_from_age=61, cover_until_age=63.25)
)
AGES = np.array([60.25, 61, 62, 63, 64, 64.5])
MIDDLES = (AGES[:-1] + AGES[1:]) / 2


@pytest.fixture(scope="module")
def projection():
    return projection_of(ACCOUNT, PAY.pay, AGES[0], AGES[-1])[0]


def test_years_are_cut_at_birthdays(projection):
    assert (projection["count"], projection["term"]) == (5, 4.25)
    assert projection["start"][:6].tolist() == AGES.tolist()
    assert projection["length"][:5].tolist() == [0.75, 1, 1, 1, 0.5]
    assert projection["middle"][:5] == pytest.approx(MIDDLES - AGES[0])


def test_mortality_and_pay_are_those_assumed(projection):
    assert projection["survival"] == pytest.approx(LIFETIME.survival(AGES[0], AGES[-1]))
    assert np.exp(-projection["hazard"][:5]) == pytest.approx(LIFETIME.survival(AGES[:-1], AGES[1:]))
    assert projection["alive"][:5] == pytest.approx(LIFETIME.survival(AGES[0], MIDDLES), rel=1e-3)
    assert projection["pay"][:5] == pytest.approx(np.exp(0.03 * (MIDDLES - AGES[0])))
    assert projection["pay_deviation"][:5] == pytest.approx(0.1 * np.sqrt(MIDDLES - AGES[0]))


def test_each_year_has_its_own_terms_as_if_the_member_were_eligible(projection):
    assert projection["terms"]["min_cover"][:5].tolist() == [200_000] * 2 + [50_000] * 3
    assert projection["terms"]["price"][:5] == pytest.approx([0.003] * 3 + [0.006] * 2)
    assert projection["eligible"][:5].tolist() == [0, 1, 1, 0.25, 0]
    assert projection["today"]["force"] == pytest.approx(LIFETIME.force(AGES[0]))


def test_there_is_no_projection_at_retirement():
    with pytest.raises(ValueError, match="at or after retirement"):
        projection_of(ACCOUNT, PAY.pay, 67, 67)
