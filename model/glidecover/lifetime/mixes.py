"""The investment mixes that a retiree chooses among each year, and the return of each.

The solve follows the short rate's expected path, so the balance is its only state. Surprises in the rate still count.
One that lowers later interest makes the rest of life dearer to pay for, by σr·D, where D is the mean of β(τ) over the
years still to be lived. So the risk that matters is a mix's exposure x to the rate's shock, less σr·D, and a bond can
be safer than cash.

For each weight in stock, the bond takes the exposure that is best at the member's risk aversion ρ, as far as no
shorting and no borrowing allow. That is x = λr/ρ + (1 − 1/ρ)·σr·D (Brennan and Xia, 2000). The rest is cash.
"""

from dataclasses import dataclass

import numpy as np

from glidecover.arrays import TINY, Floats
from glidecover.assumptions.market import Market
from glidecover.lifetime.household import Household, terms_of
from glidecover.plan.basis import Basis
from glidecover.plan.glide_path import GlidePath
from glidecover.records import Records, record_type

# So many even steps from no stock to the most allowed. The solver fits a parabola between them.
_STOCK_STEPS = np.linspace(0.0, 1.0, 6)


@dataclass
class Mix:
    """A record. The weights are kept through the year, and the rest is in cash."""

    stock: float
    bond: float
    mean: float  # of the year's log return, after the asset fee
    deviation: float  # of that return, net of what the rate does to the cost of later spending


def yearly_mixes(basis: Basis, household: Household, risk_aversion: float) -> tuple[Records, Records]:
    """The default's mix, and the mixes to choose among. Each is (states, years, mixes).

    The default is the plan's glide path. The first choice is the same within the limits, and the rest are even steps.
    """
    assert basis.lifetime is not None
    market, terms, ages = basis.market, terms_of(basis), household.ages[..., None]
    glide = np.interp(ages, *GlidePath.stock_in(basis.echo.get("glide_path", {})))
    glide = np.minimum(glide, terms.max_stock_weight)
    most = np.full(ages.shape, terms.max_stock_weight)
    for limit in basis.lifetime.get("max_stock_by_age", ()):
        most[ages >= limit["from_age"]] = min(limit["weight"], terms.max_stock_weight)

    stock = np.concatenate([glide, np.minimum(glide, most), most * _STOCK_STEPS], axis=2)
    hedge = _spending_exposure(market, household)[..., None]
    stock_on_rate, stock_on_own = market.stock_loadings
    wanted = market.rate_risk_price / risk_aversion + (1 - 1 / risk_aversion) * hedge
    bond = np.clip((wanted - stock * stock_on_rate) / market.bond_volatility, 0.0, 1 - stock)
    bond[..., :2] = 1 - stock[..., :2]

    on_rate, on_own = bond * market.bond_volatility + stock * stock_on_rate, stock * stock_on_own
    gap = market.short_rate - market.long_run_rate
    interest = market.long_run_rate + gap * np.diff(_beta(market, np.arange(ages.shape[1] + 1.0)))[:, None]
    premium = on_rate * market.rate_risk_price + on_own * market.stock_risk_price
    mixes = np.empty(stock.shape, record_type(Mix))
    mixes["stock"], mixes["bond"], mixes["deviation"] = stock, bond, np.hypot(on_rate - hedge, on_own)
    mixes["mean"] = interest + premium - (on_rate**2 + on_own**2) / 2 - terms.asset_fee
    return mixes[..., :1].copy(), mixes[..., 1:].copy()


def _beta(market: Market, terms: Floats) -> Floats:
    """β(τ): how much a rise of 1 in the short rate adds to the interest over each term."""
    return (
        -np.expm1(-market.mean_reversion * terms) / market.mean_reversion if market.mean_reversion else terms
    )


def _spending_exposure(market: Market, household: Household) -> Floats:
    """(states, years): σr·D, for a shock in the middle of each year."""
    years, states, _ = household.moves.shape
    # Row τ holds the chance of being alive τ years after the end of the year.
    alive, exposure = np.zeros((years + 1, states)), np.empty((states, years))
    effects = market.rate_volatility * _beta(market, np.arange(years + 1) + 0.5)
    for year in reversed(range(years)):
        alive[1:], alive[0] = alive[:-1], 1.0
        alive = alive @ household.moves[year].T
        exposure[:, year] = effects @ alive / (alive.sum(axis=0) + TINY)
    return exposure
