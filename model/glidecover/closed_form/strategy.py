"""The optimal strategy (proposition 3.3, theorems 3.1 and 3.2), as a feedback rule.

Nobody can observe φ, so it is recovered from the balance. With the aspiration γ = λ1/2 and the gap
g = λ2 φ/2 = (W + C·H − γ·A)/B, which is never positive on the efficient branch:

    Σ_Fᵀ π* = −σr (γ A_r + g B_r − C H_r) e_r − g B Λ − C H σ3
    M* = γ + g,    cover = M* − W,    I* = μ · cover
    E[Y] = γ + g A,    sd(Y) = |g| √(B − A²)

A goal below the riskless payout (W + C·H)/A would have the formula throw money away, so it gets the
riskless strategy, g = 0.
"""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from glidecover.arrays import Flags, Floats
from glidecover.assumptions.contributions import Contributions
from glidecover.assumptions.market import Market
from glidecover.closed_form.valuation import Valuation
from glidecover.compiled import inline, kernel
from glidecover.errors import InputError
from glidecover.plan.members import Members

# Below this share of A², B − A² is too near its rounding error to divide by (assumption 3.1).
LEAST_SPREAD = 1e-8

HedgeTerms = tuple[float, float, float, float, float, float, float, float]


class Strategy(NamedTuple):
    """Each member's optimal holdings and cover, and their payout. Arrays of shape (n,), in money unless noted."""

    bond: Floats
    stock: Floats
    cash: Floats
    premium: Floats  # I*, a year
    cover: Floats  # I*/μ
    death_benefit: Floats  # M*
    expected_payout: Floats  # K
    payout_sd: Floats
    aspiration: Floats  # γ = λ1/2
    gap: Floats  # g = λ2/2. It is 0 where the goal is already met.
    human_capital: Floats  # C·H
    riskless_payout: Floats  # the frontier's intercept
    frontier_slope: Floats  # expected payout gained for each unit of standard deviation


@lru_cache(maxsize=256)
def hedge_terms(market: Market, contributions: Contributions) -> HedgeTerms:
    """The volatilities and prices of risk, for `holdings`."""
    stock_on_rate, stock_on_own = market.stock_loadings
    on_rate, on_stock = contributions.loadings
    return (
        float(market.rate_volatility),
        float(market.rate_risk_price),
        float(market.stock_risk_price),
        float(on_rate),
        float(on_stock),
        float(market.bond_volatility),
        float(stock_on_rate),
        float(stock_on_own),
    )


@inline
def holdings(
    terms: HedgeTerms, rate_exposure: float, priced_gap: float, human_capital: float
) -> tuple[float, float]:
    """The optimal amounts of money in the bond and in the stock (π*).

    `rate_exposure` is γ A_r + g B_r − C H_r, `priced_gap` is g·B, and `human_capital` is C·H.
    """
    (
        rate_volatility,
        rate_price,
        stock_price,
        on_rate,
        on_stock,
        bond_volatility,
        stock_on_rate,
        stock_on_own,
    ) = terms
    stock = (-priced_gap * stock_price - human_capital * on_stock) / stock_on_own
    rate_risk = -rate_volatility * rate_exposure - priced_gap * rate_price - human_capital * on_rate
    return (rate_risk - stock * stock_on_rate) / bond_volatility, stock


def optimal_strategy(
    market: Market,
    contributions: Contributions,
    members: Members,
    valuation: Valuation,
    goal: Floats | float,
    goal_is_aspiration: Flags | bool = False,
) -> Strategy:
    """Today's holdings and cover, and the payout that they lead to.

    Args:
        goal: one for all, or (n,). The expected payout K, or the aspiration γ in rows where `goal_is_aspiration`.

    A row gets NaN where its goal is above the riskless payout and the market pays nothing for risk.
    """
    count = len(members)
    if len(valuation.a) != count:
        raise InputError("valuation", "must be that of these members")
    out = np.empty((len(Strategy._fields), count))
    terms = hedge_terms(market, contributions)
    goals, kinds = _as_column(goal, count, float), _as_column(goal_is_aspiration, count, bool)
    _fill_strategy(terms, members.balance, members.contribution, goals, kinds, tuple(valuation), out)
    return Strategy(*out)


def _as_column(values: ArrayLike, count: int, kind: type) -> NDArray[Any]:
    """Broadcast `values` to a contiguous array of shape (count,), with no copy if it is one already."""
    if (
        type(values) is np.ndarray
        and values.shape == (count,)
        and values.dtype == kind
        and values.flags.carray
    ):
        return values
    column: NDArray[Any] = np.empty(count, kind)
    column[:] = values
    return column


@kernel
def _fill_strategy(
    terms: HedgeTerms,
    balances: Floats,
    contributions: Floats,
    goals: Floats,
    is_aspiration: Flags,
    valuation: tuple[Floats, ...],
    out: Floats,
) -> None:
    """Fill `out` with a row for each field of `Strategy`, and a column for each member."""
    a_all, b_all, h_all, a_slope, b_slope, h_slope, force = valuation
    for i in range(len(goals)):
        a, b, balance, contribution, goal = a_all[i], b_all[i], balances[i], contributions[i], goals[i]
        human_capital = contribution * h_all[i]
        riskless = (balance + human_capital) / a
        spread = max(b - a * a, 0.0)
        if goal <= riskless:
            gap, aspiration, expected = 0.0, riskless, riskless
        elif is_aspiration[i]:
            gap = (riskless - goal) * a / b
            aspiration, expected = goal, goal + gap * a
        else:
            gap = (riskless - goal) * a / spread if spread > LEAST_SPREAD * a * a else np.nan
            aspiration, expected = goal - gap * a, goal
        exposure = aspiration * a_slope[i] + gap * b_slope[i] - contribution * h_slope[i]
        bond, stock = holdings(terms, exposure, gap * b, human_capital)
        cover = aspiration + gap - balance
        figures = (
            bond,
            stock,
            balance - bond - stock,
            force[i] * cover,
            cover,
            aspiration + gap,
            expected,
            abs(gap) * math.sqrt(spread),
            aspiration,
            gap,
            human_capital,
            riskless,
            math.sqrt(spread) / a,
        )
        for row, figure in enumerate(figures):
            out[row, i] = figure
