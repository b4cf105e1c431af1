"""A household's income from outside its accounts, year by year: the state pension after its means test, and annuities.

Every scheme is put in one form. The pension is its most, less the larger of two reductions: one for assets, and one for
income, which is deemed from assets. A pension with no means test has tapers of 0.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from glidecover.arrays import ROUNDING
from glidecover.compiled import inline


@dataclass
class Retiree:
    """A record of one household in retirement. Money is in today's money, and payments are a year's."""

    age: float  # the member's, when income starts
    years: int  # for which the level income is paid
    partner_balance: float  # which is spent together with the member's
    reported_share: float  # of the income from both accounts and the pension: 1, or a member's half
    drawdown_age: int  # the age that sets the first year's least drawdown, as the law counts it
    least_from_age: int  # before this no drawdown is required

    most: float  # the household's pension in the first year, without rent assistance
    growth: float  # of that, a year
    rent_assistance: float
    own_share: float  # of the household's pension: the part that goes with these accounts
    pension_from_age: float
    partner_share: float  # of the pension: a part that starts at another time,
    partner_from_age: float  # when the member is this old

    other_assets: float
    free_assets: float
    assets_step: float
    assets_taper: float
    free_income: float
    income_taper: float
    deeming_threshold: float
    low_deeming_rate: float
    high_deeming_rate: float

    annuity: float  # what a life annuity that the member already has pays
    annuity_price: float
    annuity_later_year: float  # from this year on, the means test counts less of that price
    new_annuity: float  # these three are the same for one that is bought when income starts
    new_annuity_price: float
    new_annuity_later_year: float
    annuity_counted: float  # the share of a price, and of a payment, that the means test counts
    annuity_counted_later: float  # the share of a price, later


class Sources(NamedTuple):
    """A year's pension and annuities, before the means test is applied to the accounts' balance."""

    most: float  # the household's pension, before the means test
    due: float  # the share of it that has started, and that goes with these accounts
    annuities: float  # what they pay
    counted_assets: float  # this and the next are what the means test makes of the annuities
    counted_income: float


@inline
def sources_in(retiree: Retiree, year: int) -> Sources:
    """The pension and annuities of one year of retirement. The first is year 0."""
    year_ends = retiree.age + year + 1
    own = min(max(year_ends - retiree.pension_from_age, 0.0), 1.0)
    partners = min(max(year_ends - retiree.partner_from_age, 0.0), 1.0)
    early, later = retiree.annuity_counted, retiree.annuity_counted_later
    annuities = retiree.annuity + retiree.new_annuity
    return Sources(
        most=retiree.rent_assistance
        + retiree.most * (math.exp(retiree.growth * year) if retiree.growth else 1.0),
        due=retiree.own_share * (own + retiree.partner_share * (partners - own)),
        annuities=annuities,
        counted_assets=retiree.annuity_price * (early if year < retiree.annuity_later_year else later)
        + retiree.new_annuity_price * (early if year < retiree.new_annuity_later_year else later),
        counted_income=early * annuities,
    )


@inline
def state_pension(retiree: Retiree, sources: Sources, balance: float) -> float:
    """The year's pension, as the law assesses it on the accounts' opening balance."""
    deemed = balance + retiree.other_assets
    over = max(deemed + sources.counted_assets - retiree.free_assets, 0.0)
    income = sources.counted_income + retiree.low_deeming_rate * min(deemed, retiree.deeming_threshold)
    income += retiree.high_deeming_rate * max(deemed - retiree.deeming_threshold, 0.0)
    for_assets = (
        retiree.assets_taper * retiree.assets_step * math.floor(over / retiree.assets_step + ROUNDING)
    )
    for_income = retiree.income_taper * max(income - retiree.free_income, 0.0)
    return sources.due * max(sources.most - max(for_assets, for_income), 0.0)


@inline
def pension_lines(retiree: Retiree, sources: Sources) -> tuple[tuple[float, float], ...]:
    """The means test as straight lines in the balance. But for the assets test's steps, it pays their least, or 0.

    Each line is the household's whole pension at a balance of 0, and what it falls by for each 1 of balance.
    """
    most, other, taper = sources.most, retiree.other_assets, retiree.income_taper
    low, high = retiree.low_deeming_rate, retiree.high_deeming_rate
    free_income = retiree.free_income - sources.counted_income
    at_high_rate = high * other - (high - low) * retiree.deeming_threshold
    return (
        (most, 0.0),
        (
            most - retiree.assets_taper * (other + sources.counted_assets - retiree.free_assets),
            retiree.assets_taper,
        ),
        (most - taper * (low * other - free_income), taper * low),
        (most - taper * (at_high_rate - free_income), taper * high),
    )
