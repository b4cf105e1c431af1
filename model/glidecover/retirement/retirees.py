"""Each member as a retiree: when their income starts and ends, and the state pension that goes with it."""

from typing import NamedTuple

import numpy as np

from glidecover.arrays import Flags, Floats
from glidecover.assumptions.mortality.protocol import OLDEST_AGE
from glidecover.errors import InputError
from glidecover.fields import Given
from glidecover.notices import NoticeKind
from glidecover.plan.ages import age_reached_in_year
from glidecover.plan.basis import Basis
from glidecover.plan.membership import CLAIMING_AGE, Membership
from glidecover.plan.state_pension import AGE_PENSION, SOCIAL_SECURITY
from glidecover.records import Records, record_type
from glidecover.retirement import social_security
from glidecover.retirement.pensions import Retiree

_FORTNIGHTS = 26
_FIRST_PERIOD_AGE = 73
_LEAST_LEVEL_YEARS = 5
# The Age Pension counts the higher share of an annuity's price for at least this many years.
_LEAST_YEARS_COUNTED = 5
# Keeps 92 − 67.0000001 from counting as 24 years and a part.
_YEAR_SLACK = 1e-6

_ESTIMATED_FROM_PAY = (
    "Social Security is estimated as if the member had earned today's pay since age 22, adjusted for the growth of "
    "national wages. That overstates it for someone who earned less in the past."
)
_ESTIMATED = NoticeKind(
    "state_pension_estimated",
    _ESTIMATED_FROM_PAY + " Give {@member.pia} from their statement.",
    _ESTIMATED_FROM_PAY + " The member's own Social Security statement has a better figure.",
)
_RISE_MISSING = NoticeKind(
    "benefit_rise_missing",
    "Social Security leaves out a cost-of-living rise that {@state_pension.years} does not have yet, so it is a "
    "little low.",
)
_CLAIM_ASSUMED = NoticeKind(
    "claiming_age_assumed",
    "The member is past 70 and gives no claiming age, so Social Security is taken to have been "
    "claimed at 70. That is up to 77% too high for someone who claimed earlier. Give {@claiming_age}, or a retiree's "
    "{@benefit_paid}.",
)
_HOUSEHOLD_ASSUMED = NoticeKind(
    "household_assumed",
    "The Age Pension depends on the household, which is not stated in full. Where a fact is missing, the member is "
    "taken to be single, to own a home and to have no other assets.",
)
_PARTNER_ASSUMED = NoticeKind(
    "partner_balance_assumed",
    "The partner's retirement account is not known, so this is the member's own account with half of a pension that "
    "is tested on it alone. Give {@member.household.partner_balance}, for half of what the couple can spend together.",
)
PARTNER_LEFT_OUT = NoticeKind(
    "partner_balance_not_counted",
    "The level income is the member's own account and benefit. It leaves out {@member.household.partner_balance}, "
    "which it counts only beside the Age Pension or a flat pension.",
)
_RENT_ASSUMED = NoticeKind(
    "rent_not_given",
    "The household owns no home, and is taken to get no rent assistance. Give {@member.household.annual_rent}, which "
    "may be 0.",
)
TOO_EARLY = NoticeKind(
    "before_preservation_age",
    "The member retires before the preservation age, when super cannot yet be drawn. Income is worked out as if it "
    "could be, so the years until then need other savings.",
)


class Retirees(NamedTuple):
    """Members as retirees, with the account's terms that they share, and any warnings and errors."""

    records: Records  # a `Retiree` for each member
    least_drawdown: Floats  # as a share of the balance, for each whole age
    rate: float  # what the account earns
    warnings: list[tuple[NoticeKind, Flags]]
    errors: dict[int, InputError]


def retirees(
    basis: Basis, members: Membership, *, whole_household: bool = False, to_age: Floats | None = None
) -> Retirees:
    """Each member as a retiree, whose income starts at their retirement age.

    Args:
        whole_household: whether a couple's income is given whole. Otherwise the member has half of it.
        to_age: where each level income ends, in place of the plan's age.
    """
    figures, records = basis.state_pension or {}, np.zeros(len(members), record_type(Retiree))
    start = members.retirement_age
    if to_age is None:
        to_age = basis.income.get("to_age", np.minimum(start + basis.drawdown_years, OLDEST_AGE - 1))
        if basis.lifetime is not None:  # It serves retirees of any age.
            to_age = np.maximum(to_age, start + _LEAST_LEVEL_YEARS)
    records["age"], records["years"] = start, np.ceil(to_age - start - _YEAR_SLACK)
    records["drawdown_age"] = start
    records["reported_share"] = records["own_share"] = records["assets_step"] = 1.0
    error = InputError("income.to_age", "must be above the age at which income starts")
    errors = dict.fromkeys(np.flatnonzero(records["years"] < 1).tolist(), error)
    warnings: list[tuple[NoticeKind, Flags]] = []
    if figures.get("scheme") == SOCIAL_SECURITY:
        found = social_security.benefits(figures, members, basis.as_of.year)
        records["most"], records["pension_from_age"] = found.yearly, found.claiming_age
        records["drawdown_age"] = age_reached_in_year(members, start, basis.as_of)
        records["least_from_age"] = social_security.distributions_start(members.birth_year)
        warnings = [(_ESTIMATED, found.is_estimated), (_RISE_MISSING, found.lacks_rise)]
        warnings.append((_CLAIM_ASSUMED, found.is_open & (members.age > CLAIMING_AGE.highest)))
        errors |= found.errors
    elif figures:
        is_couple, records["pension_from_age"] = members.partner == 1, figures["from_age"]
        if figures["scheme"] == AGE_PENSION:
            warnings = _fill_means_test(records, figures, members)
        else:
            records["most"] = figures["amount"] * (1 + is_couple)
        records["most"] *= np.exp(figures["growth"] * (start - members.age))
        records["growth"] = figures.get("growth_in_payment", 0.0)
        years_younger = np.nan_to_num(members.age - members.partner_age)
        records["partner_share"], records["partner_from_age"] = (
            is_couple / 2,
            figures["from_age"] + years_younger,
        )
        records["partner_balance"] = np.nan_to_num(members.partner_balance)
        if not whole_household:
            is_unpooled = is_couple & np.isnan(members.partner_balance)
            records["reported_share"][is_couple & ~is_unpooled] = records["own_share"][is_unpooled] = 0.5
            warnings.append((_PARTNER_ASSUMED, is_unpooled & (figures["scheme"] == AGE_PENSION)))
    _fill_annuities(records, figures, members)
    warnings.append((PARTNER_LEFT_OUT, members.partner_balance > records["partner_balance"]))
    fee = basis.rules.given.asset_fee if basis.rules else 0.0
    rate = basis.income.get("earning_rate", basis.market.long_run_rate - fee)
    return Retirees(records, _least_drawdown(figures), float(rate), warnings, errors)


def _fill_means_test(records: Records, figures: Given, members: Membership) -> list[tuple[NoticeKind, Flags]]:
    """Fill in the Age Pension's rate and tests, and warn of what had to be assumed."""

    def limit(name: str) -> Floats:
        return np.asarray(np.where(members.partner == 1, figures["couple"][name], figures["single"][name]))

    records["most"] = _FORTNIGHTS * limit("most_paid")
    records["free_income"] = _FORTNIGHTS * limit("free_income")
    rent = np.nan_to_num(members.annual_rent) / _FORTNIGHTS
    assistance = figures["rent_assistance_rate"] * (rent - limit("rent_threshold"))
    records["rent_assistance"] = _FORTNIGHTS * np.clip(assistance, 0.0, limit("most_rent_assistance"))
    has_no_home = (members.homeowner == 0) | (rent > 0)
    records["other_assets"] = np.nan_to_num(members.other_assets)
    records["free_assets"] = np.where(
        has_no_home, limit("free_assets_no_home"), limit("free_assets_homeowner")
    )
    records["assets_taper"] = _FORTNIGHTS * figures["assets_taper"]
    for name in "assets_step", "deeming_threshold":
        records[name] = limit(name)
    for name in "income_taper", "low_deeming_rate", "high_deeming_rate":
        records[name] = figures[name]
    return [
        (_HOUSEHOLD_ASSUMED, np.isnan(members.partner) | (np.isnan(members.homeowner) & ~has_no_home)),
        (_RENT_ASSUMED, has_no_home & np.isnan(members.annual_rent)),
    ]


def _fill_annuities(records: Records, figures: Given, members: Membership) -> None:
    """Fill in any annuity that the member has, and how the means test counts it and a new one."""
    records["annuity"] = np.nan_to_num(members.annuity_income)
    if "annuity_counted" in figures:
        start, records["annuity_price"] = records["age"], np.nan_to_num(members.annuity_price)
        until_later = figures["annuity_later_age"] - start
        records["annuity_later_year"] = np.fmax(
            until_later, members.annuity_age - start + _LEAST_YEARS_COUNTED
        )
        records["new_annuity_later_year"] = np.maximum(until_later, _LEAST_YEARS_COUNTED)
        for name in "annuity_counted", "annuity_counted_later":
            records[name] = figures[name]


def with_annuity(records: Records, price: float, income: float) -> Records:
    """The same households, once they have bought a life annuity as their income starts."""
    bought = records.copy()
    bought["new_annuity_price"], bought["new_annuity"] = price, income
    return bought


def _least_drawdown(figures: Given) -> Floats:
    """The share of the balance that the law requires to be drawn, for each whole age."""
    shares = np.zeros(2 * OLDEST_AGE)
    for entry in figures.get("least_drawdown", ()):
        shares[entry["from_age"] :] = entry["rate"]
    for age, period in enumerate(figures.get("distribution_periods", ()), _FIRST_PERIOD_AGE):
        shares[age:] = 1 / period
    return shares
