"""A member's account along one path of the market, year by year and under every rule.

A path is given by what 1 grows to by retirement from each year, and by each year's pay. Holdings play no part here, so
the flows in and out of the account are the same for every strategy, unless a stated death benefit sets the cover.
"""

import math
from typing import NamedTuple

from glidecover.arrays import TINY, Floats
from glidecover.compiled import helper, inline, spliced
from glidecover.constrained.strategy.projection import Projection
from glidecover.constrained.strategy.protected.expected import Expected
from glidecover.plan.cover import granted_cover, premium_of
from glidecover.plan.terms import flat_fee, mean_kept_in


class MarketPath(NamedTuple):
    """The arrays have one entry for each year of a projection."""

    first_growth: float  # what 1 today grows to by retirement
    growth: Floats  # the same, from the middle of the year
    pay: Floats  # the mean, over today's
    pay_deviation: Floats  # the log deviation of pay around that mean, from which a cap takes more


class SimpleSaver(NamedTuple):
    """A saver as a table knows one, who pays no flat fee or premium and meets no cap."""

    balance: float
    inflow: float  # a year, after tax


class Ending(NamedTuple):
    """What a path leaves at retirement."""

    balance: float
    saver: SimpleSaver  # who would end this path with the same balance
    premiums: float  # what the premiums, after tax, would have grown to
    death_mean: float  # of the benefit paid at a death before retirement
    death_variance: float
    death_exposure: float  # what that mean gains if the balance rises steadily to twice as much
    misses_floor: bool  # whether the account ever fails to pay for the least cover
    most_unmet: float  # the most by which death cover falls short of what is wanted
    most_unmet_age: float


@inline
def wanted_in(expected: Expected, year: int, kept: float, held: float) -> float:
    """The death cover wanted in a year, where `kept` a year reaches the account and its balance is `held`."""
    if math.isnan(expected.first_benefit):
        return float(kept * expected.later_pay_worth[year])
    return float(expected.benefit[year] - held)


@helper
def follow(
    projection: Projection, expected: Expected, path: MarketPath, balance: float, contribution: float
) -> Ending:
    """Follow the account of a member who has this balance and pays in this much a year."""
    final, highest, annuity, premiums = balance * path.first_growth, balance, 0.0, 0.0
    dying, benefits, squares, exposure, misses_floor = TINY, 0.0, 0.0, 0.0, False
    unmet, unmet_age, by_default = 0.0, projection.age, math.isnan(expected.first_benefit)
    for k in range(projection.count):
        terms, length, eligible = projection.terms[k], projection.length[k], projection.eligible[k]
        earning, grown, chance = contribution * path.pay[k], length * path.growth[k], expected.dying[k]
        kept = mean_kept_in(terms, earning, path.pay_deviation[k])
        held = final / path.growth[k] + kept * length / 2
        highest = max(highest, held)
        wanted = wanted_in(expected, k, kept, held)
        allowed = granted_cover(terms, wanted, held, highest, earning, length)
        cover = eligible * allowed.death
        is_short = allowed.death < terms.min_cover or allowed.disability < terms.min_disability_cover
        misses_floor |= eligible > 0 and highest >= terms.cover_from_balance and is_short
        if wanted - cover > unmet + terms.cover_unit / 2:
            unmet, unmet_age = wanted - cover, projection.age + projection.middle[k]
        dying += chance
        benefits += chance * (held + cover)
        squares += chance * (held + cover) ** 2
        exposure += chance * held * projection.middle[k] * (by_default or cover <= terms.min_cover)
        premium = terms.premium_cost * eligible * premium_of(terms, allowed)
        final = max(final + (kept - flat_fee(terms, held) - premium) * grown, 0.0)
        annuity += expected.table_pay[k] / projection.pay[k] * path.pay[k] * grown
        premiums += premium * grown
    from_flows = final - balance * path.first_growth
    if from_flows < 0:  # Charges exceed contributions, so the balance bears them.
        saver = SimpleSaver(final / path.first_growth, 0.0)
    else:
        saver = SimpleSaver(balance, from_flows / annuity)
    mean, exposure = benefits / dying, exposure / dying / projection.term
    variance = squares / dying - mean * mean
    return Ending(final, saver, premiums, mean, variance, exposure, misses_floor, unmet, unmet_age)


@spliced
def follow_expected(
    projection: Projection, expected: Expected, balance: float, contribution: float
) -> Ending:
    """Follow the account along the path on which money and pay grow just as expected."""
    path = MarketPath(expected.first_growth, expected.growth, projection.pay, expected.unhedged)
    return follow(projection, expected, path, balance, contribution)
