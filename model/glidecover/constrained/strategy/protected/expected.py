"""The expected growth of a member's pay, and of their money under the glide path, and their target for cover."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from glidecover.arrays import TINY, Floats
from glidecover.assumptions.contributions import Contributions, Pay, log_growth
from glidecover.assumptions.market import Market, rate_integrals
from glidecover.closed_form.moments import MomentTerms, log_moments, moment_terms
from glidecover.compiled import exp, helper, inline
from glidecover.constrained.sharing.protected import RETIREMENT_AGE
from glidecover.constrained.strategy.projection import MOST_YEARS, Projection
from glidecover.plan.basis import Basis
from glidecover.plan.glide_path import GlidePath
from glidecover.plan.terms import kept_in
from glidecover.records import Records, record_type
from glidecover.retirement.needs import need_at

ON_GLIDE_PATH = (math.nan, math.nan)


class Conditions(NamedTuple):
    """The market, pay and the plan's glide path, as compiled code takes them."""

    long_run_rate: float
    mean_reversion: float
    rate_volatility: float
    rate_risk_price: float
    stock_risk_price: float
    bond_on_rate: float  # these three are loadings before tax
    stock_on_rate: float
    stock_on_own: float
    pay_on_rate: float
    pay_on_own: float
    pay_unhedged: float
    pay: Pay
    moments: MomentTerms
    glide_ages: Floats
    glide_weights: Floats


def conditions_of(basis: Basis) -> Conditions:
    return _conditions(
        basis.market, basis.contributions, GlidePath.stock_in(basis.echo.get("glide_path", {}))
    )


@lru_cache(maxsize=256)
def _conditions(
    market: Market, contributions: Contributions, glide_path: tuple[tuple[float, ...], ...]
) -> Conditions:
    rates = market.long_run_rate, market.mean_reversion, market.rate_volatility
    prices = market.rate_risk_price, market.stock_risk_price
    pay_loadings = *contributions.loadings, contributions.unhedged_volatility
    loadings = market.bond_volatility, *market.stock_loadings, *pay_loadings
    others = contributions.pay, moment_terms(market, contributions)
    return Conditions._make(
        (*map(float, (*rates, *prices, *loadings)), *others, *np.array(glide_path, dtype=float))
    )


@dataclass
class Expected:
    """A record in which each array has one entry for each year of a projection. Growth is at the long-run rate."""

    first_growth: float  # what 1 today can expect to grow to by retirement under the glide path
    first_benefit: float  # the death benefit wanted today. It is NaN where cover follows the default rule
    growth: Floats  # this and the next are the same, from or in the middle of the year
    benefit: Floats
    dying: Floats  # the chance, seen from today, of dying in the year
    duration: Floats  # β(middle): how much today's rate adds to the interest earned by then
    later_duration: Floats  # β(term − middle)
    on_rate: (
        Floats  # this and the next are the loadings of the log growth until retirement on the year's shocks
    )
    on_own: Floats
    unhedged: Floats  # the log deviation that shocks which cannot be hedged give pay
    table_pay: Floats  # the expected pay of the table's saver, over today's
    pay_worth: Floats  # the present value of the year's pay, if the member is alive to earn it
    later_pay_worth: Floats  # the worth then of all later pay, in years of the pay then


def blank_expected() -> Records:
    """An array that holds one `Expected`, not yet filled."""
    return np.empty(1, record_type(Expected, MOST_YEARS))


@inline
def glide_weight(conditions: Conditions, age: float) -> float:
    """The glide path's share of stock, before any limit."""
    ages, weights, k = conditions.glide_ages, conditions.glide_weights, 0
    while k < len(ages) and ages[k] <= age:
        k += 1
    if k == 0 or k == len(ages):
        return float(weights[max(k - 1, 0)])
    return float(
        weights[k - 1] + (weights[k] - weights[k - 1]) * (age - ages[k - 1]) / (ages[k] - ages[k - 1])
    )


@helper
def fill_expected(
    conditions: Conditions, projection: Projection, facts: Any, mix: tuple[float, float], expected: Expected
) -> None:
    """Fill `expected`. `facts` is the member's row of `Membership.records`, which may be from an earlier age.

    `mix` is `ON_GLIDE_PATH`, or else the weights of stock and bonds that are kept until retirement.
    """
    age, today, alive = projection.age, projection.today, 1.0
    table_age, kept = RETIREMENT_AGE - projection.term, today.kept_earnings
    expected.first_benefit = _wanted_benefit(facts, age - facts.age, conditions.long_run_rate)
    for k in range(projection.count):
        time = projection.middle[k]
        beta, first, second = rate_integrals(conditions.mean_reversion, time)
        worth = log_moments(conditions.moments, age, conditions.long_run_rate, time, beta, first, second)[2]
        expected.benefit[k] = _wanted_benefit(facts, age - facts.age + time, conditions.long_run_rate)
        expected.dying[k] = alive * -math.expm1(-projection.hazard[k])
        expected.duration[k] = beta
        expected.later_duration[k] = rate_integrals(conditions.mean_reversion, projection.term - time)[0]
        expected.pay_worth[k] = projection.length[k] * projection.alive[k] * exp(worth)
        expected.unhedged[k] = conditions.pay_unhedged * math.sqrt(max(time, 0.0))
        expected.table_pay[k] = exp(log_growth(conditions.pay, table_age, table_age + time))
        alive -= expected.dying[k]
    log_growth_after = worth_after = 0.0
    for k in range(projection.count - 1, -1, -1):
        length = projection.length[k]
        stock = min(
            glide_weight(conditions, age + projection.middle[k]), projection.terms[k].max_stock_weight
        )
        stock, bond = (stock, 1 - stock) if math.isnan(mix[0]) else mix
        on_rate = kept * (bond * conditions.bond_on_rate + stock * conditions.stock_on_rate)
        on_own = kept * stock * conditions.stock_on_own
        # A shock that lowers the rate lowers all later interest, by this much in all.
        lost = kept * conditions.rate_volatility * expected.later_duration[k]
        excess = on_rate * conditions.rate_risk_price + on_own * conditions.stock_risk_price
        earned = length * (
            kept * conditions.long_run_rate - today.drag + excess + lost * (lost / 2 - on_rate)
        )
        expected.on_rate[k], expected.on_own[k] = on_rate - lost, on_own
        expected.growth[k] = exp(log_growth_after + earned / 2)
        expected.later_pay_worth[k] = length * (0.5 + worth_after / (expected.pay_worth[k] + TINY))
        log_growth_after, worth_after = log_growth_after + earned, worth_after + expected.pay_worth[k]
    expected.first_growth = exp(log_growth_after)


@helper
def _wanted_benefit(facts: Any, years: float, rate: float) -> float:
    """The death benefit wanted so many years after the advice: the one stated, else the household's need, else NaN."""
    if not math.isnan(facts.death_benefit) or math.isnan(facts.need):
        return float(facts.death_benefit)
    return float(need_at(facts, years, rate))


@helper
def wanted_cover(
    projection: Projection, expected: Expected, balance: float, contribution: float, rate: float
) -> float:
    """Today's target for cover. `rate` is the short rate less the long-run rate.

    By default it is the present value of the contributions that death would stop, after their cap and their tax.
    """
    if not math.isnan(expected.first_benefit):
        return expected.first_benefit - balance
    worth = 0.0
    for k in range(projection.count):
        kept = kept_in(projection.terms[k], contribution * projection.pay[k]) / projection.pay[k]
        worth += kept * expected.pay_worth[k] * exp(-expected.duration[k] * rate)
    return worth
