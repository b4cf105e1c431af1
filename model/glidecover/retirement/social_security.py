"""US Social Security: a member's own retirement benefit, in today's money.

The primary insurance amount (PIA) is the monthly benefit at full retirement age. It comes from the member's statement,
or from their average indexed monthly earnings (AIME), or from an AIME estimated from their pay.
"""

from typing import NamedTuple

import numpy as np

from glidecover.arrays import Flags, Floats
from glidecover.errors import InputError
from glidecover.fields import Given
from glidecover.plan.ages import months_at_claim, social_security_cohort
from glidecover.plan.membership import CLAIMING_AGE, Membership
from glidecover.wording import message

_ELIGIBLE_AT = CLAIMING_AGE.lowest
_SHARES = 0.9, 0.32, 0.15  # of AIME: below the first bend point, between the two, and above the second
_YEARS_COUNTED = 35
# An estimate takes a career to start at this age, and pay always to stand to the nation's as it does today.
_CAREER_FROM = 22
# Keeps 4020.9 × 10 from being rounded down to 40208.
_ROUNDING_SLACK = 1e-6


class Benefits(NamedTuple):
    """Members' Social Security benefits, and what had to be assumed. Each array has one entry for each member."""

    yearly: Floats  # NaN where nothing is known of the member's earnings
    claiming_age: Floats
    at_full_age: Floats  # the yearly benefit for a claim at full retirement age if known, or else `yearly`
    is_open: Flags  # whether nothing is being paid and nobody gives a claiming age
    is_estimated: Flags
    lacks_rise: Flags  # whether a cost-of-living rise that is due is missing from the figures
    errors: dict[int, InputError]


def distributions_start(birth_year: Floats) -> Floats:
    """The age at which required minimum distributions start. It counts from the calendar year of that birthday."""
    return np.where(birth_year >= 1960, 75.0, 73.0)


def _claiming_factor(months: Floats, cohort: Floats) -> Floats:
    """The benefit as a multiple of the PIA, for a claim at this age in months by someone born in the year `cohort`."""
    # Full retirement age rose by two months a cohort, from 65 to 66 and then from 66 to 67.
    full_age = 12 * 65 + 2 * (np.clip(cohort - 1937, 0, 6) + np.clip(cohort - 1954, 0, 6))
    early, late = np.maximum(full_age - months, 0), np.maximum(months - full_age, 0)
    cut = np.minimum(early, 36) * 5 / 900 + np.maximum(early - 36, 0) * 5 / 1200
    # The credit for a year's delay rose by half a point every second cohort, from 3% for 1924 to 8% for 1943.
    credit = np.clip(0.03 + 0.005 * ((cohort - 1923) // 2), 0.03, 0.08)
    return np.asarray(1 - cut + late * credit / 12)


def benefits(figures: Given, members: Membership, this_year: int) -> Benefits:
    """Work out each member's yearly benefit and claiming age. `figures` is the whole `state_pension` block."""
    years = figures["years"]
    first, last = years[0]["year"], years[-1]["year"]
    today = min(max(this_year, first), last)
    by_year = {name: np.array([year.get(name, np.nan) for year in years]) for name in {*years[0], "rise"}}
    is_paid, from_pia = ~np.isnan(members.benefit_paid), ~np.isnan(members.pia)
    from_aime = ~is_paid & ~from_pia & ~np.isnan(members.aime)
    is_estimated = ~is_paid & ~from_pia & ~from_aime

    # A stated AIME goes with the bend points of the year of turning 62, and every rise since. Where those are not yet
    # known, and for an estimate, pay and bend points are both today's. December's rise is first paid in January.
    cohort = social_security_cohort(members)
    eligible_in = cohort + _ELIGIBLE_AT
    own_year = from_aime & (eligible_in <= min(today + 1, last))
    year = np.where(own_year, eligible_in, today)
    row = np.maximum(year - first, 0).astype(int)
    career = np.clip(members.retirement_age - _CAREER_FROM, 0, _YEARS_COUNTED) / _YEARS_COUNTED
    estimate = np.minimum(members.salary, by_year["wage_base"][today - first]) * career / 12
    aime = np.floor(np.where(is_estimated, estimate, members.aime))
    low, high = by_year["first_bend_point"][row], by_year["second_bend_point"][row]
    parts = np.minimum(aime, low), np.clip(aime, low, high) - low, np.maximum(aime - high, 0)
    pia = _to_dimes(np.dot(_SHARES, parts))
    lacks_rise = np.zeros(len(members), dtype=bool)
    for past in range(first, min(this_year, last + 1)):
        due, rise = own_year & (year <= past), by_year["rise"][past - first]
        if np.isnan(rise):
            lacks_rise |= due
        else:
            pia = np.where(due, _to_dimes(pia * (1 + rise)), pia)

    default_claiming_age = figures.get(
        "claiming_age", np.clip(members.retirement_age, _ELIGIBLE_AT, CLAIMING_AGE.highest)
    )
    claiming_age = np.where(np.isnan(members.claiming_age), default_claiming_age, members.claiming_age)
    growth = np.exp(figures["growth"] * np.maximum(eligible_in - year, 0))
    factor = _claiming_factor(months_at_claim(members, claiming_age, _ELIGIBLE_AT), cohort)
    at_full_age = 12 * np.where(from_pia, members.pia, np.where(is_paid, members.benefit_paid, pia)) * growth
    yearly = np.where(is_paid, 12 * members.benefit_paid, at_full_age * factor)
    is_open = ~is_paid & np.isnan(members.claiming_age) & ("claiming_age" not in figures)
    unknown = InputError(
        "member.salary",
        message(
            "is needed to estimate Social Security. Give it, or aime, or pia",
            "is needed to estimate Social Security. Give it, or {@member.pia}",
        ),
    )
    too_old = InputError(
        "member.aime",
        f"cannot be used for someone who turned 62 before {first}. Give pia, from their statement",
    )
    errors = dict.fromkeys(np.flatnonzero(np.isnan(yearly)).tolist(), unknown)
    errors |= dict.fromkeys(np.flatnonzero(year < first).tolist(), too_old)
    return Benefits(
        yearly, np.where(is_paid, 0.0, claiming_age), at_full_age, is_open, is_estimated, lacks_rise, errors
    )


def _to_dimes(amount: Floats) -> Floats:
    """Round down to a multiple of ten cents, as the law does."""
    return np.asarray(np.floor(amount * 10 + _ROUNDING_SLACK) / 10)
