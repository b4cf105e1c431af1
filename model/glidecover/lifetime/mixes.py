"""The investment mixes that a member chooses among each year, and the return of each.

The solve follows the short rate's expected path, so the balance is its only state. Surprises in the rate still count.
One that lowers later interest makes the rest of life dearer to pay for, by σr·D, where D is the mean of β(τ) over the
years still to be lived. So the risk that matters is a mix's exposure x to the rate's shock, less σr·D, and a bond can
be safer than cash.

For each weight in stock, the bond takes the exposure that is best at the member's risk aversion ρ, as far as no
shorting and no borrowing allow. That is x = λr/ρ + (1 − 1/ρ)·σr·D (Brennan and Xia, 2000). The rest is cash.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from glidecover.arrays import TINY, Floats
from glidecover.assumptions.market import Market
from glidecover.lifetime.household import Household, terms_of
from glidecover.plan.basis import Basis
from glidecover.plan.glide_path import GlidePath
from glidecover.plan.lifetime import most_stock_at
from glidecover.plan.terms import Terms
from glidecover.records import Records, record_type

# So many even steps from no stock to the most allowed. The solver fits a parabola between them.
_STOCK_STEPS = np.linspace(0.0, 1.0, 6)


@dataclass
class Mix:
    """A record. The weights are kept through the year, and the rest is in cash."""

    stock: float
    bond: float
    mean: float  # of the year's log return, after the asset fee and any tax
    deviation: float  # of that return, net of what the rate does to the cost of later spending


class Mixes(NamedTuple):
    """Each has a last axis of mixes."""

    default: Records  # the plan's glide path
    choices: Records  # the same within the limits, and then even steps of stock
    duration: float  # D in the first year
    # Gives the one mix that always has these weights of stock and bonds.
    held: Callable[[float, float], Records]


def in_retirement(basis: Basis, household: Household, risk_aversion: float, years_ahead: float) -> Mixes:
    """The mixes for each state and year of a retirement that starts so many years from today."""
    durations = _durations(basis.market, household)
    times = years_ahead + np.arange(len(household.moves) + 1.0)
    return _mixes(basis, terms_of(basis), household.ages, times, durations, risk_aversion)


def while_saving(basis: Basis, terms: Terms, ages: Floats, duration: float, risk_aversion: float) -> Mixes:
    """The mixes for the years between these ages, from today until retirement, when D is `duration`."""
    market, left = basis.market, ages[-1] - (ages[:-1] + ages[1:]) / 2
    # Interest is taxed until retirement, as a mix's exposure is, and then no longer.
    durations = _beta(market, left) + np.exp(-market.mean_reversion * left) * duration / (
        1 - terms.earnings_tax
    )
    return _mixes(basis, terms, ages[:-1], ages - ages[0], durations, risk_aversion)


def _mixes(
    basis: Basis, terms: Terms, ages: Floats, times: Floats, durations: Floats, risk_aversion: float
) -> Mixes:
    """`times` are the ends of the years, from today. `ages` and `durations` have a last axis of those years."""
    assert basis.lifetime is not None
    market, ages = basis.market, ages[..., None]
    glide = np.interp(ages, *GlidePath.stock_in(basis.echo.get("glide_path", {})))
    glide = np.minimum(glide, terms.max_stock_weight)
    most = np.minimum(most_stock_at(basis.lifetime, ages), terms.max_stock_weight)

    stock = np.concatenate([glide, np.minimum(glide, most), most * _STOCK_STEPS], axis=-1)
    hedge, kept = market.rate_volatility * durations[..., None], 1 - terms.earnings_tax
    wanted = market.rate_risk_price / (kept * risk_aversion) + (1 - 1 / risk_aversion) * hedge
    bond = np.clip((wanted - stock * market.stock_loadings[0]) / market.bond_volatility, 0.0, 1 - stock)
    bond[..., :2] = 1 - stock[..., :2]

    with_returns = partial(_with_returns, market, terms, times, hedge)
    mixes = with_returns(stock, bond)
    return Mixes(mixes[..., :1].copy(), mixes[..., 1:].copy(), durations.item(0), with_returns)


def _with_returns(
    market: Market, terms: Terms, times: Floats, hedge: Floats, stock: Floats | float, bond: Floats | float
) -> Records:
    """The mixes that have these weights. `hedge` is σr·D."""
    kept, lengths = 1 - terms.earnings_tax, np.diff(times)[:, None]
    stock_on_rate, stock_on_own = market.stock_loadings
    on_rate = kept * (bond * market.bond_volatility + stock * stock_on_rate)
    on_own = kept * stock * stock_on_own
    gap = market.short_rate - market.long_run_rate
    interest = market.long_run_rate * lengths + gap * np.diff(_beta(market, times))[:, None]
    premium = on_rate * market.rate_risk_price + on_own * market.stock_risk_price
    deviation = np.hypot(on_rate - kept * hedge, on_own) * np.sqrt(lengths)
    mixes = np.empty(deviation.shape, record_type(Mix))
    mixes["stock"], mixes["bond"], mixes["deviation"] = stock, bond, deviation
    mixes["mean"] = kept * interest + (premium - (on_rate**2 + on_own**2) / 2 - terms.drag) * lengths
    return mixes


def _beta(market: Market, terms: Floats) -> Floats:
    """β(τ): how much a rise of 1 in the short rate adds to the interest over each term."""
    return (
        -np.expm1(-market.mean_reversion * terms) / market.mean_reversion if market.mean_reversion else terms
    )


def _durations(market: Market, household: Household) -> Floats:
    """(states, years): D, for a shock in the middle of each year."""
    years, states, _ = household.moves.shape
    # Row τ holds the chance of being alive τ years after the end of the year.
    alive, durations = np.zeros((years + 1, states)), np.empty((states, years))
    effects = _beta(market, np.arange(years + 1) + 0.5)
    for year in reversed(range(years)):
        alive[1:], alive[0] = alive[:-1], 1.0
        alive = alive @ household.moves[year].T
        durations[:, year] = effects @ alive / (alive.sum(axis=0) + TINY)
    return durations
