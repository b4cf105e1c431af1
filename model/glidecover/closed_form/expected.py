"""Exact mean paths of the optimal strategy, for a member who is still alive (section 4.2).

W*, π* and I* are linear in A(r), φ·B(r), C·H(r) and their derivatives. (r, log φ, log C) is jointly normal,
so E[φ·B(r)] is E[φ] times the mean of B over a normal r shifted by Cov(r, log φ), and likewise for C·H.
Each of A, B and H is a sum of exponentials in r, so `valuation.value` takes that mean in closed form.
"""

from typing import NamedTuple

import numpy as np

from glidecover.arrays import Floats
from glidecover.assumptions.contributions import Contributions
from glidecover.assumptions.market import Market, rate_integrals
from glidecover.closed_form.moments import kernel_moments
from glidecover.closed_form.strategy import Strategy, hedge_terms, holdings
from glidecover.closed_form.valuation import value
from glidecover.plan.members import Members


class MeanPaths(NamedTuple):
    """A member's expected balance, holdings, cover and contribution. Each is in money, with one entry an age."""

    age: Floats
    balance: Floats
    bond: Floats
    stock: Floats
    cash: Floats
    premium: Floats
    cover: Floats
    death_benefit: Floats
    contribution: Floats


def reporting_ages(age: float, retirement_age: float, per_year: int = 1) -> Floats:
    """The ages at which a projection is reported: today, retirement, and `per_year` even points from each birthday."""
    between = np.arange(np.floor(age * per_year), np.ceil(retirement_age * per_year) + 1) / per_year
    inside = (between > age + 1e-9) & (between < retirement_age - 1e-9)
    return np.concatenate([[age], between[inside], [retirement_age]])


def mean_paths(
    market: Market, contributions: Contributions, member: Members, strategy: Strategy, ages: Floats
) -> MeanPaths:
    """Project the expected values at `ages` for the one member in `member`, who follows `strategy` from today."""
    today, aspiration = float(member.age[0]), float(strategy.aspiration[0])
    terms = (ages - today).tolist()
    reversion, volatility = float(market.mean_reversion), market.rate_volatility
    beta = np.array([rate_integrals(reversion, term)[0] for term in terms])
    mean_rate = market.short_rate + (market.long_run_rate - market.short_rate) * reversion * beta
    variance = volatility**2 * beta * (1 - reversion * beta / 2)
    kernel_covariance = volatility * beta * (market.rate_risk_price - volatility * beta / 2)  # Cov(r, log φ)
    contribution_covariance = -volatility * beta * contributions.loadings[0]  # Cov(r, log C)

    later = Members.alike(member.lifetimes[member.cohort[0]], ages, member.retirement_age[0])
    plain, by_kernel, by_contribution = (
        value(market, contributions, later, mean_rate + shift, variance)
        for shift in (0.0, kernel_covariance, contribution_covariance)
    )
    gap = strategy.gap[0] * np.array(
        [kernel_moments(market, contributions, today, term)[0] for term in terms]
    )
    contribution = member.contribution[0] * np.exp(contributions.log_growth(today, ages))

    priced_gap, human_capital = gap * by_kernel.b, contribution * by_contribution.h
    exposure = aspiration * plain.a_slope + gap * by_kernel.b_slope - contribution * by_contribution.h_slope
    hedge = hedge_terms(market, contributions)
    bond, stock = np.array(
        [holdings(hedge, *row) for row in zip(exposure, priced_gap, human_capital, strict=True)]
    ).T
    # Today's balance is known. Its formula would leave a rounding error where there should be a zero.
    balance = np.where(ages == today, member.balance[0], aspiration * plain.a + priced_gap - human_capital)
    cover = np.where(ages == member.retirement_age[0], 0.0, aspiration + gap - balance)
    return MeanPaths(
        ages,
        balance,
        bond,
        stock,
        balance - bond - stock,
        plain.force * cover,
        cover,
        balance + cover,
        contribution,
    )
