"""A member's account along one path of the market, year by year and under every rule.

A path is given by what 1 grows to by retirement from each year, and by each year's pay. Holdings play no part here, so
the flows in and out of the account are the same for every strategy, unless a stated death benefit sets the cover.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from glidecover.arrays import TINY, Floats
from glidecover.assumptions.contributions import Contributions, Pay, log_growth
from glidecover.assumptions.market import Market, rate_integrals
from glidecover.assumptions.mortality.lifetime import hazard_at
from glidecover.assumptions.mortality.protocol import OLDEST_AGE
from glidecover.closed_form.moments import MomentTerms, log_moments, moment_terms
from glidecover.compiled import exp, helper, inline
from glidecover.constrained.protected.problem import RETIREMENT_AGE
from glidecover.plan.basis import Basis
from glidecover.plan.glide_path import GlidePath
from glidecover.plan.terms import (
    MemberTerms,
    Terms,
    YearTerms,
    allowed_cover,
    flat_fee,
    kept_in,
    mean_kept_in,
    year_terms,
)
from glidecover.records import Records, record_type
from glidecover.retirement.needs import need_at


class Conditions(NamedTuple):
    """The market, the plan's terms and its glide path, as kernels take them."""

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
    by_age: Records  # `Terms.by_age`
    glide_ages: Floats
    glide_weights: Floats


def conditions_of(basis: Basis, terms: Terms) -> Conditions:
    return _conditions(
        basis.market, basis.contributions, terms, GlidePath.stock_in(basis.echo.get("glide_path", {}))
    )


@lru_cache(maxsize=256)
def _conditions(
    market: Market, contributions: Contributions, terms: Terms, glide_path: tuple[tuple[float, ...], ...]
) -> Conditions:
    rates = market.long_run_rate, market.mean_reversion, market.rate_volatility
    prices = market.rate_risk_price, market.stock_risk_price
    pay_loadings = *contributions.loadings, contributions.unhedged_volatility
    loadings = market.bond_volatility, *market.stock_loadings, *pay_loadings
    others = contributions.pay, moment_terms(market, contributions), terms.by_age
    return Conditions._make(
        (*map(float, (*rates, *prices, *loadings)), *others, *np.array(glide_path, dtype=float))
    )


@dataclass
class Course:
    """A record in which each array has one entry for each year to retirement. Years are cut at birthdays."""

    count: int
    term: float  # all the years together
    survival: float  # the chance of living through them
    first_growth: float  # what 1 today can expect to grow to under the glide path, at the long-run rate
    middle: Floats  # the time from today to the middle of the year
    length: Floats
    dying: Floats  # the chance, seen from today, of dying in the year
    eligible: Floats  # the share of the year in which age, inactivity and election allow cover
    duration: Floats  # β(middle): how much today's rate adds to the interest earned by then
    later_duration: Floats  # β(term − middle)
    on_rate: Floats  # this and the next are the glide path's loadings, after tax
    on_own: Floats
    growth: Floats  # as `first_growth`, from the middle of the year
    pay: Floats  # expected, over today's
    spread: Floats  # the log deviation that shocks which cannot be hedged give it
    table_pay: Floats  # the same for the table's saver
    pay_worth: (
        Floats  # the present value of the year's pay, if the member is alive to earn it, at the long-run rate
    )
    later_pay_worth: Floats  # the worth then of all later pay, in years of the pay then
    benefit_change: Floats  # what the death benefit wanted has risen by since today


class Ending(NamedTuple):
    """What a path leaves at retirement."""

    balance: float
    first_growth: float  # what 1 of today's balance has grown to
    annuity: float  # what the table's saver has from paying in 1 a year
    premiums: float  # what the premiums, after tax, would have grown to
    death_mean: float  # of the benefit paid at a death before retirement
    death_variance: float
    death_exposure: (
        float  # what that mean gains if the balance is raised, steadily, to twice as much at retirement
    )
    misses_floor: bool  # whether the account ever fails to pay for the least cover
    most_unmet: float  # the most by which cover falls short of what is wanted
    most_unmet_after: float  # the years from today until then


class Workspace(NamedTuple):
    """Where one member's course is worked out."""

    course: Records  # one `Course`
    terms: Records  # the `YearTerms` of each year, as if the member were eligible
    flat_terms: Floats  # the same memory, through which a kernel can write them all at once


def new_workspace() -> Workspace:
    years = OLDEST_AGE + 1
    terms = np.empty(years, _YEAR_TERMS)
    return Workspace(np.empty(1, record_type(Course, years)), terms, terms.view(float))


_YEAR_TERMS = np.dtype([(name, float) for name in YearTerms._fields])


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
def lay_out(
    conditions: Conditions,
    own: MemberTerms,
    integral: Floats,
    age: float,
    retirement_age: float,
    workspace: Workspace,
) -> YearTerms:
    """Fill the workspace with all that depends on neither money nor the short rate, and give today's terms."""
    course: Course = workspace.course[0]
    first_hazard, force = hazard_at(integral, int(age), age)
    k, start, hazard, alive = 0, age, first_hazard, 1.0
    while start < retirement_age:
        end = min(int(start) + 1.0, retirement_age)
        length, middle, later_hazard = (
            end - start,
            (start + end) / 2 - age,
            hazard_at(integral, int(start), end)[0],
        )
        terms = year_terms(
            conditions.by_age, own, start, length, max(later_hazard - hazard, 0.0) / length, True
        )
        for number, value in enumerate(terms):
            workspace.flat_terms[k * len(terms) + number] = value
        stock = min(glide_weight(conditions, age + middle), terms.max_stock_weight)
        course.middle[k], course.length[k], course.benefit_change[k] = middle, length, 0.0
        course.dying[k] = alive * -math.expm1(-terms.force * length)
        course.eligible[k] = max(min(end, own.cover_until_age) - max(start, own.cover_from_age), 0.0) / length
        course.on_rate[k] = terms.kept_earnings * (
            (1 - stock) * conditions.bond_on_rate + stock * conditions.stock_on_rate
        )
        course.on_own[k] = terms.kept_earnings * stock * conditions.stock_on_own
        course.pay_worth[k] = (
            first_hazard - (hazard + later_hazard) / 2
        )  # For now, the log of the chance of living.
        k, start, hazard, alive = k + 1, end, later_hazard, alive - course.dying[k]
    course.count, course.term, course.survival = k, retirement_age - age, alive
    today = year_terms(conditions.by_age, own, age, 0.0, max(force, 0.0), True)
    _expect(conditions, today, age, course)
    return today


@helper
def _expect(conditions: Conditions, today: YearTerms, age: float, course: Course) -> None:
    """Fill in the expected growth of money and of pay, and the worth of pay."""
    table_age, kept = RETIREMENT_AGE - course.term, today.kept_earnings
    for k in range(course.count):
        time = course.middle[k]
        beta, first, second = rate_integrals(conditions.mean_reversion, time)
        worth = log_moments(conditions.moments, age, conditions.long_run_rate, time, beta, first, second)[2]
        course.duration[k], course.later_duration[k] = (
            beta,
            rate_integrals(conditions.mean_reversion, course.term - time)[0],
        )
        course.pay_worth[k] = course.length[k] * exp(course.pay_worth[k] + worth)
        course.pay[k] = exp(log_growth(conditions.pay, age, age + time))
        course.spread[k] = conditions.pay_unhedged * math.sqrt(max(time, 0.0))
        course.table_pay[k] = exp(log_growth(conditions.pay, table_age, table_age + time))
    log_growth_after = worth_after = 0.0
    for k in range(course.count - 1, -1, -1):
        # A shock that lowers the rate lowers all later interest, by this much in all.
        on_rate, lost = course.on_rate[k], kept * conditions.rate_volatility * course.later_duration[k]
        excess = on_rate * conditions.rate_risk_price + course.on_own[k] * conditions.stock_risk_price
        earned = course.length[k] * (
            kept * conditions.long_run_rate - today.drag + excess + lost * (lost / 2 - on_rate)
        )
        course.growth[k] = exp(log_growth_after + earned / 2)
        course.later_pay_worth[k] = course.length[k] * (0.5 + worth_after / (course.pay_worth[k] + TINY))
        log_growth_after, worth_after = log_growth_after + earned, worth_after + course.pay_worth[k]
    course.first_growth = exp(log_growth_after)


@helper
def wanted_benefit(conditions: Conditions, workspace: Workspace, member: Any, years: float) -> float:
    """The death benefit wanted now, so many `years` after the advice. It is NaN where the default rule holds.

    A stated one wins over the household's need. That changes with age, which is noted in the course just laid out.
    """
    if not math.isnan(member.death_benefit) or math.isnan(member.need):
        return float(member.death_benefit)
    course: Course = workspace.course[0]
    now: float = need_at(member, years, conditions.long_run_rate)
    for k in range(course.count):
        course.benefit_change[k] = need_at(member, years + course.middle[k], conditions.long_run_rate) - now
    return now


@helper
def wanted_cover(
    workspace: Workspace, death_benefit: float, balance: float, contribution: float, rate: float
) -> float:
    """Today's target for cover. `rate` is the short rate less the long-run rate.

    Where no death benefit is stated (NaN), it is the present value of the contributions that death would stop, after
    their cap and their tax.
    """
    if not math.isnan(death_benefit):
        return death_benefit - balance
    course: Course = workspace.course[0]
    worth = 0.0
    for k in range(course.count):
        kept = kept_in(workspace.terms[k], contribution * course.pay[k]) / course.pay[k]
        worth += kept * course.pay_worth[k] * exp(-course.duration[k] * rate)
    return worth


@helper
def follow(
    workspace: Workspace,
    first_growth: float,
    growth: Floats,
    pay: Floats,
    spread: Floats,
    death_benefit: float,
    balance: float,
    contribution: float,
) -> Ending:
    """`growth`, `pay` and `spread` are the path's, as those fields of `Course` are the expected path's.

    A path fixes only the mean of each year's pay. A cap takes more from pay that is spread around that mean.
    """
    course: Course = workspace.course[0]
    final, highest, annuity, premiums = balance * first_growth, balance, 0.0, 0.0
    dying, benefits, squares, exposure, misses_floor = TINY, 0.0, 0.0, 0.0, False
    unmet = unmet_after = 0.0
    for k in range(course.count):
        terms: YearTerms = workspace.terms[k]
        earning, length = contribution * pay[k], course.length[k]
        kept = mean_kept_in(terms, earning, spread[k])
        held = final / growth[k] + kept * length / 2
        highest = max(highest, held)
        wanted = death_benefit + course.benefit_change[k] - held
        wanted = kept * course.later_pay_worth[k] if math.isnan(death_benefit) else wanted
        allowed = allowed_cover(terms, wanted, held, highest, earning, length)
        cover = course.eligible[k] * allowed
        misses_floor |= (
            course.eligible[k] > 0 and highest >= terms.cover_from_balance and allowed < terms.min_cover
        )
        if wanted - cover > unmet + terms.cover_unit / 2:
            unmet, unmet_after = wanted - cover, course.middle[k]
        dying += course.dying[k]
        benefits += course.dying[k] * (held + cover)
        squares += course.dying[k] * (held + cover) ** 2
        exposure += (
            course.dying[k]
            * held
            * course.middle[k]
            * (math.isnan(death_benefit) or cover <= terms.min_cover)
        )
        premium = terms.premium_cost * terms.price * cover
        final = max(final + (kept - flat_fee(terms, held) - premium) * length * growth[k], 0.0)
        annuity += course.table_pay[k] / course.pay[k] * pay[k] * length * growth[k]
        premiums += premium * length * growth[k]
    mean = benefits / dying
    variance = squares / dying - mean * mean
    return Ending(
        final,
        first_growth,
        annuity,
        premiums,
        mean,
        variance,
        exposure / dying / course.term,
        misses_floor,
        unmet,
        unmet_after,
    )


@helper
def follow_expected(
    workspace: Workspace, death_benefit: float, balance: float, contribution: float
) -> Ending:
    """The path on which money and pay grow just as expected."""
    course: Course = workspace.course[0]
    return follow(
        workspace,
        course.first_growth,
        course.growth,
        course.pay,
        course.spread,
        death_benefit,
        balance,
        contribution,
    )


class SimpleSaver(NamedTuple):
    """A saver as a table knows one, who pays no flat fee or premium and meets no cap."""

    balance: float
    inflow: float  # a year, after tax


@helper
def simple_saver(ending: Ending, balance: float) -> SimpleSaver:
    """The simple saver who would end this path with the same balance."""
    from_flows = ending.balance - balance * ending.first_growth
    if from_flows < 0:  # Charges exceed contributions, so the balance bears them.
        return SimpleSaver(ending.balance / ending.first_growth, 0.0)
    return SimpleSaver(balance, from_flows / ending.annuity)
