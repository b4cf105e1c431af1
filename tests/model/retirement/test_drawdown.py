"""Total income rises with the balance, and the balance that an income needs undoes it."""

import numpy as np
import pytest

from glidecover.fields import checked
from glidecover.plan.basis import ASSUMPTIONS, resolve
from glidecover.plan.membership import Membership
from glidecover.retirement.drawdown import balances_needed, total_incomes
from glidecover.retirement.retirees import retirees


@pytest.mark.parametrize("rate", [-0.25, 0, 0.02, 0.25])
@pytest.mark.parametrize(
    "pension",
    [{"scheme": "au-age-pension"}, {"scheme": "us-social-security"}, {"scheme": "flat", "amount": 1e4}],
    ids=lambda pension: pension["scheme"],
)
def test_income_rises_with_the_balance_and_can_be_undone(pension, rate):
    random, count = np.random.default_rng(3), 60
    members = Membership.blank(count).replaced(
        age=50,
        birth_year=1976,
        retirement_age=random.uniform(55, 75, count),
        salary=6e4,
        partner=random.integers(2, size=count),
        homeowner=random.integers(2, size=count),
        other_assets=random.choice([0, 5e4, 9e5], count),
    )
    assumptions = {"state_pension": pension, "income": {"earning_rate": rate}, "as_of": "2026-10-01"}
    found = retirees(resolve([checked(ASSUMPTIONS, assumptions)]), members)
    # Steps of 100 fall on both sides of the assets test's steps of 250.
    balances = np.r_[np.arange(0, 2e6, 2e4), np.arange(2e6, 2.002e6, 100), np.arange(4e5, 4.02e5, 100), 1e12]
    balances = np.unique(balances)[:, None].repeat(count, axis=1)
    incomes = total_incomes(found, balances)
    assert (np.diff(incomes, axis=0) > 0).all()
    for balance, income in zip(balances[::7], incomes[::7], strict=True):
        assert balances_needed(found, income) == pytest.approx(balance, rel=1e-6, abs=0.1)
