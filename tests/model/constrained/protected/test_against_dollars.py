"""The protected solver against a plain, slow dynamic programme in dollars, which imports nothing of Glidecover's.

The programme has one state, the balance, so the market here has a constant rate and pay that does not vary. It keeps
the expected loss itself, tries every stock weight in turn, and carries the balance's distribution forward on its grid.
"""

import numpy as np
import pytest

from glidecover import advise

RATE, VOLATILITY, RISK_PRICE = 0.015, 0.16, 0.28
TAX, ASSET_FEE, FLAT_FEE, MOST_STOCK = 0.15, 0.005, 100.0, 0.9
CONTRIBUTION, CONTRIBUTION_TAX, PREMIUM = 12_000.0, 0.15, 600.0
ASPIRATION, FLOOR = 900_000.0, 330_000.0
STEPS_A_YEAR = 4
PLAN = {
    "market": {
        "short_rate": RATE,
        "long_run_rate": RATE,
        "rate_volatility": 1e-6,
        "rate_risk_price": 0,
        "stock_volatility": VOLATILITY,
        "stock_risk_price": RISK_PRICE,
        "stock_bond_correlation": 0,
    },
    "contributions": {"growth": 0, "growth_age_slope": 0, "volatility": 1e-6},
    "rules": {
        "earnings_tax": TAX,
        "asset_fee": ASSET_FEE,
        "flat_fee": FLAT_FEE,
        "max_stock_weight": MOST_STOCK,
        "contribution_tax": CONTRIBUTION_TAX,
        "min_cover": 200_000,
        "max_cover": 200_000,
        "premium_rates": {"age_basis": "last_birthday", "ages": [18, 70], "unisex": [3, 3]},
    },
}
BALANCES = np.linspace(0, 1.6e6, 1601)
WEIGHTS = np.linspace(0, MOST_STOCK, 46)
SHOCKS, CHANCES = np.polynomial.hermite_e.hermegauss(9)
CHANCES /= CHANCES.sum()


def loss(balances):
    """The integral of the marginal worth that solver/objectives/floored.py gives."""
    share, over = FLOOR / ASPIRATION, np.maximum(balances, 1) / (1.06 * FLOOR)
    shortfall = np.maximum(1 - balances / ASPIRATION, 0) ** (1.1 - np.log(share / 0.3))
    worth = shortfall + 2.7 * (0.3 / share) ** 0.75 * ((over + 0.3) / 1.3) ** -2.15 / (1 + over**40)
    return -np.r_[0, np.cumsum(worth[1:] + worth[:-1])]


def after_a_step(weights):
    """(balances, shocks)."""
    years, risk = 1 / STEPS_A_YEAR, (1 - TAX) * VOLATILITY * weights[:, None]
    drift = (1 - TAX) * RATE - ASSET_FEE + risk * RISK_PRICE - risk**2 / 2
    half = ((1 - CONTRIBUTION_TAX) * CONTRIBUTION - FLAT_FEE - PREMIUM) * years / 2
    return (BALANCES[:, None] + half) * np.exp(drift * years + risk * np.sqrt(years) * SHOCKS) + half


@pytest.fixture(scope="module")
def best_weights():
    """By steps before retirement, from 1."""
    value, found = loss(BALANCES), [None]
    landings = np.array([after_a_step(np.full(len(BALANCES), weight)) for weight in WEIGHTS])
    for _ in range(20 * STEPS_A_YEAR):
        expected = np.interp(landings, BALANCES, value) @ CHANCES
        value = expected.min(axis=0)
        found.append(WEIGHTS[expected.argmin(axis=0)])
    return found


def final_chances(best_weights, years, balance):
    chances = 1.0 * (balance == BALANCES)
    for left in range(years * STEPS_A_YEAR, 0, -1):
        cell, along = np.divmod(
            np.minimum(after_a_step(best_weights[left]) / BALANCES[1], len(BALANCES) - 1.001), 1
        )
        mass, cell = (chances[:, None] * CHANCES).ravel(), cell.ravel().astype(int)
        chances = sum(
            np.bincount(cell + side, mass * share.ravel(), len(BALANCES))
            for side, share in enumerate((1 - along, along))
        )
    return chances


def advised(years, balance):
    member = {"age": 67 - years, "balance": balance, "annual_contribution": CONTRIBUTION}
    return advise(member | {"aspiration": ASPIRATION, "floor": FLOOR}, PLAN).constrained


@pytest.mark.parametrize("years", [5, 10, 20])
def test_the_stock_weights_agree(best_weights, years):
    tried = slice(40, 800, 20)
    gaps = np.abs(advised(years, BALANCES[tried])["stock_weight"] - best_weights[years * STEPS_A_YEAR][tried])
    assert gaps.max() < 0.08
    assert gaps.mean() < 0.02


@pytest.mark.parametrize(("years", "balance"), [(6, 310_000), (10, 260_000), (20, 120_000), (20, 300_000)])
def test_the_outcomes_agree(best_weights, years, balance):
    chances, figures = final_chances(best_weights, years, balance), advised(years, balance)
    mean, below = chances @ BALANCES, np.cumsum(chances) - chances / 2
    assert figures["at_retirement_mean"] == pytest.approx(mean, rel=0.01)
    assert figures["at_retirement_sd"] == pytest.approx(np.sqrt(chances @ (BALANCES - mean) ** 2), rel=0.03)
    # Six years out, a percentile just above the paths that gather at the floor is 3.5% off. Longer terms are within 3%.
    allowed = 0.04 if years < 10 else 0.03
    for percent in 1, 5, 10, 25, 50, 75, 95:
        assert figures[f"at_retirement_p{percent}"] == pytest.approx(
            np.interp(percent / 100, below, BALANCES), rel=allowed
        )
    assert figures["chance_below_floor"] == pytest.approx(np.interp(FLOOR, BALANCES, below), abs=0.02)
